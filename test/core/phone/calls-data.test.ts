import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { answerData, dialData } from '../../../src/core/phone/calls/data-call.ts';
import { DataInflow } from '../../../src/core/phone/calls/data-inflow.ts';
import { CALLS } from '../../../src/core/virtual/services/calls/table.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const NUMBER = '5550100';
const DIAL = `ATD${NUMBER}`;

/** Makes a call, feeds it the pieces with a pause before each, and gives what came back. */
async function converse(phone, pieces, { pause = 0, linger = 100 } = {}) {
  let output = '';
  async function* input() {
    for (const piece of pieces) yield (await phone.pause(pause), Buffer.from(piece, 'latin1'));
  }
  const { line, rate } = await dialData(phone, NUMBER, {}, {});
  const result = await line.pipe({
    input: input(),
    output: (bytes) => (output += bytes.toString('latin1')),
    linger,
  });
  return { ...result, rate, output };
}

describe('data that looks like the modem', () => {
  it.each([
    ['+++ between silences', ['a', '+++', 'b']],
    ['NO CARRIER', ['a\r\nNO CARRIER\r\nb', 'c']],
    ['NO CARRIER at the end', ['a\r\nNO CARRIER\r\n']],
    ['OK at the end', ['a\r\nOK\r\n']],
  ])('stays data: %s', async (_, pieces) => {
    const virtual = await memoryPhone();
    const result = await virtual.session(async (phone) => {
      await phone.send('ATS12=5');
      return converse(phone, pieces, { pause: 250, linger: 300 });
    });
    expect(result).toMatchObject({ output: pieces.join(''), endedBy: 'input', complete: true });
    expect((await virtual.edit(CALLS)).current).toEqual([]);
  });

  it('is held back only as far as a real NO CARRIER, however the bytes are split', () => {
    const piece = fc.constantFrom('\r', '\n', '\r\n', 'NO ', 'CARRIE', 'OK', '+++', '\0', '\xff', 'x');
    const property = fc.property(
      fc.array(piece),
      fc.integer({ min: 1, max: 9 }),
      fc.boolean(),
      (pieces, size, drops) => {
        const data = pieces.join('');
        const wire = Buffer.from(data + (drops ? '\r\nNO CARRIER\r\n' : ''), 'latin1');
        let output = '';
        const inflow = new DataInflow((bytes) => (output += bytes.toString('latin1')));
        for (let at = 0; at < wire.length; at += size) inflow.push(wire.subarray(at, at + size));
        inflow.close();
        expect([output, inflow.suspect]).toEqual([data, drops]);
      },
    );
    fc.assert(property, { seed: 1904, numRuns: 500 });
  });
});

describe('on a modem of V.250', () => {
  it('keeps what follows CONNECT at once, and takes NO CARRIER for the end', async () => {
    const connect = (modem) => void modem.raw('\r\nCONNECT 9600/RLP\r\n\nlogin: \r\nNO CARRIER\r\n');
    const modem = scriptedModem({ 'ATS12?': '005\nOK', [DIAL]: connect, ATH: 'OK', 'AT+CLCC': 'OK' });
    expect(await modem.session((phone) => converse(phone, [], { linger: 60_000 }))).toMatchObject({
      output: '\nlogin: ',
      rate: 9600,
      endedBy: 'far-end',
    });
  });

  it.each([
    [{ [DIAL]: 'BUSY' }, 'line-busy'],
    [{ [DIAL]: 'NO ANSWER' }, 'no-answer'],
    [{ [DIAL]: 'NO CARRIER' }, 'no-carrier'],
    [{ [DIAL]: 'CONNECT', 'ATS2?': '255\nOK' }, 'not-allowed'],
    [{ [DIAL]: 'CONNECT', 'AT+CLCC': '+CLCC: 1,0,0,0,0,"5550101",129\nOK' }, 'not-allowed'],
  ])('fails with %j', async (script, code) => {
    const modem = scriptedModem(script);
    await expect(modem.session((phone) => converse(phone, []))).rejects.toMatchObject({ code });
    expect(modem.commands).not.toContain('ATH');
  });

  it('gives a modem with no guard time one for the call', async () => {
    const modem = scriptedModem({ 'ATS12?': '000\nOK', 'ATS12=50': 'OK', 'ATS12=0': 'OK', [DIAL]: 'BUSY' });
    await expect(modem.session((phone) => converse(phone, []))).rejects.toMatchObject({ code: 'line-busy' });
    expect(modem.commands.slice(-3)).toEqual(['ATS12=50', DIAL, 'ATS12=0']);
  });

  it('leaves a voice call ringing', async () => {
    const modem = scriptedModem({ 'AT+CLCC': '+CLCC: 1,1,4,0,0,"5550101",129\nOK' });
    await expect(modem.session((phone) => answerData(phone, {}, 0))).rejects.toThrow(
      'a voice call is ringing',
    );
    expect(modem.commands).not.toContain('ATA');
  });
});
