// Palm's DayOfMonthType: "the third Friday", "the last Monday".
import { PalmError } from '../error.ts';
import { daysInMonth, nthWeekday, toDays, weekdayOf, type CalendarDate } from './calendar.ts';
import { ENGLISH } from './names.ts';

export interface DayOfMonth {
  /** "third Friday". */
  readonly name: string;
  /** The enum's name and number: dom3rdFri, 19. */
  readonly palm: string;
  readonly value: number;
  /** No such weekday follows in the month. */
  readonly last: boolean;
}

export interface NthWeekday {
  readonly nth: number | 'last';
  readonly weekday: number;
}

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];
const SHORT_ORDINALS = ['1st', '2nd', '3rd', '4th', '5th'];
/** "Wen" is Palm's spelling. */
const PALM_WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wen', 'Thu', 'Fri', 'Sat'];

/** Only a fifth weekday is named "last"; a fourth stays a fourth even when none follows. */
export function dayOfMonth({ year, month, day }: CalendarDate): DayOfMonth {
  const week = Math.floor((day - 1) / 7);
  const weekday = weekdayOf(toDays(year, month, day));
  return {
    name: `${week === 4 ? 'last' : ORDINALS[week]} ${ENGLISH.weekdays.long[weekday]}`,
    palm: `dom${week === 4 ? 'Last' : SHORT_ORDINALS[week]}${PALM_WEEKDAYS[weekday]}`,
    value: week * 7 + weekday,
    last: day + 7 > daysInMonth(year, month),
  };
}

/** Reads "third Friday", "3 fri" or "dom3rdFri" at the start of the text, and returns the rest too. */
export function parseNthWeekday(text: string): NthWeekday & { readonly rest: string } {
  const [, ordinal = '', name = '', rest = ''] =
    /^(?:dom(?=\w{6,7}\b))?(last|\d(?:st|nd|rd|th)|\S+(?= ))[ -]*([a-z]*)\b *(?:(?:of|in) +)?(.*)$/is.exec(
      text.trim(),
    ) ?? [];
  const lower = ordinal.toLowerCase();
  const index = ORDINALS.findIndex((word, at) => [word, SHORT_ORDINALS[at], String(at + 1)].includes(lower));
  const hint = 'Write it as "third Friday 2026-12", "last mon" or dom3rdFri.';
  if (index < 0 && lower !== 'last') {
    throw new PalmError('usage', `"${ordinal || text}" is not first to fifth, or last, with a weekday`, {
      hint,
    });
  }
  const wanted = name.toLowerCase().replace(/^wen$/, 'wed');
  const weekday = ENGLISH.weekdays.long.findIndex(
    (day) => wanted.length > 1 && day.toLowerCase().startsWith(wanted),
  );
  if (weekday < 0)
    throw new PalmError('usage', name ? `"${name}" is not a weekday` : 'the weekday is missing', { hint });
  return { nth: index < 0 ? 'last' : index + 1, weekday, rest };
}

/** In days since 1970. */
export function findNthWeekday(year: number, month: number, { nth, weekday }: NthWeekday): number {
  const day = nthWeekday(year, month, nth, weekday);
  if (day <= daysInMonth(year, month)) return toDays(year, month, day);
  throw new PalmError(
    'not-found',
    `${ENGLISH.months.long[month - 1]} ${year} has no fifth ${ENGLISH.weekdays.long[weekday]}`,
  );
}
