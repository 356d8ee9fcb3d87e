// Adding to a date: DateAdjust and TimAdjust, and months and years besides.
import { PalmError } from '../error.ts';
import {
  DAY,
  dayOf,
  daysInMonth,
  FIRST_SECOND,
  fromDays,
  HOUR,
  LAST_SECOND,
  MINUTE,
  toDays,
} from './calendar.ts';
import { outsideYears } from './moment.ts';
import { wallToUnix, type Zone } from './zone/zone.ts';

/** Months and days move the calendar and keep the wall clock; seconds are time that passes. */
export interface Shift {
  readonly months: number;
  readonly days: number;
  readonly seconds: number;
}

const UNITS: readonly (readonly [RegExp, keyof Shift, number])[] = [
  [/^(y|yrs?|years?)$/i, 'months', 12],
  [/^(mo|months?)$/i, 'months', 1],
  [/^(w|weeks?)$/i, 'days', 7],
  [/^(d|days?)$/i, 'days', 1],
  [/^(h|hrs?|hours?)$/i, 'seconds', HOUR],
  // A capital M means months as often as minutes.
  [/^(m|[Mm]ins?|[Mm]inutes?)$/, 'seconds', MINUTE],
  [/^(s|secs?|seconds?)$/i, 'seconds', 1],
];
const TERM = /\s*([+-]?)(\d+(?:\.\d+)?) ?([a-z]+)\s*/giy;

/** `3d`, `-90m`, `1y2mo`, `1mo-1d`; null for other text. A sign holds until the next one. */
export function matchShift(text: string): Shift | null {
  const shift = { months: 0, days: 0, seconds: 0 };
  let sign = 1;
  let length = 0;
  for (const [term, mark, amount, unit = ''] of text.matchAll(TERM)) {
    const [, field, size = 0] = UNITS.find(([pattern]) => pattern.test(unit)) ?? [];
    const value = Number((Number(amount) * size).toFixed(6));
    if (!field || !Number.isInteger(value)) return null;
    if (mark) sign = mark === '-' ? -1 : 1;
    shift[field] += sign * value;
    length += term.length;
  }
  return length > 0 && length === text.length ? shift : null;
}

export function parseShift(text: string): Shift {
  const shift = matchShift(text);
  if (shift) return shift;
  throw new PalmError('bad-input', `"${text}" is not an amount of time`, {
    hint: 'Give whole numbers with units (y, mo, w, d, h, m, s), such as 3d, -90m or 1mo-1d.',
  });
}

/** A day that the target month lacks becomes that month's last. */
export function applyShift(unix: number, zone: Zone, { months, days, seconds }: Shift): number {
  if (months === 0 && days === 0) return withinYears(unix + seconds);
  const wall = unix + zone.periodAt(unix).offset;
  const from = fromDays(dayOf(wall));
  const count = from.year * 12 + from.month - 1 + months;
  const year = Math.floor(count / 12);
  if (year < 0 || year > 10_000) throw outsideYears();
  const month = count - year * 12 + 1;
  const day = Math.min(from.day, daysInMonth(year, month));
  const moved = wall + (toDays(year, month, day) + days - dayOf(wall)) * DAY;
  return withinYears(wallToUnix(zone, withinYears(moved)) + seconds);
}

/** With a day to spare, since the year that counts is the output zone's. */
function withinYears(seconds: number): number {
  if (seconds >= FIRST_SECOND - DAY && seconds <= LAST_SECOND + DAY) return seconds;
  throw outsideYears();
}
