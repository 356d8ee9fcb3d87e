import { describe, expect, it } from 'vitest';
import { dial } from '../../../src/core/phone/calls/dial.ts';
import { hangUp } from '../../../src/core/phone/calls/hang-up.ts';
import { listCalls } from '../../../src/core/phone/calls/list.ts';
import { enableCallNotices, onIncomingCall, parseCallNotice } from '../../../src/core/phone/calls/notices.ts';
import { PalmError } from '../../../src/core/error.ts';
import { CALLS } from '../../../src/core/virtual/services/calls/table.ts';
import { memoryPhone } from '../../support/phone.ts';
import { eventually } from '../../support/run.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const ADA = '+447700900101';
const [BUSY, RINGS_OUT, UNASSIGNED, RINGS_ON, DECLINES] = [1, 2, 3, 5, 6].map((n) => `+44770090090${n}`);
const DIAL = `ATD${ADA};`;
const listed = (state) => `+CLCC: 1,0,${state},0,0,"${ADA}",145\nOK`;

describe('dialling', () => {
  it.each([
    [[]],
    [['dial-waits']],
    [['clcc-fails']],
    [['call-codes=huawei']],
    [['call-codes=zte']],
    [['call-codes=simcom']],
  ])('waits for the answer on a phone with %j', async (quirks) => {
    const virtual = await memoryPhone({ quirks });
    const result = await virtual.session((phone) => dial(phone, ADA, { untilAnswered: true }));
    expect(result).toMatchObject({ number: ADA, status: 'answered', ended: false });
    expect(virtual.commands().filter((command) => command.startsWith('ATD'))).toEqual([DIAL]);
    expect((await virtual.edit(CALLS)).current).toMatchObject([{ state: 'active', number: ADA }]);
  });

  it.each([
    [BUSY, [], 'line-busy'],
    [BUSY, ['dial-waits'], 'line-busy'],
    [BUSY, ['no-carrier-only'], 'line-busy'],
    [BUSY, ['no-carrier-only', 'dial-waits'], 'line-busy'],
    [BUSY, ['no-carrier-only', 'call-codes', 'refuse=CEER'], 'line-busy'],
    [RINGS_OUT, ['no-carrier-only'], 'no-answer'],
    [UNASSIGNED, [], 'invalid-number'],
    [UNASSIGNED, ['refuse=CEER'], 'no-carrier'],
  ])('tells why %s failed on a phone with %j', async (number, quirks, code) => {
    const virtual = await memoryPhone({ quirks });
    await expect(
      virtual.session((phone) => dial(phone, number, { untilAnswered: true })),
    ).rejects.toMatchObject({ code });
  });

  it.each([
    ['+CEER: 17', 'line-busy'],
    ['+CEER: Error 19', 'no-answer'],
    ['+CEER: "CC setup error",17,"User busy"', 'line-busy'],
    ['+CEER: Call rejected', 'line-busy'],
    ['+CEER: 8,1,0', 'no-carrier'],
    ['+CEER: Normal call clearing', 'no-carrier'],
  ])('reads %s', async (report, code) => {
    const modem = scriptedModem({ 'AT+CLCC': 'OK', [DIAL]: 'NO CARRIER', 'AT+CEER': `${report}\nOK` });
    await expect(modem.session((phone) => dial(phone, ADA))).rejects.toMatchObject({ code });
  });

  it('polls through dialling, a failed listing and ringing, past the data session of an LTE module', async () => {
    const lte = '+CLCC: 2,1,0,1,0,"",128\n';
    const modem = scriptedModem({
      [DIAL]: '^ORIG:1,0\nOK',
      'AT+CLCC': [
        `${lte}OK`,
        `${lte}OK`,
        lte + listed(2),
        '+CME ERROR: 100',
        lte + listed(3),
        lte + listed(0),
      ],
    });
    const result = await modem.session((phone) => dial(phone, ADA, { untilAnswered: true }));
    expect(result).toEqual({ number: ADA, id: 1, status: 'answered', ended: false });
    expect(modem.commands).not.toContain('AT+CHUP');
  });

  it.each([[[]], [['dial-waits']], [['refuse=CLCC']]])('hangs up when cancelled, with %j', async (quirks) => {
    const virtual = await memoryPhone({ quirks });
    const cancel = new AbortController();
    const work = virtual.session((phone) => dial(phone, RINGS_ON, { untilAnswered: true }), {
      signal: cancel.signal,
    });
    await eventually(async () => (await virtual.edit(CALLS)).current[0]?.state === 'alerting');
    cancel.abort(new PalmError('cancelled', 'cancelled'));
    await expect(work).rejects.toMatchObject({ code: 'cancelled' });
    expect((await virtual.edit(CALLS)).current).toEqual([]);
  });

  it('ends only its own call when nobody answers in time', async () => {
    const virtual = await memoryPhone();
    await virtual.session((phone) => dial(phone, ADA, { untilAnswered: true }));
    const second = virtual.session((phone) => {
      Object.assign(phone.options, { timeout: 200 });
      return dial(phone, RINGS_ON, { untilAnswered: true });
    });
    await expect(second).rejects.toMatchObject({ code: 'no-answer' });
    expect(virtual.commands()).toContain('AT+CHLD=12');
    expect((await virtual.edit(CALLS)).current).toMatchObject([{ id: 1, number: ADA }]);
  });

  it('counts a call that rang and was declined as rung, but not a busy line', async () => {
    const virtual = await memoryPhone();
    const ring = (number) => virtual.session((phone) => dial(phone, number, { ringFor: 60_000 }));
    expect(await ring(DECLINES)).toMatchObject({ status: 'ringing', ended: true });
    await expect(ring(BUSY)).rejects.toMatchObject({ code: 'line-busy' });
  });

  it('never dials twice, even when the SIM says that it is busy', async () => {
    const modem = scriptedModem({ 'AT+CLCC': 'OK', [DIAL]: '+CME ERROR: 14' });
    await expect(modem.session((phone) => dial(phone, ADA))).rejects.toMatchObject({ code: 'sim-busy' });
    expect(modem.commands.filter((command) => command === DIAL)).toHaveLength(1);
  });
});

