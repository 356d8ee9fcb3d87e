import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseUserTime } from '../../../src/commands/date/user-time.ts';
import { parseAtClock } from '../../../src/core/date/at-clock.ts';
import { PalmError } from '../../../src/core/error.ts';
import { writePref } from '../../../src/core/store/prefs.ts';
import { convert, failure, settings } from './helpers.ts';

const SPELLINGS = [
  ['rfc822', 'Sun, 06 Nov 1994 08:49:37 GMT'],
  ['rfc822', '6 Nov 94 03:49:37 EST'],
  ['rfc822', 'SUNDAY , 6  NOVEMBER\t1994  08:49:37  ut'],
  ['rfc822', 'Sun,06 Nov 1994 03:49:37 -0500 (EST)'],
  ['rfc822', '(a (nested \\) one)) Sun, 06 Nov 094 09:49:37 +01:00'],
  ['rfc822', 'Sun, 06 Nov 1994\r\n 08:49:37 -0000'],
  ['rfc822', 'Thurs, 06 Nov. 1994 8:49:37 Z'],
  ['rfc822', 'Sun, 06 Nov 1994 08:49:37 A'],
  ['rfc822', 'Sun, 06 Nov 1994 16:49:37 +0800 CST'],
  ['rfc822', 'Sun 06 Nov 1994 05:49:37\u202fPM JST'],
  ['rfc822', 'Sun Nov 06 1994 09:49:37 GMT+0100 (Central European Standard Time)'],
  ['rfc822', '06/Nov/1994:08:49:37 +0000'],
  ['rfc850', 'Sunday, 06-Nov-94 08:49:37 GMT'],
  ['rfc850', 'Sun, 06-Nov-1994 00:49:37 PST'],
  ['asctime', 'Sun Nov  6 08:49:37 1994'],
  ['asctime', 'Sun Nov  6 09:49:37 CET 1994'],
  ['asctime', 'Sun Nov  6 11:49:37 AM +03 1994'],
  ['asctime', 'Sun  6 Nov 08:49:37 GMT 1994'],
  ['asctime', 'Sun Nov 6 14:19:37 1994 +0530'],
  ['iso', '1994-11-06T08:49:37Z'],
  ['iso', '1994-11-06t08:49:37.999z'],
  ['iso', '1994-11-06 09:49:37,5+01'],
  ['iso', '19941106T051937-0330'],
  ['iso', '1994-W44-7T08:49:37'],
  ['iso', '1994-310T08:49:37Z'],
  ['iso', '1994/11/06 08:49:37'],
  ['iso', 'Sun 1994-11-06 08:49:37 UTC'],
  ['iso', '1994-11-06 09:49:37 Europe/Berlin'],
  ['iso', '1994-11-06T09:49:37[Europe/Berlin]'],
  ['iso', '1994-11-06T09:49:37A'],
  ['at', '94/11/06,09:49:37+04'],
  ['at', '"1994/11/06,05:19:37-14"'],
  ['unix', '@784111777'],
  ['unix', '@0x2EBC98A1'],
];

test.each(SPELLINGS)('%s: %j', (format, text) => {
  const { moment, input } = settings().date(text);
  expect([moment.unix, input.format]).toEqual([784111777, format]);
});

test.each([
  // RFC 5322 A.5, A.6.2 and A.6.3.
  ['Thu,\r\n 13\r\n Feb\r\n 1969\r\n 23:32\r\n -0330 (Newfoundland Time)', '1969-02-14T03:02:00'],
  ['21 Nov 97 09:55:06 GMT', '1997-11-21T09:55:06'],
  ['Fri, 21 Nov 1997 09(comment):   55  :  06 -0600', '1997-11-21T15:55:06'],
  // RFC 3339 5.8.
  ['1985-04-12T23:20:50.52Z', '1985-04-12T23:20:50'],
  ['1996-12-19T16:39:57-08:00', '1996-12-20T00:39:57'],
  ['1990-12-31T15:59:60-08:00', '1991-01-01T00:00:00'],
  ['1937-01-01T12:00:27.87+00:20', '1937-01-01T11:40:27'],
  // 27.007 8.15.
  ['94/05/06,22:10:00+08', '1994-05-06T20:10:00'],
  ['1 Jan 49 00:00 GMT', '2049-01-01T00:00:00'],
  ['1 Jan 50 00:00 GMT', '1950-01-01T00:00:00'],
  ['1 Jan 103 00:00 GMT', '2003-01-01T00:00:00'],
  ['0001-01-01', '0001-01-01T00:00:00'],
  ['9999-12-31T23:59:59', '9999-12-31T23:59:59'],
  ['2024-02-29T24:00', '2024-03-01T00:00:00'],
  ['Sept 3, 2001', '2001-09-03T00:00:00'],
  ['@-1.5', '1969-12-31T23:59:58'],
])('%j is %s', (text, iso) => expect(convert(text)).toBe(`${iso}+00:00`));

