import { expect, test } from 'vitest';
import { parseDialNumber } from '../../../src/core/text/dial-number.ts';
import { parseDuration } from '../../../src/core/text/duration.ts';
import { escapeControls, safeJson } from '../../../src/core/text/escape.ts';

test.each([
  ['+44 (0)7700 900-123', '+447700900123'],
  ['(555) 010\u20111234', '5550101234'],
  ['\u202a+44 7700 900123\u202c', '+447700900123'],
])('%j dials %s', (typed, number) => expect(parseDialNumber(typed)).toBe(number));

test.each(['', '+', '12+3', '123;', '123"\rATH', '4.4E+11', '1'.repeat(21)])('%j is no number', (typed) => {
  expect(() => parseDialNumber(typed)).toThrow(expect.objectContaining({ code: 'bad-number' }));
});

test('a duration needs its unit', () => {
  expect(['0', '500ms', '1.5s', '1h30m', '3d'].map(parseDuration)).toEqual([
    0, 500, 1500, 5_400_000, 259_200_000,
  ]);
  for (const text of ['', '5', '-1s', '1y']) expect(() => parseDuration(text)).toThrow('is not a duration');
});

test('nothing in a text can drive a terminal', () => {
  const text = 'a\x1b[2J\x9b\n\u202e';
  expect(escapeControls(text)).toBe('a\\x1b[2J\\x9b\\n\\u202e');
  expect(safeJson(text)).toMatch(/^[ -~]+$/);
  expect(JSON.parse(safeJson(text))).toBe(text);
});
