import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareStreams, testPattern } from '../../../src/core/serial/loopback.ts';
import { DEFAULT_LINE, Inflow, lineTime, linkLost } from '../../../src/core/serial/port.ts';
import { Receiver } from '../../../src/core/serial/receive.ts';
import { HexDump, parseEscapes, parseHexBytes } from '../../../src/core/text/bytes.ts';
import { NEVER } from '../../support/line.ts';

function receive(ending, text, size = 99) {
  const inflow = new Inflow('line');
  const result = { text: '', inflow };
  const receiver = new Receiver(ending, (bytes) => (result.text += bytes));
  receiver.listenTo(inflow);
  for (let at = 0; at < text.length; at += size) inflow.push(Buffer.from(text.slice(at, at + size)));
  return Object.assign(result, { ended: receiver.run(NEVER) });
}

describe('receiving', () => {
  test.each([
    [{ count: 4 }, 'O\r\nO', 'count'],
    [{ pattern: Buffer.from('OK\r\n') }, 'O\r\nOOK\r\n', 'pattern'],
    [{ pattern: /^(OO?K|ERROR)\r\n/m }, 'O\r\nOOK\r\n', 'pattern'],
    [{ pattern: Buffer.from('RING'), count: 9 }, 'O\r\nOOK\r\nR', 'count'],
    [{ idle: 5 }, 'O\r\nOOK\r\nRING', 'idle'],
    [{ duration: 5 }, 'O\r\nOOK\r\nRING', 'time'],
  ])('%o ends at the same byte however the stream is split', async (ending, text, cause) => {
    for (const size of [1, 2, 3, 99]) {
      const result = receive(ending, 'O\r\nOOK\r\nRING', size);
      expect([await result.ended, result.text]).toEqual([cause, text]);
    }
  });

  test('a goal that is missed is an error, and chatter does not put it off', async () => {
    await expect(receive({ count: 9, duration: 5 }, 'abc').ended).rejects.toThrow('3 of 9 bytes came');
    const result = receive({ pattern: Buffer.from('OK'), timeout: 50 }, '');
    const chatter = setInterval(() => result.inflow.push(Buffer.from('^RSSI')), 1);
    await expect(result.ended).rejects.toMatchObject({ code: 'timeout' });
    clearInterval(chatter);
  });

  test('so is a lost link', async () => {
    const result = receive({}, 'abc');
    result.inflow.lose(linkLost('line'));
    await expect(result.ended).rejects.toThrow('after 3 bytes: the link to line was lost');
  });
});

describe('the loopback test', () => {
  const pattern = testPattern(200_000, DEFAULT_LINE);

  test('has every value, and nothing that a modem would obey', () => {
    expect(new Set(pattern.subarray(0, 256)).size).toBe(256);
    expect(pattern[0]).toBe(0x1b);
    expect(pattern.toString('ascii')).not.toMatch(/a[t/]/i);
    const narrow = testPattern(5000, { ...DEFAULT_LINE, dataBits: 7, flow: 'software' });
    expect(narrow.toString('latin1')).not.toMatch(/[\x11\x13\x80-\xff]/);
  });

  test('counts one fault as one error, not as all that follows it', () => {
    const sent = pattern.subarray(0, 2000);
    fc.assert(
      fc.property(fc.nat(1990), fc.integer({ min: 1, max: 5 }), (at, size) => {
        const splice = (removed, added) =>
          compareStreams(sent, Buffer.concat([sent.subarray(0, at), added, sent.subarray(at + removed)]));
        const flipped = sent.subarray(at, at + size).map((byte) => byte ^ 0x55);
        expect(splice(size, Buffer.alloc(0))).toEqual({ corrupted: 0, missing: size, extra: 0 });
        expect(splice(0, flipped)).toEqual({ corrupted: 0, missing: 0, extra: size });
        expect(splice(size, flipped)).toEqual({ corrupted: size, missing: 0, extra: 0 });
      }),
    );
    expect(
      compareStreams(
        pattern,
        pattern.map((byte) => byte ^ 1),
      ).corrupted,
    ).toBeGreaterThan(199_000);
  });
});

test('a byte takes its start, parity and stop bits too', () => {
  expect(lineTime(DEFAULT_LINE, 11_520)).toBe(1000);
  expect(lineTime({ baud: 1100, dataBits: 7, parity: 'even', stopBits: 2 }, 100)).toBe(1000);
});

test('bytes are typed as escapes or as hex', () => {
  expect(parseEscapes('é\\r\\n\\e\\0\\xfF\\\\n').toString('hex')).toBe('c3a90d0a1b00ff5c6e');
  for (const text of ['\\q', '\\x4', 'a\\']) expect(() => parseEscapes(text)).toThrow('is not an escape');
  expect(parseHexBytes(' 0x41,54:0d\n0aFF ').toString('hex')).toBe('41540d0aff');
  for (const text of ['4', '4 1', 'zz']) expect(() => parseHexBytes(text)).toThrow('not pairs of hex digits');
});

test('a dump has the rows of hexdump -C', () => {
  const dump = new HexDump();
  expect(dump.push(Buffer.from('0123456')) + dump.push(Buffer.from('789abcdef\x1b\r')) + dump.flush()).toBe(
    '00000000  30 31 32 33 34 35 36 37  38 39 61 62 63 64 65 66  |0123456789abcdef|\n' +
      '00000010  1b 0d                                             |..|\n',
  );
});