describe('errors', () => {
  test.each([
    ['Thu, 31 Feb 1994 08:49 GMT', 'bad-date', '31', 'day 31 is not in February 1994'],
    ['1900-02-29', 'bad-date', '29', 'day 29 is not in February 1900'],
    ['6 Nov 1994 25:00 GMT', 'bad-date', '25', 'hour 25 is not from 0 to 23'],
    ['6 Nov 1994 24:00 GMT', 'bad-date', '24', 'hour 24 is not from 0 to 23'],
    ['6 Nov 1994 13:00 pm', 'bad-date', '13', 'hour 13 is not from 1 to 12'],
    ['6 Nov 1994 08:60', 'bad-date', '60', 'minute 60 is not from 0 to 59'],
    ['6 Nov 1994 08:49:60', 'bad-date', '60', 'second 60 is not from 0 to 59'],
    ['6 Nov 1994 08:49:3', 'bad-date', '3', '3 is not a second of two digits'],
    ['6 Novembre 1994 08:49', 'bad-date', 'Novembre', '"Novembre" is not a month'],
    ['Son, 6 Nov 1994 08:49', 'bad-date', 'Son', '"Son" is not a weekday'],
    ['1994-13-01', 'bad-date', '13', 'month 13 is not from 1 to 12'],
    ['2025-W53-1', 'bad-date', '53', 'week 53 is not in 2025'],
    ['6 Nov 1994 08:49 GMT again', 'bad-date', 'again', '"again" is left over'],
    ['6 Nov 1994 08:49 XYZ', 'bad-zone', 'XYZ', 'zone "XYZ" is not known'],
    ['6 Nov 1994 08:49 J', 'bad-zone', 'J', 'zone "J" is not known'],
    ['6 Nov 1994 08:49 IST', 'bad-zone', 'IST', 'zone "IST" stands for several zones'],
    ['6 Nov 1994 08:49 +0160', 'bad-zone', '+0160', 'zone +0160 is not an offset from -2359 to +2359'],
    ['6 Nov 1994 08:49 +053', 'bad-zone', '+053', 'zone +053 is not an offset from -2359 to +2359'],
    ['6 Nov 10000 08:49', 'out-of-range', '10000', 'year 10000 is not from 1 to 9999'],
    ['0000-01-01', 'out-of-range', '0000', 'year 0000 is not from 1 to 9999'],
  ])('%s points at its field', (text, code, field, message) => {
    const error = failure(() => convert(text));
    expect(error).toMatchObject({ code, message });
    const [line, marks] = error.hint.split('\n');
    expect(line.slice(marks.indexOf('^'), marks.length)).toBe(field);
  });

  test.each([
    ['Sun, 06 Nov 19', {}, /the time is missing/],
    ['Nov  6 08:49:37', {}, /the year is missing/],
    ['', {}, /the date is empty/],
    ['784111777', {}, /ambiguous: .*--from unix, .*--from palm or --from palm-local$/],
    ['46438', {}, /--from days or --from packed$/],
    ['01/02/03', {}, /--from dfMDYWithSlashes, --from dfDMYWithSlashes or --from dfYMDWithSlashes$/],
    ['31.12.95', {}, /read it with --from dfDMYWithDots$/],
    ['4294967296', { from: 'palm' }, /not from 0 to 4294967295/],
    ['-1', { from: 'palm' }, /not from 0 to 4294967295/],
    ['0xFFFF', { from: 'packed' }, /day 31 of month 15/],
    ['1700000000000', { from: 'unix' }, /outside the years 1 to 9999/],
    ['12x', { from: 'unix' }, /"x" is left over/],
    ['1994-11-06', { from: 'rfc822,rfc850' }, /this is iso, not rfc822 or rfc850/],
    ['31/2/95', { from: 'unix,dfDMYWithSlashes,iso' }, /day 31 is not in February 1995/],
    ['9999-12-31T23:59:59Z', { zone: '+0100' }, /outside the years 1 to 9999/],
  ])('%j with %j', (text, options, message) => {
    expect(failure(() => convert(text, options))).toMatchObject({
      exit: 2,
      message: expect.stringMatching(message),
    });
  });

  test('damaged dates are read or refused, and never crash', () => {
    const all = [{}, { from: 'dfDMYLong,tfDotAMPM,palm,iso' }, { flags: '0xF000' }].map(settings);
    const damage = fc.tuple(
      fc.constantFrom(...SPELLINGS),
      fc.nat(40),
      fc.nat(4),
      fc.string({ maxLength: 3 }),
      fc.constantFrom(...all),
    );
    const property = fc.property(damage, ([[, text], at, cut, insert, chosen]) => {
      try {
        return Number.isInteger(chosen.date(text.slice(0, at) + insert + text.slice(at + cut)).moment.unix);
      } catch (error) {
        return error instanceof PalmError && error.exit === 2 && error.message !== '';
      }
    });
    fc.assert(property, { numRuns: 3000 });
  });
});

