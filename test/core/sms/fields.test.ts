// Bytes worked out from 3GPP TS 23.038 and 23.040, not made by the encoder.
import { describe, expect, test } from 'vitest';
import { encodeAddress, sameNumber } from '../../../src/core/sms/address.ts';
import { decodePdu } from '../../../src/core/sms/decode.ts';
import { encodeDeliver, encodeStatusReport, encodeSubmit } from '../../../src/core/sms/encode.ts';
import { toMessage } from '../../../src/core/sms/message.ts';
import { encodeTimeStamp } from '../../../src/core/sms/time-stamp.ts';
import { validFor, validUntil } from '../../../src/core/sms/validity.ts';

const ADDRESS = '0C91447700091032';
const NUMBER = '+447700900123';
const STAMP = '42305121436540';
const TIME = '2024-03-15T12:34:56+01:00';

const deliver = ({ first = '04', address = ADDRESS, scheme = '00', stamp = STAMP, data = '02C834' }) =>
  decodePdu(`00${first}${address}00${scheme}${stamp}${data}`);
const withHeader = (header) => {
  const length = (extra) => (header.length / 2 + extra).toString(16).padStart(2, '0');
  return deliver({ first: '44', scheme: '04', data: `${length(2)}${length(0)}${header}FF` });
};
const submit = (options) => encodeSubmit({ number: NUMBER, content: 'Hi', ...options }).pdus[0];

describe('coding schemes', () => {
  const waiting = (kind, active, store) => [{ kind, active, store, count: null }];
  test.each([
    ['00', { encoding: 'gsm7', class: null, text: 'Hi' }],
    ['03', { encoding: 'gsm7', class: null }],
    ['04', { encoding: '8bit', data: 'C834', text: null }],
    ['08', { encoding: 'ucs2', text: '\uc834' }],
    ['0C', { encoding: 'gsm7' }],
    ['10', { class: 0 }],
    ['1A', { encoding: 'ucs2', class: 2 }],
    ['20', { compressed: true, data: 'C834', text: null }],
    ['51', { autoDelete: true, class: 1 }],
    ['84', { encoding: 'gsm7', class: null }],
    ['C8', { encoding: 'gsm7', waiting: waiting('voicemail', true, false) }],
    ['D1', { waiting: waiting('fax', false, true) }],
    ['EA', { encoding: 'ucs2', waiting: waiting('email', true, true) }],
    ['F0', { encoding: 'gsm7', class: 0 }],
    ['F7', { encoding: '8bit', class: 3 }],
  ])('%s', (scheme, expected) => expect(deliver({ scheme })).toMatchObject(expected));
});

describe('time stamps', () => {
  test.each([
    [STAMP, TIME],
    ['9921133295950A', '1999-12-31T23:59:59-05:00'],
    ['42209200000022', '2024-02-29T00:00:00+05:30'],
  ])('%s', (stamp, time) => {
    expect(deliver({ stamp }).time).toBe(time);
    expect(Buffer.from(encodeTimeStamp(time))).toEqual(Buffer.from(stamp, 'hex'));
  });

  test.each(['00000000000000', 'FFFFFFFFFFFFFF', '32209200000000', '423051214365A0', '42305142000000'])(
    'the impossible %s is null, and the text is still shown',
    (stamp) => expect(deliver({ stamp })).toMatchObject({ time: null, text: 'Hi' }),
  );
});

describe('addresses', () => {
  test.each([
    ['03812AFB', '*2#'],
    ['0081', ''],
    ['07D0C2B07B0D', 'Bank'],
    ['0ED041E19058341E01', 'ABCDEFG'],
  ])('%s', (address, number) => expect(deliver({ address }).number).toBe(number));

  test('a name is packed as septets, and a long one is refused', () => {
    expect(Buffer.from(encodeAddress('Bank')).toString('hex')).toBe('07d0c2b07b0d');
    expect(() => encodeAddress('Twelve chars')).toThrow(/neither a number/);
  });

  test.each([
    [NUMBER, '07700900123', true],
    [NUMBER, '00447700900123', true],
    [NUMBER, '447700900123', true],
    ['BANK', 'Bank', true],
    [NUMBER, '+17700900123', false],
    [NUMBER, '900123', false],
    ['1123', '123', false],
  ])('%s and %s are the same: %s', (a, b, same) => expect(sameNumber(a, b)).toBe(same));
});

