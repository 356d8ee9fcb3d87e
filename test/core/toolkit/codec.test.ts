import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkInput, findItem } from '../../../src/core/toolkit/answer.ts';
import { decodeCommand } from '../../../src/core/toolkit/decode.ts';
import { encodeEvent, encodeResponse, encodeSelection } from '../../../src/core/toolkit/encode.ts';
import { toolkitEvent } from '../../../src/core/toolkit/event.ts';
import { COMMAND_TYPES } from '../../../src/core/toolkit/names.ts';
import { submissionOf } from '../../../src/core/toolkit/submission.ts';
import { decodeAlpha } from '../../../src/core/toolkit/text.ts';
import { TAG } from '../../../src/core/toolkit/tlv.ts';
import { corpus } from '../../support/files.ts';
import { ascii, proactive, tlv } from '../phone/toolkit/support.ts';

const hexOf = (bytes) => Buffer.from(bytes).toString('hex');

function corpusCases(context) {
  const lines = readFileSync(corpus(context, 'stk.jsonl'), 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

describe('decoding', () => {
  it('gives what the corpus expects', (context) => {
    const cases = corpusCases(context);
    expect(cases.length).toBeGreaterThan(100);
    for (const { name, hex, expect: wanted } of cases)
      expect.soft(decodeCommand(hex), name).toMatchObject({ text: null, ...wanted });
  });

  it.each([
    ['the default alphabet', '41001B65FFFF', 'A@€'],
    ['UCS2', '80041F0041FFFF', 'ПA'],
    ['a half page', '8103089F41B0FF', 'ПAа'],
    ['any base', '820204108F31', 'П1'],
  ])('reads an alpha field in %s', (_, hex, text) => {
    expect(decodeAlpha(Buffer.from(hex, 'hex'))).toBe(text);
  });

  it.each([
    ['', /empty|even/],
    ['D0Z1', /even number of hex/],
    ['D30782020181900101', /begins with D0, not D3/],
    ['D00E810301218082028102', /cut short/],
    ['D00482028102', /no command details/],
  ])('names what is wrong with "%s"', (hex, message) => {
    expect(() => decodeCommand(hex)).toThrow(message);
  });
});

describe('fuzzing', () => {
  function survives(hex) {
    let command;
    try {
      command = decodeCommand(hex);
    } catch (error) {
      expect(error.code).toBe('bad-pdu');
    }
    if (command?.command === 'send-sms') submissionOf(command);
    // Whatever a modem announces must be answerable, or the SIM waits for ever.
    const { proactive: heard } = toolkitEvent(`+CUSATP: "${hex}"`);
    expect(encodeResponse(heard, { result: 'ok' })).toMatch(/^8103[\dA-F]{6}82028281830100$/);
  }

  it('survives any objects in any type of command', () => {
    const object = fc
      .tuple(fc.constantFrom(...Object.values(TAG)), fc.uint8Array({ maxLength: 20, size: 'max' }))
      .map(([tag, value]) => tlv(hexOf([tag]), hexOf(value)));
    const type = fc.constantFrom(...Object.values(COMMAND_TYPES));
    fc.assert(
      fc.property(type, fc.nat(255), fc.array(object, { maxLength: 5 }), (code, qualifier, objects) =>
        survives(proactive(hexOf([code, qualifier, 0x82]), objects.join(''))),
      ),
      { numRuns: 3000 },
    );
  });

  it('survives damage to real commands', (context) => {
    const sample = fc.constantFrom(...corpusCases(context).map(({ hex }) => hex));
    const changes = fc.array(fc.tuple(fc.nat(255), fc.nat(255)), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(sample, changes, (hex, edits) => {
        const bytes = Buffer.from(hex, 'hex');
        for (const [at, value] of edits) bytes[at % bytes.length] = value;
        survives(hexOf(bytes));
      }),
      { numRuns: 3000 },
    );
  });
});

describe('encoding', () => {
  const asking = (head) => decodeCommand(proactive(head, '8D02043F910200FF'));

  it.each([
    ['230082', '12', '8D03043132'],
    ['230882', '12345', '8D060031D98C5603'],
    ['230382', 'Я', '8D0308042F'],
    ['230182', '', '8D00'],
    ['220482', 'y', '8D020401'],
    ['220482', 'n', '8D020400'],
  ])('answers %s with "%s" as it asks', (head, input, object) => {
    expect(encodeResponse(asking(head), { result: 'ok', input })).toBe(
      `810301${head.slice(0, 4)}82028281830100${object}`,
    );
  });

  it('gives a long text a length of two bytes', () => {
    const hex = encodeResponse(asking('230182'), { result: 'ok', input: 'a'.repeat(160) });
    expect(hex).toContain(`8D81A104${'61'.repeat(160)}`);
  });

  it('writes envelopes', () => {
    expect(encodeSelection(2, true)).toBe('D309820201819001021500');
    expect(encodeEvent({ name: 'idle-screen' })).toBe('D60799010582020281');
    expect(encodeEvent({ name: 'language', language: 'de' })).toBe('D60B99010782028281AD026465');
    expect(encodeEvent({ name: 'browser-end', byError: false })).toBe('D60A99010882028281B40100');
  });

  it("packs the SIM's message when it asks, and keeps its centre", () => {
    const tpdu = `01000481214300F402${ascii('Hi')}`;
    const command = decodeCommand(proactive('130183', tlv('86', '912143') + tlv('8B', tpdu)));
    expect(submissionOf(command)).toBe('0391214301000481214300F002C834');
  });
});

describe("the user's answers", () => {
  const menu = { text: 'M', items: ['10 GB', 'Top up', 'Top ten'].map((text, at) => ({ id: at + 2, text })) };

  it('finds one item or none, never a near one', () => {
    expect([findItem(menu, '3').id, findItem(menu, 'TOP U').id]).toEqual([3, 3]);
    expect(() => findItem(menu, '1')).toThrow(/no item "1"/);
    expect(() => findItem(menu, 'top')).toThrow(/several/);
  });

  it('refuses input that the SIM would not take, without repeating it', () => {
    const request = { kind: 'digits', encoding: '8bit', min: 4, max: 8 };
    for (const typed of ['123', '123456789', '12a4'])
      expect(() => checkInput(request, typed)).toThrow(/^the SIM asks for 4 to 8 digits$/);
    expect(() => checkInput({ ...request, kind: 'text' }, 'Ясно')).toThrow(/GSM alphabet/);
  });
});