describe('--from', () => {
  test.each([
    ['0xAAE23921', 'palm', '1994-11-06T07:41:21'],
    ['784111777123', 'unix-ms', '1994-11-06T08:49:37'],
    ['19941106', 'iso', '1994-11-06T00:00:00'],
    ['13/11/94', 'dfMDYWithSlashes,dfDMYWithSlashes', '1994-11-13T00:00:00'],
    ['06/11/1994 08:49:37 +0100', 'dfDMYWithSlashes', '1994-11-06T07:49:37'],
    ['Sun 6.11.94 8.49 pm', 'dfDMYWithDots,tfDotAMPM', '1994-11-06T20:49:00'],
  ])('%s as %s', (text, from, iso) => expect(convert(text, { from })).toBe(`${iso}+00:00`));

  test('names in another language', () => {
    expect(
      convert('6. MÄRZ 1994', { from: 'dfDMYLongWithDot', locale: 'de_DE.UTF-8', strftime: '%A %B' }),
    ).toBe('Sonntag März');
    expect(convert('mar 8, 1994', { from: 'dfMDYLongWithComma', locale: 'es' })).toBe(
      '1994-03-08T00:00:00+00:00',
    );
  });
});

test("an abbreviation of the input zone's own is that zone's in asctime, but not in mail", () => {
  expect(convert('Sun Nov  6 16:49:37 CST 1994', { inZone: 'Asia/Shanghai', to: 'unix' })).toBe('784111777');
  expect(convert('Sun, 6 Nov 1994 02:49:37 CST', { inZone: 'Asia/Shanghai', to: 'unix' })).toBe('784111777');
  expect(convert('Sun, 6 Nov 1994 14:19:37 IST', { inZone: 'Asia/Kolkata', to: 'unix' })).toBe('784111777');
});

test('the AT clock, with and without its zone', () => {
  expect(parseAtClock('"26/12/21,10:00:00+04"')).toEqual({ unix: 1797843600, offset: 3600 });
  expect(parseAtClock('26/12/21,09:00:00')).toEqual({ unix: 1797843600, offset: null });
  expect(failure(() => parseAtClock('00/00/00,00:00:00')).code).toBe('bad-date');
});

describe('times in options', () => {
  const now = new Date('2026-03-28T11:00:00Z');

  test.each([
    ['2h', 'future', '2026-03-28T13:00'],
    ['2h', 'past', '2026-03-28T09:00'],
    ['1d', 'future', '2026-03-29T10:00'],
    ['3 days ago', 'future', '2026-03-25T11:00'],
    ['in 90m', 'past', '2026-03-28T12:30'],
    ['18:30', 'future', '2026-03-28T17:30'],
    ['18:30', 'past', '2026-03-27T17:30'],
    ['9:00', 'future', '2026-03-29T07:00'],
    ['tomorrow 9:00 pm', 'future', '2026-03-29T19:00'],
    ['yesterday', 'past', '2026-03-26T23:00'],
    ['2026-07-01 12:00', 'future', '2026-07-01T10:00'],
  ])('%s toward the %s', async (text, direction, iso) => {
    await writePref('zone', 'Europe/Berlin');
    expect(parseUserTime(text, direction, now).toISOString()).toBe(`${iso}:00.000Z`);
  });

  test.each(['5', 'soon', '25:00', ''])('%j is refused', (text) => {
    expect(failure(() => parseUserTime(text, 'future', now)).code).toBe('bad-date');
  });
});
