// The examples and constants in the references for the Time Manager, Cobalt's DateTime and the Time Tool.
import { describe, expect, test } from 'vitest';
import { daysInMonth } from '../../../src/core/date/calendar.ts';
import { dayOfMonth, findNthWeekday, parseNthWeekday } from '../../../src/core/date/day-of-month.ts';
import { PALM_DATE_FORMATS, PALM_TIME_FORMATS } from '../../../src/core/date/formats.ts';
import { describeOffset, describeOffsetIn, describeRegion } from '../../../src/core/date/zone/describe.ts';
import { formatOffset } from '../../../src/core/date/zone/zone.ts';
import { convert, failure, settings } from './helpers.ts';

const DATES = {
  dfMDYWithSlashes: '12/31/95',
  dfDMYWithSlashes: '31/12/95',
  dfDMYWithDots: '31.12.95',
  dfDMYWithDashes: '31-12-95',
  dfYMDWithSlashes: '95/12/31',
  dfYMDWithDots: '95.12.31',
  dfYMDWithDashes: '95-12-31',
  dfMDYLongWithComma: 'Dec 31, 1995',
  dfDMYLong: '31 Dec 1995',
  dfDMYLongWithDot: '31. Dec 1995',
  dfDMYLongNoDay: 'Dec 1995',
  dfDMYLongWithComma: '31 Dec, 1995',
  dfYMDLongWithDot: '1995.12.31',
  dfYMDLongWithSpace: '1995 Dec 31',
  dfMYMed: "Dec '95",
  dfMYMedNoPost: 'Dec 95',
  dfMDYWithDashes: '12-31-95',
};
const TIMES = {
  tfColon: '1:00',
  tfColonAMPM: '1:00 pm',
  tfColon24h: '13:00',
  tfDot: '1.00',
  tfDotAMPM: '1.00 pm',
  tfDot24h: '13.00',
  tfHoursAMPM: '1 pm',
  tfHours24h: '13',
  tfComma24h: '13,00',
};
const UNREADABLE = ['dfDMYLongNoDay', 'dfMYMed', 'dfMYMedNoPost', 'tfColon', 'tfDot'];

describe('DateToAscii, DateToDOWDMFormat and TimeToAscii', () => {
  test('the formats are those of the enums, in their order', () => {
    expect(Object.keys(PALM_DATE_FORMATS)).toEqual(Object.keys(DATES));
    expect(Object.keys(PALM_TIME_FORMATS)).toEqual(Object.keys(TIMES));
  });

  test.each(Object.entries({ ...DATES, ...TIMES }))('%s is %s', (format, text) => {
    expect(convert('1995-12-31T13:00', { to: format })).toBe(text);
    expect(convert('1995-12-31T13:00', { to: format, weekday: true })).toBe(`Sun ${text}`);
    const read = () => convert(text, { from: format, strftime: format in DATES ? '%F' : '%T' });
    if (UNREADABLE.includes(format))
      expect(failure(read).message).toMatch(/cannot be read, since it holds no/);
    else expect(read()).toBe(format in DATES ? '1995-12-31' : '13:00:00');
  });

  test('the hours around midnight and noon', () => {
    const times = ['00:05', '11:59', '12:00'].map((time) =>
      convert(`1995-12-31T${time}`, { to: 'tfColonAMPM' }),
    );
    expect(times).toEqual(['12:05 am', '11:59 am', '12:00 pm']);
  });
});

describe('DateTemplateToAscii', () => {
  test.each([
    ['2000-02-07', '^0z ^2l ^4r', '07 February 2000'],
    ['2000-11-02', '^0s ^0r ^0l ^0z', '2 2 2 02'],
    ['2000-11-07', '^1s ^1r ^1l', 'T Tue Tuesday'],
    ['2000-11-02', '^2s ^2r ^2l', 'N Nov November'],
    ['2000-11-02', '^3s ^3r ^3l ^3z', '11 11 11 11'],
    ['2000-11-02', '^4s ^4r ^4l', '00 2000 2000'],
    ['1997-04-01', '^0r ^0z ^3r ^3z ^4s ^4r', '1 01 4 04 97 1997'],
    ['1997-05-23', '^0r ^2r', '23 May'],
    ['1997-08-31', '^0z ^2r ^2l', '31 Aug August'],
    ['1997-08-31', '100% ^^ é^0r', '100% ^ é31'],
  ])('%s by %s', (date, template, text) => expect(convert(date, { template })).toBe(text));

  test.each(['^1z', '^2z', '^4z', '^5r', '^0x', '^0', '^'])('%s is refused', (template) => {
    expect(failure(() => convert('@0', { template })).message).toBe(`"${template}" is not a template field`);
  });
});

