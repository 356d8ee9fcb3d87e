// A month as people name it, and its weeks.
import { PalmError } from '../error.ts';
import { daysInMonth, toDays, weekdayOf } from './calendar.ts';
import { ENGLISH } from './names.ts';

export interface Month {
  readonly year: number;
  readonly month: number;
}

/** `2026-12`, `12 2026`, `Dec 2026`, or `dec` in the given year; null for other text. */
export function matchMonth(text: string, thisYear: number): Month | null {
  const { year = String(thisYear), month = '' } =
    (
      /^(?<year>\d{4})[-/ ](?<month>\d\d?|[a-z]{3,})$/i.exec(text) ??
      /^(?<month>\d\d?|[a-z]{3,})(?:[-/ ](?<year>\d{4}))?$/i.exec(text)
    )?.groups ?? {};
  const named = ENGLISH.months.long.findIndex((name) => name.toLowerCase().startsWith(month.toLowerCase()));
  if (month === '' || (named < 0 && !/\d/.test(month))) return null;
  const number = named < 0 ? Number(month) : named + 1;
  if (number < 1 || number > 12) throw new PalmError('bad-date', `month ${month} is not from 1 to 12`);
  if (Number(year) === 0) throw new PalmError('out-of-range', `year ${year} is not from 1 to 9999`);
  return { year: Number(year), month: number };
}

/** Rows of seven days, with null outside the month. */
export function weeksOf({ year, month }: Month, firstWeekday: number): (number | null)[][] {
  const lead = (weekdayOf(toDays(year, month, 1)) - firstWeekday + 7) % 7;
  const length = daysInMonth(year, month);
  return Array.from({ length: Math.ceil((lead + length) / 7) }, (_, week) =>
    Array.from({ length: 7 }, (_, column) => {
      const day = week * 7 + column - lead + 1;
      return day >= 1 && day <= length ? day : null;
    }),
  );
}