describe('hanging up', () => {
  it('falls back on ATH, under +CVHU=0, and puts that back', async () => {
    const virtual = await memoryPhone({ quirks: ['refuse=CHUP', 'ath-needs-cvhu'] });
    await virtual.session((phone) => dial(phone, ADA, { untilAnswered: true }));
    virtual.clearWire();
    expect(await virtual.session((phone) => hangUp(phone))).toMatchObject([{ id: 1 }]);
    expect(virtual.commands().filter((command) => !/CLCC|CSCS/.test(command))).toEqual([
      'AT+CHUP',
      'AT+CVHU?',
      'AT+CVHU=0',
      'ATH',
      'AT+CVHU=1',
    ]);
    expect((await virtual.edit(CALLS)).current).toEqual([]);
  });

  it('fails while the call is still there', async () => {
    const modem = scriptedModem({ 'AT+CLCC': listed(0) });
    await expect(modem.session((phone) => hangUp(phone))).rejects.toThrow('did not end call 1');
  });
});

describe('listing', () => {
  it('reads the forms of the standard and of vendors', async () => {
    const modem = scriptedModem({
      'AT+CSCS?': '+CSCS: "UCS2"\nOK',
      'AT+CLCC': [
        '+CLCC: 1,0,1,0,1,"002B003400340037",145,"004100640061"\n+CLCC: 2,1,5,0,0\n' +
          '+CLCC: 3,1,4,2,0,"447700900102",145,""\n+CLCC: 4,0,6,0,0,"1",129\nOK',
      ],
    });
    expect(await modem.session(listCalls)).toEqual([
      {
        id: 1,
        direction: 'outgoing',
        state: 'held',
        mode: 'voice',
        conference: true,
        number: '+447',
        name: 'Ada',
      },
      {
        id: 2,
        direction: 'incoming',
        state: 'waiting',
        mode: 'voice',
        conference: false,
        number: null,
        name: null,
      },
      {
        id: 3,
        direction: 'incoming',
        state: 'incoming',
        mode: 'fax',
        conference: false,
        number: '+447700900102',
        name: null,
      },
    ]);
  });
});

describe('notices', () => {
  it.each([
    ['+CRING: REL ASYNC', { kind: 'ring', mode: 'data' }],
    ['+CLIP: "447700900101",145,,,"Ada",0', { kind: 'caller', number: ADA, withheld: false }],
    ['+CLIP: "",128,"",,"",1', { kind: 'caller', number: null, withheld: true }],
    [`+CCWA: "${ADA}",145,1`, { kind: 'waiting', number: ADA, withheld: false, mode: 'voice' }],
    ['^CEND:1,0,104,17', { kind: 'ended', line: '^CEND:1,0,104,17', cause: 17 }],
    ['+CLIP: 1,1', null],
    ['+CCWA: 1,1', null],
  ])('reads %s', (line, notice) => expect(parseCallNotice(line)).toEqual(notice));

  it('tells of a call once, with the number that follows its first ring', async () => {
    const modem = scriptedModem({ 'AT+CLIP=1': 'OK' });
    const calls = [];
    const ring = `RING\n+CLIP: "${ADA}",145`;
    await modem.session(async (phone) => {
      await enableCallNotices(phone);
      onIncomingCall(phone, (call) => calls.push(call));
      modem.say(
        [ring, ring, ring, 'NO CARRIER', ring, 'NO CARRIER', '+CRING: FAX', '+CRING: FAX'].join('\n'),
      );
      await eventually(() => calls.length >= 3);
    });
    const ada = { number: ADA, withheld: false, mode: null, waiting: false };
    expect(calls).toEqual([ada, ada, { number: null, withheld: false, mode: 'fax', waiting: false }]);
  });
});