describe('counts from 1904', () => {
  test.each([
    ['1904-01-01T00:00:00+00:00', 'palm', '0'],
    ['1904-01-01T00:00:00+00:00', 'days', '0'],
    ['1904-01-01T00:00:00+00:00', 'packed', '33'],
    ['1904-01-01T00:00:00+00:00', 'unix', '-2082844800'],
    ['1969-12-31T23:59:59+00:00', 'unix', '-1'],
    ['1904-01-02T00:00:00+00:00', 'palm', String(0x15180)],
    ['1908-01-01T00:00:00+00:00', 'days', String(366 + 3 * 365)],
    // maxDays and maxSeconds.
    ['2031-12-31T00:00:00+00:00', 'days', String((128 / 4) * 1461 - 1)],
    ['2031-12-31T23:59:59+00:00', 'palm', String((128 / 4) * 1461 * 0x15180 - 1)],
    ['2031-12-31T00:00:00+00:00', 'packed', String(0xff9f)],
    ['2040-02-06T06:28:15+00:00', 'palm', String(0xffffffff)],
  ])('%s is %s %s', (iso, format, count) => {
    expect(convert(iso, { to: format })).toBe(count);
    expect(convert(count, { from: format })).toBe(iso);
  });

  test.each([
    ['2040-02-06T06:28:16Z', 'palm'],
    ['1903-12-31T23:59:59Z', 'palm-local'],
    ['1903-12-31', 'days'],
    ['2032-01-01', 'packed'],
    ['2050-01-01', 'rfc850'],
    ['1949-12-31', 'at'],
  ])('%s is out of the range of %s', (date, to) => {
    expect(failure(() => convert(date, { to })).code).toBe('out-of-range');
  });

  test('TimTimeZoneToUTC and TimUTCToTimeZone, with an hour of daylight saving', () => {
    const local = String(2866956577 + (-300 + 60) * 60);
    expect(convert(local, { from: 'palm-local', inZone: 'EDT', to: 'palm' })).toBe('2866956577');
    expect(convert('2866956577', { from: 'palm', zone: 'EDT', to: 'palm-local' })).toBe(local);
  });
});

describe('DayOfWeek, DaysInMonth and DayOfMonth', () => {
  test('weekdays count from Sunday', () => {
    expect([1, 2, 3, 4, 5, 6, 7].map((day) => convert(`2023-01-0${day}`, { strftime: '%w%a' })).join()).toBe(
      '0Sun,1Mon,2Tue,3Wed,4Thu,5Fri,6Sat',
    );
  });

  test('the lengths of the months', () => {
    expect(Array.from({ length: 12 }, (_, month) => daysInMonth(1995, month + 1))).toEqual([
      31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31,
    ]);
    expect([1900, 1904, 2000].map((year) => daysInMonth(year, 2))).toEqual([28, 29, 29]);
  });

  test.each([
    [4, 'first Friday', 'dom1stFri', 5, false],
    [7, 'first Monday', 'dom1stMon', 1, false],
    [15, 'third Tuesday', 'dom3rdTue', 16, false],
    [18, 'third Friday', 'dom3rdFri', 19, false],
    [25, 'fourth Friday', 'dom4thFri', 26, true],
    [30, 'last Wednesday', 'domLastWen', 31, true],
  ])('%i December 2026 is the %s', (day, name, palm, value, last) => {
    expect(dayOfMonth({ year: 2026, month: 12, day })).toEqual({ name, palm, value, last });
  });

  test('all 35 values lead back to their day, by either name', () => {
    const values = new Set();
    for (let days = 20_454; days < 20_454 + 365; days++) {
      const date = new Date(days * 86_400_000);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      const { name, palm, value } = dayOfMonth({ year, month, day });
      values.add(value);
      expect([name, palm].map((text) => findNthWeekday(year, month, parseNthWeekday(text)))).toEqual([
        days,
        days,
      ]);
    }
    expect(values.size).toBe(35);
  });
});

