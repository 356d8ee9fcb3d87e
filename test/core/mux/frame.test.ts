import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeMessages, encodeMessage, responseTo } from '../../../src/core/mux/control.ts';
import { encodeFrame, FrameDecoder } from '../../../src/core/mux/frame.ts';

const bytes = (hex) => Buffer.from(hex, 'hex');
const frameOf = (channel, type, poll, hex = '') => ({ channel, type, cr: true, poll, data: bytes(hex) });

const data = fc.uint8Array({ maxLength: 300, size: 'max' }).map((array) => Buffer.from(array));
const frame = fc.record(
  {
    channel: fc.nat(61),
    type: fc.constantFrom('SABM', 'UA', 'DM', 'DISC', 'UIH', 'UI'),
    cr: fc.boolean(),
    poll: fc.boolean(),
    data,
  },
  { noNullPrototype: true },
);

function decodeInPieces(stream, size) {
  const decoder = new FrameDecoder(2048);
  const frames = [];
  for (let at = 0; at < stream.length; at += size)
    frames.push(...decoder.push(stream.subarray(at, at + size)));
  return [...frames, ...decoder.abandon()];
}

it.each([
  ['f9033f011cf9', frameOf(0, 'SABM', true)],
  ['f9037301d7f9', frameOf(0, 'UA', true)],
  ['f9073f01def9', frameOf(1, 'SABM', true)],
  ['f9035301fdf9', frameOf(0, 'DISC', true)],
  ['f903ef05c301f2f9', frameOf(0, 'UIH', false, 'c301')],
])('writes and reads %s', (hex, expected) => {
  expect(encodeFrame(expected).toString('hex')).toBe(hex);
  expect(new FrameDecoder().push(bytes(hex))).toEqual([expected]);
});

it('reads any frames, however they are cut, with one flag between them or two', () => {
  fc.assert(
    fc.property(
      fc.array(frame, { maxLength: 4 }),
      fc.integer({ min: 1, max: 200 }),
      fc.boolean(),
      (frames, size, shared) => {
        const encoded = frames.map((each, at) => encodeFrame(each).subarray(shared && at > 0 ? 1 : 0));
        expect(decodeInPieces(Buffer.concat(encoded), size)).toEqual(frames);
      },
    ),
    { numRuns: 200 },
  );
});

it('finds a good frame after any noise', () => {
  const likely = fc.oneof(fc.constantFrom(0xf9, 0x03, 0x07, 0xef, 0xff, 0x01), fc.nat(255));
  const good = frameOf(1, 'UIH', false, '4154f90d');
  fc.assert(
    fc.property(
      fc.array(likely, { maxLength: 40, size: 'max' }),
      fc.integer({ min: 1, max: 50 }),
      (noise, size) => {
        expect(decodeInPieces(Buffer.from([...noise, ...encodeFrame(good)]), size).at(-1)).toEqual(good);
      },
    ),
    { numRuns: 3000 },
  );
});

it('drops a frame with any one bit of its header or check wrong', () => {
  const good = encodeFrame(frameOf(1, 'UIH', false, '41'));
  for (const at of [1, 2, 3, 5])
    for (let bit = 0; bit < 8; bit++)
      expect(decodeInPieces(Buffer.from(good.with(at, good[at] ^ (1 << bit))), 7)).toEqual([]);
});

it('has a response for whatever comes on the control channel', () => {
  fc.assert(
    fc.property(data, (content) => {
      for (const response of decodeMessages(content).map(responseTo))
        expect(decodeMessages(encodeMessage(response))).toEqual([{ ...response, isCommand: false }]);
    }),
    { numRuns: 500 },
  );
  // Parameter negotiation, which palm does not do: 27.010, 5.4.6.3.8.
  expect(encodeMessage(responseTo(decodeMessages(bytes('8301'))[0])).toString('hex')).toBe('110383');
});
