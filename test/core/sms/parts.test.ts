import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodePdu } from '../../../src/core/sms/decode.ts';
import { encodeDeliver, encodeSubmit } from '../../../src/core/sms/encode.ts';
import { partElement } from '../../../src/core/sms/header.ts';
import { alphabetOf, LANGUAGES } from '../../../src/core/sms/language.ts';
import { joinMessages } from '../../../src/core/sms/message.ts';
import { tpduLength } from '../../../src/core/sms/pdu.ts';
import { stampTime } from '../../../src/core/sms/time-stamp.ts';

const number = '+447700900123';
const at = (seconds) => stampTime(Date.UTC(2024, 2, 15) + seconds * 1000);
const join = (pdus) =>
  joinMessages(pdus.map((pdu, index) => ({ pdu, index, storage: 'SM', status: 'read' })));
const texts = (pdus) => join(pdus).map(({ text }) => text);
const pieces = (content, options = {}) =>
  encodeSubmit({ number, content, ...options }).pdus.map((pdu) => decodePdu(pdu).text);

/** One part of a message with the reference 7. */
function part(text, index, seconds, { count = 2, from = number, encoding = 'gsm7' } = {}) {
  const parts = [{ header: [partElement({ ref: 7, index, count })], body: Buffer.from(text) }];
  return encodeDeliver({ number: from, time: at(seconds), encoding, parts }).pdus[0];
}

describe('splitting', () => {
  test.each([
    ['a', 160, [160]],
    ['a', 161, [153, 8]],
    ['€', 80, [80]],
    ['€', 81, [76, 5]],
    ['я', 70, [70]],
    ['я', 71, [67, 4]],
    ['😀', 35, [35]],
    ['😀', 36, [33, 3]],
  ])('%s times %i', (character, times, lengths) => {
    expect(pieces(character.repeat(times))).toEqual(lengths.map((length) => character.repeat(length)));
  });

  test('a 16-bit reference takes one septet more', () => {
    expect(pieces('a'.repeat(161), { partRef: 300 })[0]).toHaveLength(152);
  });

  test('7-bit is used whenever the text fits it', () => {
    expect(encodeSubmit({ number, content: 'ñ € {ü} Ω' }).encoding).toBe('gsm7');
    expect(() => encodeSubmit({ number, content: 'naïve', encoding: 'gsm7' })).toThrow('"ï" (U+00EF)');
  });

  test('255 parts are the most', () => {
    expect(encodeSubmit({ number, content: 'a'.repeat(255 * 153) }).pdus).toHaveLength(255);
    expect(() => encodeSubmit({ number, content: 'a'.repeat(255 * 153 + 1) })).toThrow(/more than 255/);
  });
});

describe('round trips', () => {
  const textOf = (unit) => fc.string({ unit, maxLength: 500, size: 'max' });
  const lettersOf = (id) => {
    const { locking, single } = alphabetOf({ locking: id, single: id });
    return fc.constantFrom(...locking.filter(Boolean), ...Object.values(single));
  };
  const ports = fc.option(fc.record({ source: fc.nat(65535), destination: fc.nat(65535) }), {
    nil: undefined,
  });

  function expectWhole(options, expected, rotation) {
    const { pdus } = encodeDeliver({ number, time: at(0), ...options });
    for (const pdu of pdus) expect(tpduLength(pdu)).toBeLessThanOrEqual(19 + 140);
    const cut = rotation % pdus.length;
    const shuffled = [...pdus.slice(cut), ...pdus.slice(0, cut).reverse()];
    expect(join(shuffled)).toMatchObject([{ ...expected, complete: true, pdus }]);
    return pdus.map(decodePdu);
  }

  test('any text, with every part whole by itself', () => {
    const anyText = fc.oneof(textOf('binary'), textOf('grapheme'), textOf(lettersOf(0)));
    fc.assert(
      fc.property(anyText, fc.nat(65535), ports, fc.nat(), (content, partRef, ports, rotation) => {
        const parts = expectWhole(
          { content, partRef, ports },
          { text: content, ports: ports ?? null },
          rotation,
        );
        expect(parts.map(({ text }) => text).join('')).toBe(content);
      }),
      { numRuns: 100 },
    );
  });

  test.each(LANGUAGES)('any %s text, in 7 bits', (language) => {
    fc.assert(
      fc.property(textOf(lettersOf(LANGUAGES.indexOf(language) + 1)), fc.nat(), (content, rotation) => {
        expectWhole({ content, language }, { text: content, encoding: 'gsm7' }, rotation);
      }),
      { numRuns: 15 },
    );
  });

  test('any data', () => {
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 600, size: 'max' }),
        ports,
        fc.nat(),
        (content, ports, rotation) => {
          expectWhole(
            { content, ports },
            { data: Buffer.from(content).toString('hex').toUpperCase() },
            rotation,
          );
        },
      ),
    );
  });
});

describe('joining', () => {
  test.each([
    ['a day later', [part('a', 1, 0), part('c', 1, 86400), part('d', 2, 86401), part('b', 2, 1)]],
    ['at once', [part('a', 1, 0), part('b', 2, 5), part('c', 1, 6), part('d', 2, 11)]],
    ['in the same second', [part('a', 1, 0), part('b', 2, 0), part('c', 1, 0), part('d', 2, 0)]],
    [
      'by another sender',
      [
        part('a', 1, 0),
        part('c', 1, 0, { from: 'Bank' }),
        part('d', 2, 0, { from: 'Bank' }),
        part('b', 2, 9),
      ],
    ],
  ])('a reference that is reused %s', (_, pdus) => expect(texts(pdus)).toEqual(['ab', 'cd']));

  test('an orphan does not steal a part of a later message', () => {
    expect(texts([part('a', 1, 0), part('d', 2, 300), part('c', 1, 301)])).toEqual(['a[…]', 'cd']);
    expect(texts([part('a', 1, 0), part('d', 2, 86400)])).toEqual(['a[…]', '[…]d']);
  });

  test('missing parts are named', () => {
    expect(join([part('d', 4, 3, { count: 4 }), part('a', 1, 0, { count: 4 })])).toMatchObject([
      { text: 'a[…]d', complete: false, missingParts: [2, 3], partCount: 4, indexes: [1, 0] },
    ]);
  });

  test('a part that came twice is shown once, and a whole copy stands alone', () => {
    const [a, b] = [part('a', 1, 0), part('b', 2, 1)];
    expect(join([a, a, b])).toMatchObject([{ text: 'ab', indexes: [0, 1, 2], pdus: [a, b] }]);
    expect(texts([a, b, a, b])).toEqual(['ab', 'ab']);
  });

  test('a character that the sender cut in two is mended', () => {
    const ucs2 = { encoding: 'ucs2' };
    expect(texts([part([0xd8, 0x3d], 1, 0, ucs2), part([0xde, 0x00], 2, 0, ucs2)])).toEqual(['😀']);
    expect(texts([part([0x1b], 1, 0), part([0x65], 2, 0)])).toEqual(['€']);
  });

  test('parts may differ in encoding', () => {
    expect(texts([part('a', 1, 0), part([0x04, 0x4f], 2, 0, { encoding: 'ucs2' })])).toEqual(['aя']);
  });

  test('a broken PDU is a message of its own, with every key', () => {
    const [broken, whole] = join(['0791', part('a', 1, 0, { count: 1 })]);
    expect(broken).toMatchObject({ type: null, pdus: ['0791'], indexes: [0], complete: true });
    expect(broken.error).toMatch(/cut short/);
    expect(Object.keys(broken)).toEqual(Object.keys(whole));
  });
});
