// Palm OS counts from 1904-01-01, as do HFS and QuickTime.
import type { CalendarDate } from './calendar.ts';

const PALM_FIRST_YEAR = 1904;
const PALM_EPOCH_DAYS = -24_107;
export const PALM_EPOCH_SECONDS = -2_082_844_800;
export const LAST_PALM_SECOND = 0xffff_ffff;

/** Null where an unsigned 32-bit count cannot hold the time. */
export function toPalmSeconds(seconds: number): number | null {
  const count = seconds - PALM_EPOCH_SECONDS;
  return count >= 0 && count <= LAST_PALM_SECOND ? count : null;
}

export function toPalmDays(days: number): number | null {
  return days >= PALM_EPOCH_DAYS ? days - PALM_EPOCH_DAYS : null;
}

/** DateType: 7 bits of year, 4 of month, 5 of day. */
export function packDate({ year, month, day }: CalendarDate): number | null {
  const years = year - PALM_FIRST_YEAR;
  return years >= 0 && years < 128 ? (years << 9) | (month << 5) | day : null;
}

export function unpackDate(packed: number): CalendarDate {
  return { year: PALM_FIRST_YEAR + (packed >> 9), month: (packed >> 5) & 15, day: packed & 31 };
}
