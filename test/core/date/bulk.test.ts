import { describe, expect, test } from 'vitest';
import { TextConverter } from '../../../src/core/date/bulk/in-text.ts';
import { LineConverter } from '../../../src/core/date/bulk/lines.ts';
import { WideTextFilter } from '../../../src/core/date/bulk/wide-text.ts';
import { settings } from './helpers.ts';

/** Feeds the input in chunks of one size. */
function feed(input, size, options = {}) {
  const chosen = settings({ to: 'unix', ...options });
  const errors = [];
  const Converter = options.inText ? TextConverter : LineConverter;
  const converter = new Converter(chosen.conversion(), chosen.writer, (error, line) =>
    errors.push([line, error.code]),
  );
  const wide = new WideTextFilter();
  const bytes = Buffer.from(input);
  for (let at = 0; at < bytes.length; at += size)
    converter.push(wide.decode(Buffer.from(bytes.subarray(at, at + size))));
  converter.push(wide.end());
  converter.end();
  const output = converter.sink.take();
  return { text: output.toString(), bytes: wide.encode(output), errors };
}

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();

describe('a date on each line', () => {
  const lines = '@1\n\n \t\nSun, 06 Nov 1994 08:49:37 GMT (😀)\nnonsense\n1970-01-01T00:00:02Z';

  test.each([
    ['no final line break', lines],
    ['LF', `${lines}\n`],
    ['CRLF', `${lines}\n`.replaceAll('\n', '\r\n')],
    ['CR', `${lines}\n`.replaceAll('\n', '\r')],
    ['spaces around', lines.replace(/^|$/gm, ' \u00a0')],
    ['a byte-order mark', `\ufeff${lines}`],
    ['UTF-16LE', utf16le(`\ufeff${lines}\r\n`)],
    ['UTF-16BE', utf16be(`\ufeff${lines}`)],
    ['UTF-16LE with no mark', utf16le(lines)],
    ['UTF-16BE with no mark', utf16be(lines)],
  ])('%s changes nothing, wherever the chunks end', (_, input) => {
    for (const size of [1, 2, 3, 7, 4096]) {
      expect(feed(input, size)).toMatchObject({ text: '1\n\n\n784111777\n\n2\n', errors: [[5, 'bad-date']] });
    }
  });

  test.each(['\n', '\r\n'])('a line past the limit is one bad row, with %j', (ending) => {
    const input = ['@1', `@2${' '.repeat(20_000)}`, '@3', 'x'.repeat(5000)].join(ending);
    for (const size of [1, 1000, 65_536]) {
      expect(feed(input, size)).toMatchObject({
        text: '1\n\n3\n\n',
        errors: [
          [2, 'too-large'],
          [4, 'too-large'],
        ],
      });
    }
  });

  test('a date that the format cannot hold leaves no part of itself', () => {
    expect(feed('2060-01-01\n2026-01-01\n', 99, { to: 'rfc850' })).toMatchObject({
      text: '\nThursday, 01-Jan-26 00:00:00 GMT\n',
      errors: [[1, 'out-of-range']],
    });
  });

  test('no line inherits from the one before', () => {
    const input = '2026-01-01T10:20:30.5+05:00\n2026-01-01\n1 Jan 2026 10:20 EST\n';
    expect(feed(input, 999, { keepZone: true, inZone: 'UTC', to: 'iso,unix-ms' }).text).toBe(
      '2026-01-01T10:20:30+05:00 1767244830500\n2026-01-01T00:00:00+00:00 1767225600000\n2026-01-01T10:20:00-05:00 1767280800000\n',
    );
  });

  test('half a UTF-16 character spoils its line', () => {
    expect(feed(utf16le('@1\n@23').subarray(0, -1), 4)).toMatchObject({
      text: '1\n\n',
      errors: [[2, 'bad-date']],
    });
  });
});

describe('dates inside text', () => {
  const inText = (input, size = 5, options = {}) => feed(input, size, { inText: true, ...options });

  test.each([
    ['a - - [06/Nov/1994:08:49:37 +0000] "GET /" 200', 'a - - [784111777] "GET /" 200'],
    ['Date: Sun, 06 Nov 1994 03:49:37 -0500 (EST) (sic)\r\n', 'Date: 784111777 (sic)\r\n'],
    ['1994-11-06 08:49:37,123 INFO up', '784111777 INFO up'],
    ['1994-11-06 08:49:37,123,x', '784111777,123,x'],
    ['1994-11-06\t08:49:37', '784080000\t08:49:37'],
    ['1994-11-06T08:49:37Z/1994-11-06T08:49:38Z.', '784111777/784111778.'],
    ['at Sun Nov  6 09:49:37 CET 1994, +CCLK: "94/11/06,08:49:37+00"', 'at 784111777, +CCLK: "784111777"'],
    ['1994-11-06 08:49:37 -5 degrees', '784111777 -5 degrees'],
    ['1994-11-06 08:49:37 est la date', '784111777 est la date'],
    ['1994-11-06 08:00-09:00', '784108800-09:00'],
  ])('%j', (input, text) => expect(inText(input)).toMatchObject({ text, errors: [] }));

  test.each([
    'v1.2.1994-11-06 x1994-11-06 1994-11-061 1994-310 5550-1-2 /1994/11/06/ 1234-56-78',
    'Thu, 31 Feb 1994 08:49:37 GMT; 6 Nov 1994 25:00; 1994-11-06 08:49 IST',
    'Nov  6 08:49:37 host[1994]: we may 5 1994 784111777 me@784111777 01/02/03',
  ])('%j is left alone', (input) => expect(inText(input)).toMatchObject({ text: input, errors: [] }));

  test('every other byte passes through', () => {
    const noise = Buffer.from(Array.from({ length: 256 }, (_, byte) => 255 - byte).slice(2));
    const around = (text) => Buffer.concat([noise, Buffer.from(text), noise]);
    expect(inText(around('1970-01-01T00:00:09Z')).bytes).toEqual(around('9'));
  });

  test('UTF-16 stays UTF-16', () => {
    expect(inText(utf16be('\ufeffé😀 1970-01-01T00:00:09Z\r\n'), 3).bytes).toEqual(
      utf16be('\ufeffé😀 9\r\n'),
    );
  });

  test('a line of any length is worked through', () => {
    const { text } = inText('Thu, 01 Jan 1970 00:00:09 GMT x1970-01-01 '.repeat(10_000), 4099);
    expect(text === '9 x1970-01-01 '.repeat(10_000)).toBe(true);
  });

  test('iso keeps the fraction of a second', () => {
    expect(inText('1994-11-06T09:49:37.050+01:00 up', 99, { to: 'iso' }).text).toBe(
      '1994-11-06T08:49:37.050+00:00 up',
    );
  });

  test('--from finds stamps and Palm dates', () => {
    expect(inText('200 2866956577 0xAAE24921 12', 99, { from: 'palm' }).text).toBe(
      '200 784111777 784111777 12',
    );
    expect(inText('due 2.1.70, v1.1.70.4', 99, { from: 'dfDMYWithDots' }).text).toBe('due 86400, v1.1.70.4');
  });

  test('a date that the format cannot hold stays, and is reported', () => {
    expect(inText('a\nb 2060-01-01 c', 99, { to: 'palm' })).toMatchObject({
      text: 'a\nb 2060-01-01 c',
      errors: [[2, 'out-of-range']],
    });
  });
});
