import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FIRST_SECOND, fromDays, LAST_SECOND, toDays, weekdayOf } from '../../../src/core/date/calendar.ts';
import {
  FORMATS,
  isTimeFormat,
  missingField,
  PALM_DATE_FORMATS,
  PALM_FORMATS,
} from '../../../src/core/date/formats.ts';
import { render } from '../../../src/core/date/write/sink.ts';
import { settings } from './helpers.ts';

const ZONES = ['UTC', 'Europe/Amsterdam', 'America/St_Johns', 'Australia/Lord_Howe', '+0545'];
const year = (number) => Date.UTC(number, 0, 1) / 1000;
const between = (first, last) => fc.integer({ min: first + 86_400, max: last - 86_400 });

function instants(format) {
  if (['rfc850', 'at'].includes(format) || PALM_FORMATS[format]?.includes('%y'))
    return between(year(1950), year(2050));
  if (format === 'days') return between(year(1904), LAST_SECOND);
  if (['palm', 'palm-local', 'packed'].includes(format)) return between(year(1904), year(2032));
  return fc.oneof(between(FIRST_SECOND, LAST_SECOND), between(year(1900), year(2100)));
}

/** The part of a moment that a format holds. */
function kept(format, { unix, wall, days, hour, minute }) {
  if (isTimeFormat(format)) return format.includes('Hours') ? hour : hour * 60 + minute;
  if (format in PALM_DATE_FORMATS || format === 'days' || format === 'packed') return days;
  return format === 'asctime' || format === 'palm-local' ? wall : unix;
}

function roundTrips(format, choices) {
  const pairs = choices.map((options) => [
    settings({ ...options, to: format }),
    settings({ ...options, from: format, asctimeLocal: true }),
  ]);
  const property = fc.property(instants(format), fc.constantFrom(...pairs), (unix, [writing, reading]) => {
    const { moment } = writing.date(`@${unix}`);
    expect(kept(format, reading.date(render(writing.writer, moment)).moment)).toBe(kept(format, moment));
  });
  fc.assert(property, { numRuns: 200 });
}

test.each(FORMATS.filter((format) => !missingField(format)))('%s reads back what it wrote', (format) => {
  // A time alone is read on today's date, whose clocks may skip it.
  roundTrips(
    format,
    (isTimeFormat(format) ? ['UTC', '+0545'] : ZONES).map((zone) => ({ zone })),
  );
});

test.each(['dfDMYLong', 'dfMDYLongWithComma', 'dfYMDLongWithSpace'])(
  '%s does so in other languages, with its weekday',
  (format) => {
    roundTrips(
      format,
      ['de', 'fr', 'es', 'ru', 'ja', 'el', 'fi'].map((locale) => ({ locale, weekday: true })),
    );
  },
);

test("the calendar agrees with JavaScript's from year 1 to 9999", () => {
  const wrong = [];
  for (let days = FIRST_SECOND / 86_400; days * 86_400 < LAST_SECOND; days += 13) {
    const date = new Date(days * 86_400_000);
    const { year, month, day } = fromDays(days);
    const same =
      year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
    if (!same || weekdayOf(days) !== date.getUTCDay() || toDays(year, month, day) !== days) wrong.push(days);
  }
  expect(wrong).toEqual([]);
});
