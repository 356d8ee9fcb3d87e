import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeMessage } from '../../../src/commands/sms/describe.ts';
import { decodePdu } from '../../../src/core/sms/decode.ts';
import { encodeDeliver, encodeStatusReport, encodeSubmit } from '../../../src/core/sms/encode.ts';
import { writeMbox } from '../../../src/core/sms/files/mbox.ts';
import { joinMessages } from '../../../src/core/sms/message.ts';

const time = '2024-03-15T12:34:56+01:00';
const common = { number: '+447700900123', smsc: '+447700900000', time, partRef: 9 };
const validity = { format: 'enhanced', seconds: 900, until: null, singleShot: true };
const SEEDS = [
  ...encodeDeliver({ ...common, number: 'Bank', content: 'Şç€'.repeat(60), language: 'turkish' }).pdus,
  ...encodeDeliver({ ...common, content: '😀я' }).pdus,
  ...encodeSubmit({ ...common, content: Buffer.alloc(9), ports: { source: 1, destination: 9204 }, validity })
    .pdus,
  `${encodeStatusReport({ ...common, reference: 1, dischargeTime: time, statusCode: 0 })}07000002C834`,
];
const KEYS = Object.keys(decodePdu(SEEDS[0])).sort().join();

const mutated = fc
  .tuple(
    fc.constantFrom(...SEEDS),
    fc.array(fc.tuple(fc.nat(45), fc.nat(255)), { maxLength: 5 }),
    fc.nat(300),
  )
  .map(([seed, changes, length]) => {
    const bytes = Buffer.from(seed, 'hex');
    for (const [at, value] of changes) bytes[at] = value;
    return bytes.subarray(0, length);
  });
const anyHex = fc
  .oneof(mutated, fc.uint8Array({ maxLength: 200 }))
  .map((bytes) => Buffer.from(bytes).toString('hex'));

test('any bytes give a PDU with every key, or a clean error', () => {
  const outcomes = new Set();
  for (const hex of fc.sample(anyHex, 10_000)) {
    try {
      const pdu = decodePdu(hex);
      const values = Object.values(pdu);
      const sound =
        Object.keys(pdu).sort().join() === KEYS &&
        !values.includes(undefined) &&
        !values.includes(NaN) &&
        (pdu.time === null || !Number.isNaN(Date.parse(pdu.time))) &&
        (pdu.text ?? '').isWellFormed();
      outcomes.add(sound ? pdu.type : `unsound ${hex}`);
    } catch (error) {
      outcomes.add(error.code ?? `${error} on ${hex}`);
    }
  }
  expect([...outcomes].sort()).toEqual(['bad-pdu', 'deliver', 'status-report', 'submit']);
});

test('joining any PDUs puts each in exactly one message, which can be shown', () => {
  fc.assert(
    fc.property(fc.array(anyHex, { maxLength: 20 }), (pdus) => {
      const messages = joinMessages(pdus.map((pdu, index) => ({ pdu, index, storage: 'SM' })));
      expect(messages.flatMap(({ indexes }) => indexes).sort((a, b) => a - b)).toEqual([...pdus.keys()]);
      for (const message of messages) expect(describeMessage(message)).toContain('Stored:');
      expect(writeMbox(messages).match(/^From /gm) ?? []).toHaveLength(messages.length);
    }),
    { numRuns: 200 },
  );
});
