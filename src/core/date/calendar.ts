// The Gregorian calendar, carried back to year 1. Days and seconds count from 1970-01-01.

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

/** 0001-01-01 00:00:00 and 9999-12-31 23:59:59. */
export const FIRST_SECOND = -62_135_596_800;
export const LAST_SECOND = 253_402_300_799;

export interface CalendarDate {
  year: number;
  /** 1 to 12. */
  month: number;
  day: number;
}

// The arithmetic starts each year in March, so that a leap day comes last, and starts
// one 400-year cycle before year 0, so that it divides no negative number.
const CYCLE_DAYS = 146_097;
const DAYS_BEFORE_1970 = 719_468 + CYCLE_DAYS;

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function toDays(year: number, month: number, day: number): number {
  const years = year + (month > 2 ? 400 : 399);
  const centuries = (years / 100) | 0;
  const sinceMarch = ((153 * (month + (month > 2 ? -3 : 9)) + 2) / 5) | 0;
  return years * 365 + (years >> 2) - centuries + (centuries >> 2) + sinceMarch + day - 1 - DAYS_BEFORE_1970;
}

/** Fills `date`, so that a loop over many days allocates nothing. */
export function fromDays(days: number, date: CalendarDate = { year: 0, month: 0, day: 0 }): CalendarDate {
  const quarters = 4 * (days + DAYS_BEFORE_1970) + 3;
  const centuries = (quarters / CYCLE_DAYS) | 0;
  const inCentury = (quarters - centuries * CYCLE_DAYS) | 3;
  const years = (inCentury / 1461) | 0;
  const sinceMarch = (inCentury - years * 1461) >> 2;
  const months = ((5 * sinceMarch + 2) / 153) | 0;
  date.year = centuries * 100 + years - (months < 10 ? 400 : 399);
  date.month = months + (months < 10 ? 3 : -9);
  date.day = sinceMarch - (((153 * months + 2) / 5) | 0) + 1;
  return date;
}

export function dayOf(seconds: number): number {
  return Math.floor(seconds / DAY) | 0;
}

/** 0 is Sunday. */
export function weekdayOf(days: number): number {
  return (days + CYCLE_DAYS * 6 + 4) % 7;
}

/** The day of the nth such weekday, which may lie past the month's end. */
export function nthWeekday(year: number, month: number, nth: number | 'last', weekday: number): number {
  const first = 1 + ((weekday - weekdayOf(toDays(year, month, 1)) + 7) % 7);
  return first + 7 * (nth === 'last' ? Math.floor((daysInMonth(year, month) - first) / 7) : nth - 1);
}

/** The Monday that starts week 1 of ISO 8601, the week of 4 January. */
export function firstIsoMonday(year: number): number {
  const fourth = toDays(year, 1, 4);
  return fourth - ((weekdayOf(fourth) + 6) % 7);
}

export function isoWeek(days: number): { year: number; week: number } {
  const { year } = fromDays(days - ((weekdayOf(days) + 6) % 7) + 3);
  return { year, week: Math.floor((days - firstIsoMonday(year)) / 7) + 1 };
}
