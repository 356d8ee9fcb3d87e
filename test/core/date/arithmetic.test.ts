import fc from 'fast-check';
import { expect, test } from 'vitest';
import { zoneNamed } from '../../../src/commands/date/preferences.ts';
import { findNthWeekday, parseNthWeekday } from '../../../src/core/date/day-of-month.ts';
import { difference } from '../../../src/core/date/difference.ts';
import { matchMonth } from '../../../src/core/date/month.ts';
import { applyShift, parseShift } from '../../../src/core/date/shift.ts';
import { convert, failure } from './helpers.ts';

const zone = 'Europe/Berlin';

test.each([
  ['2026-03-28T12:00', '1d', '2026-03-29T12:00:00+02:00'],
  ['2026-03-28T12:00', '24h', '2026-03-29T13:00:00+02:00'],
  ['2026-03-28T02:30', '1d', '2026-03-29T03:30:00+02:00'],
  ['2026-10-25T02:30+01:00', '-90m', '2026-10-25T02:00:00+02:00'],
  ['2026-01-31T08:00', '1mo', '2026-02-28T08:00:00+01:00'],
  ['2024-02-29T08:00', '-1y', '2023-02-28T08:00:00+01:00'],
  ['2026-03-01T08:00', '1mo-1d', '2026-03-31T08:00:00+02:00'],
  ['2026-01-01T00:00', '-1w1.5h', '2025-12-24T22:30:00+01:00'],
  ['2026-01-31T00:00', ['1mo', '1 month'], '2026-03-28T00:00:00+01:00'],
])('%s plus %s', (date, add, result) => expect(convert(date, { zone, add })).toBe(result));

test.each(['3', '', '1.5d', '1M', '3 fortnights', '1d x', '500ms'])('%j is not an amount', (text) => {
  expect(failure(() => parseShift(text)).code).toBe('bad-input');
});

test.each(['8000y', '-2026y', '99999999999999999999d', '9999999999999h'])(
  'adding %s leaves the calendar',
  (add) => {
    expect(failure(() => convert('2026-01-01', { zone, add })).code).toBe('out-of-range');
  },
);

test('a difference counts calendar days, and hours as they passed', () => {
  const [from, to] = ['2026-03-28T00:00+01:00', '2026-04-28T00:00+02:00'].map(
    (text) => Date.parse(text) / 1000,
  );
  const expected = {
    text: '31d',
    years: 0,
    months: 1,
    weeks: 4,
    days: 31,
    hours: 743,
    minutes: 44_580,
    seconds: 2_674_800,
  };
  expect(difference(from, to, zoneNamed(zone))).toEqual(expected);
  expect(difference(to - 1, from, zoneNamed(zone))).toMatchObject({
    text: '-30d23h59m59s',
    months: 0,
    days: -30,
  });
});

test('the difference, added to the first date, gives the second', () => {
  const zones = [zone, 'Pacific/Apia', 'America/Sao_Paulo'].map(zoneNamed);
  const nearChange = fc.tuple(
    fc.constantFrom(1774746000, 1792890000, 1325239200, 1541300400),
    fc.integer({ min: -100, max: 100 }),
  );
  const instant = fc.oneof(
    fc.integer(),
    nearChange.map(([change, steps]) => change + steps * 1800),
  );
  const property = fc.property(instant, instant, fc.constantFrom(...zones), (from, to, where) => {
    expect(applyShift(from, where, parseShift(difference(from, to, where).text))).toBe(to);
  });
  fc.assert(property, { numRuns: 3000 });
});

test('naming a weekday of a month', () => {
  expect(parseNthWeekday('3 fri of Dec 2026')).toEqual({ nth: 3, weekday: 5, rest: 'Dec 2026' });
  expect(parseNthWeekday('Last Monday')).toEqual({ nth: 'last', weekday: 1, rest: '' });
  expect(failure(() => parseNthWeekday('sixth friday')).message).toMatch(/"sixth" is not first to fifth/);
  expect(failure(() => parseNthWeekday('third fryday')).message).toBe('"fryday" is not a weekday');
  expect(failure(() => findNthWeekday(2026, 12, parseNthWeekday('5th fri'))).message).toBe(
    'December 2026 has no fifth Friday',
  );
});

test('naming a month', () => {
  for (const text of ['2026-12', '12 2026', '2026 dec', 'December', '12'])
    expect(matchMonth(text, 2026)).toEqual({ year: 2026, month: 12 });
  expect(matchMonth('tomorrow', 2026)).toBeNull();
  expect(failure(() => matchMonth('2026-13', 2026)).message).toBe('month 13 is not from 1 to 12');
});
