import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFields } from '../../../src/core/at/fields.ts';
import { quote, unescapeBytes } from '../../../src/core/at/literal.ts';

const texts = (line) => {
  const fields = parseFields(line);
  return Array.from({ length: fields.length }, (_, index) => fields.text(index));
};

test.each([
  ['+CPBR: 16,"",,"0041",,,,', ['16', '', null, '0041', null, null, null, null]],
  ['+CPBR: 1,"123",129,"Lee, "Sam" (work)"', ['1', '123', '129', 'Lee, "Sam" (work)']],
  ['+CEREG: 2,1, 1F00, 20 ,79D903 ,7', ['2', '1', '1F00', '20', '79D903', '7']],
  ['+CREG:002,001,"18d8', ['002', '001', '18d8']],
  ['+CDS: ,25', [null, '25']],
  ['+CPIN: SIM PIN', ['SIM PIN']],
  ['+CMGS:', []],
])('splits %s', (line, expected) => expect(texts(line)).toEqual(expected));

test.each([
  ['+CPBR: (1-250),40,18', [1, 250]],
  ['+CPBR: 1-250,40,18', [1, 250]],
  ['+CPBR: (),40,18', null],
  ['+CNMI: (0,2-3),(0)', [0, 3]],
])('reads the range of %s', (line, expected) => expect(parseFields(line).range(0)).toEqual(expected));

test('reads nested lists, and steps over a stray bracket', () => {
  const stores = parseFields('+CPMS: (("SM","BM","SR"),("SM"))').group(0);
  expect([stores.group(0).texts(), stores.group(1).texts()]).toEqual([['SM', 'BM', 'SR'], ['SM']]);
  const scan = parseFields('+COPS: (1,"A, B","A","00101"),0),(2,"C","C","00102"),,(0-4)');
  expect([scan.group(0).text(1), scan.group(2).text(3)]).toEqual(['A, B', '00102']);
  expect([1, 2].map((value) => parseFields('+CNMI: (0,2-3)').allows(0, value))).toEqual([false, true]);
});

test('any bytes stay one argument, and come back unchanged', () => {
  const bytes = fc.uint8Array().map((array) => Buffer.from(array).toString('latin1'));
  fc.assert(
    fc.property(bytes, (text) => {
      expect(quote(text)).toMatch(/^"[^"\0-\x1f]*"$/);
      expect(unescapeBytes(parseFields(`+X: 1,${quote(text)},2`).text(1))).toBe(text);
    }),
  );
});