describe('validity', () => {
  const enhanced = (seconds, singleShot = false) => ({
    format: 'enhanced',
    seconds,
    until: null,
    singleShot,
  });
  test.each([
    ['11', '00', validFor(300_000)],
    ['11', '8F', validFor(12 * 3_600_000)],
    ['11', 'A7', validFor(86_400_000)],
    ['11', 'C4', validFor(30 * 86_400_000)],
    ['11', 'FF', validFor(63 * 604_800_000)],
    ['19', STAMP, validUntil(TIME)],
    ['09', '40000000000000', enhanced(null, true)],
    ['09', '01A80000000000', enhanced(2 * 86_400)],
    ['09', '025A0000000000', enhanced(90)],
    ['09', '43102003000000', enhanced(3750, true)],
  ])('%s %s', (first, field, validity) => {
    const pdu = `00${first}00${ADDRESS}0000${field}02C834`;
    expect(submit({ validity })).toBe(pdu);
    expect(decodePdu(pdu).validity).toEqual(validity);
  });

  test('a period is rounded up, and one past the last is refused', () => {
    expect(decodePdu(submit({ validity: validFor(301_000) })).validity.seconds).toBe(600);
    expect(() => validFor(64 * 604_800_000)).toThrow(/63 weeks/);
  });

  test('an enhanced field may extend its indicator', () => {
    expect(decodePdu(`000900${ADDRESS}000082001E0000000002C834`).validity.seconds).toBe(30);
  });
});

describe('header elements', () => {
  test.each([
    ['00032A0302', { part: { ref: 42, index: 2, count: 3 } }],
    ['080412340201', { part: { ref: 0x1234, index: 1, count: 2 } }],
    ['00032A0203', { part: null }],
    ['00032A0000', { part: null }],
    ['0402F0F1', { ports: { destination: 240, source: 241 } }],
    ['050423F40000', { ports: { destination: 9204, source: 0 } }],
    ['01028003', { waiting: [{ kind: 'voicemail', active: true, count: 3, store: true }] }],
    ['7002ABCD', { header: [{ id: 0x70, data: 'ABCD' }] }],
    ['0402F0F17009AB', { ports: { destination: 240, source: 241 } }],
  ])('%s', (header, expected) => expect(withHeader(header)).toMatchObject({ ...expected, data: 'FF' }));

  test('unknown elements and 8-bit ports are written too', () => {
    const header = [{ id: 0x70, data: 'AB' }];
    const ports = { destination: 240, source: 241 };
    expect(submit({ content: Buffer.of(1), ports, portBits: 8, header })).toBe(
      `004100${ADDRESS}000409070402F0F17001AB01`,
    );
  });

  test('a shift table is named in the header, and the text starts on a septet boundary', () => {
    // Four header octets and three fill bits, then ESC and 0x53.
    const pdu = `004100${ADDRESS}00000703240101D84C01`;
    expect(submit({ content: 'Ş', language: 'turkish' })).toBe(pdu);
    expect(decodePdu(pdu)).toMatchObject({ text: 'Ş', language: 'turkish' });
    expect(decodePdu(submit({ content: 'Ş' })).encoding).toBe('ucs2');
    expect(decodePdu(submit({ language: 'turkish' })).header).toEqual([]);
  });

  test('a header flag on plain text is ignored', () => {
    expect(deliver({ first: '44' }).text).toBe('Hi');
  });

  test("Palm's text header gives ports and parts", () => {
    const [pdu] = encodeDeliver({ number: NUMBER, time: TIME, content: '//SCKL23F423F4070201 BEGIN' }).pdus;
    expect(decodePdu(pdu)).toMatchObject({
      text: 'BEGIN',
      ports: { destination: 9204, source: 9204 },
      part: { ref: 7, count: 2, index: 1 },
    });
  });
});

test('the flags, centre, class and protocol of a submit', () => {
  const options = {
    replyPath: true,
    reportRequested: true,
    rejectDuplicates: true,
    protocol: 0x41,
    class: 0,
  };
  const pdu = `0791447700090000A500${ADDRESS}411002C834`;
  expect(submit({ ...options, smsc: '+447700900000' })).toBe(pdu);
  expect(decodePdu(pdu)).toMatchObject({ ...options, smsc: '+447700900000' });
});

test.each([
  [0x00, 'delivered'],
  [0x21, 'pending'],
  [0x46, 'failed'],
  [0x60, 'failed'],
  [0xab, 'failed'],
])('a report with status %i is %s', (statusCode, delivery) => {
  const pdu = `000607${ADDRESS}${STAMP}${STAMP}${statusCode.toString(16).padStart(2, '0').toUpperCase()}`;
  const fields = { number: NUMBER, reference: 7, time: TIME, dischargeTime: TIME, statusCode };
  expect(encodeStatusReport(fields)).toBe(pdu);
  expect(decodePdu(pdu)).toMatchObject({ ...fields, delivery, text: null });
});

test.each([
  ['', /empty/],
  ['0', /even number of hex/],
  ['zz', /hex/],
  ['0791', /SMS centre/],
  ['00040C9144', /address/],
  [`0004${ADDRESS}00004230`, /time stamp/],
  [`0004${ADDRESS}0000${STAMP}09C834`, /2 of 8 octets/],
])('"%s" is refused, with the cause', (hex, cause) => expect(() => decodePdu(hex)).toThrow(cause));

test('a message keeps what there is of a text that is cut short', () => {
  expect(toMessage([{ pdu: `0004${ADDRESS}0000${STAMP}09C834` }])).toMatchObject({
    text: 'Hi',
    error: expect.stringMatching(/cut short/),
  });
});