describe('TimeZoneToAscii and the zone strings of the Time Tool', () => {
  const unix = 1_797_843_600;

  test('by name', () => {
    const names = ['America/Denver', 'America/Toronto', 'Asia/Kabul', 'Asia/Kolkata', 'Etc/GMT-9'];
    expect(names.map((name) => describeRegion(name, unix))).toEqual([
      'USA (Mountain)',
      'Canada (Eastern)',
      'Afghanistan',
      'India',
      null,
    ]);
  });

  test('by offset and country', () => {
    expect(describeOffsetIn('US', -7 * 3600, unix)).toBe('USA (Mountain)');
    expect(describeOffsetIn('CA', -5 * 3600, unix)).toBe('Canada (Eastern)');
    expect(describeOffsetIn('US', 9 * 3600, unix)).toBeNull();
    expect([9 * 3600, -12_600, 36_000].map(describeOffset)).toEqual(['GMT+9:00', 'GMT-3:30', 'GMT+10:00']);
  });

  test('seconds are dropped, not rounded', () => {
    expect([3659, -18_059, -59].map((offset) => formatOffset(offset))).toEqual(['+0100', '-0500', '+0000']);
  });

  test('a comment after the zone is left out', () => {
    expect(settings().date('Sun, 06 Nov 1994 03:49:37 -0500 (EST)').input).toEqual({
      format: 'rfc822',
      zone: '-0500',
    });
  });
});

describe('tiParseFlag', () => {
  const rfc822 = 'Sun, 06 Nov 1994 08:49:37 GMT';
  const rfc850 = 'Sunday, 06-Nov-94 08:49:37 GMT';
  const asctime = 'Sun Nov  6 08:49:37 1994';
  const hybrid = 'Sun, 06-Nov-1994 08:49:37 GMT';
  const accepts = (word, text) => {
    try {
      return convert(text, { flags: String(word), to: 'unix' }) === '784111777';
    } catch (error) {
      if (error.exit !== 2) throw error;
      return false;
    }
  };

  test.each([
    [0, [rfc822, rfc850, asctime, hybrid]],
    [1, [rfc822, rfc850, hybrid]],
    [2, [rfc822, asctime]],
    [3, [rfc822]],
    [4, [rfc850, asctime]],
    [5, [rfc850]],
    [6, [asctime]],
  ])('bits 9 to 11 as %i choose the formats', (set, accepted) => {
    const all = [rfc822, rfc850, asctime, hybrid, '1994-11-06T08:49:37Z'];
    expect(all.filter((text) => accepts(0x8000 | (set << 9), text))).toEqual(accepted);
  });

  test.each([
    [0x4000, 'requireWeekday', '06 Nov 1994 08:49:37 GMT', 'the weekday is required'],
    [
      0x4000,
      'requireWeekday',
      'Mon, 06 Nov 1994 08:49:37 GMT',
      'weekday "Mon" is wrong: that day is a Sunday',
    ],
    [0x2000, 'requireZone', 'Sun, 06 Nov 1994 08:49:37', 'the zone is required'],
    [0x1000, 'requireGmt', 'Sun, 06 Nov 1994 03:49:37 EST', 'zone "EST" is not GMT'],
  ])('%i, %s, refuses %s', (bit, option, text, message) => {
    expect([accepts(0x8000, text), accepts(0x8000 | bit, text)]).toEqual([true, false]);
    expect([rfc822, rfc850, asctime].map((good) => accepts(0x8000 | bit, good))).toEqual([true, true, true]);
    expect(failure(() => convert(text, { [option]: true })).message).toContain(message);
  });

  test('without bit 15 a short year is in the first century', () => {
    for (const options of [{ flags: '0' }, { literalYear: true }]) {
      expect(convert(rfc850, options)).toBe('0094-11-06T08:49:37+00:00');
    }
    expect(convert(rfc850, { flags: '$8000' })).toBe('1994-11-06T08:49:37+00:00');
  });

  test('bit 8 reads asctime as local time', () => {
    expect(convert(asctime, { zone: 'EST' })).toBe('1994-11-06T03:49:37-05:00');
    for (const options of [{ flags: '0x8100' }, { asctimeLocal: true }]) {
      expect(convert(asctime, { zone: 'EST', ...options })).toBe('1994-11-06T08:49:37-05:00');
    }
  });

  test.each(['0x8E00', '0x8001', '0x10000', 'eight'])('%s is not a valid word', (flags) => {
    expect(failure(() => convert(rfc822, { flags })).code).toBe('usage');
  });
});
