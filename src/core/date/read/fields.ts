// The parts that several forms of date share.
import { daysInMonth } from '../calendar.ts';
import { ENGLISH } from '../names.ts';
import {
  COLON,
  COMMA,
  DASH,
  DOT,
  isDigit,
  isLineEnd,
  PLUS,
  SPACE,
  wordKey,
  ZERO,
  type Scan,
} from './scan.ts';

const LETTER_G = 0x47;
const LETTER_Z = 0x5a;
const AM = wordKey('am');
const PM = wordKey('pm');
const NAMES = [...ENGLISH.months.long, ...ENGLISH.weekdays.long];
/** `readName` gives months from 1 and weekdays from here. */
export const FIRST_WEEKDAY = 13;

const NAME_BY_PREFIX = new Uint8Array(1 << 15);
NAMES.forEach((name, index) => (NAME_BY_PREFIX[wordKey(name.slice(0, 3))] = index + 1));

/** An English month or weekday, cut anywhere after its third letter; 0 for any other word. */
export function readName(scan: Scan): number {
  const key = scan.word();
  if (scan.length === 3) return NAME_BY_PREFIX[key] ?? 0;
  return scan.length < 3 ? 0 : longName(scan);
}

function longName({ bytes, start, length }: Scan): number {
  const letter = (index: number): number => (bytes[start + index] ?? 0) & 31;
  const found = NAME_BY_PREFIX[(letter(0) << 10) | (letter(1) << 5) | letter(2)] ?? 0;
  const name = NAMES[found - 1] ?? '';
  for (let index = 3; index < length; index++) if (letter(index) !== (name.charCodeAt(index) & 31)) return 0;
  return found;
}

/** RFC 5322 4.3: 00 to 49 are 20xx; 50 to 99, and years of three digits, count from 1900. */
export function setYear(scan: Scan, year: number, digits = scan.length): boolean {
  if (digits < 2) return scan.failAt(scan.start, '$ is not a year', 'the year is missing');
  scan.year = digits >= 4 || scan.literalYear ? year : year + (digits === 2 && year < 50 ? 2000 : 1900);
  return (digits <= 4 && scan.year > 0) || scan.failRange('year $ is not from 1 to 9999');
}

export function setMonth(scan: Scan, month: number): boolean {
  if (month < 0 || scan.length === 0)
    return scan.failAt(scan.start, '$ is not a month', 'the month is missing');
  scan.month = month;
  return (month >= 1 && month <= 12 && scan.length <= 2) || scan.fail('month $ is not from 1 to 12');
}

/** Once the year and month are known. The day was written between the two positions. */
export function setDay(scan: Scan, day: number, start = scan.start, end = scan.at): boolean {
  if (day < 0 || start === end) return scan.failAt(start, '$ is not a day', 'the day is missing');
  scan.day = day;
  if (day >= 1 && end - start <= 2 && (day <= 28 || day <= daysInMonth(scan.year, scan.month))) return true;
  return scan.fail(`day $ is not in ${ENGLISH.months.long[scan.month - 1]} ${scan.year}`, start, end);
}

export function setMinute(scan: Scan, minute: number): boolean {
  if (minute < 0 || scan.length !== 2)
    return scan.failAt(scan.start, '$ is not a minute of two digits', 'the minute is missing');
  scan.minute = minute;
  return minute < 60 || scan.fail('minute $ is not from 0 to 59');
}

export function setSecond(scan: Scan, second: number): boolean {
  if (second < 0 || scan.length !== 2)
    return scan.failAt(scan.start, '$ is not a second of two digits', 'the second is missing');
  scan.second = second;
  // A leap second ends an hour of UTC, and so a quarter hour of any zone.
  return (
    second < 60 || (second === 60 && scan.minute % 15 === 14) || scan.fail('second $ is not from 0 to 59')
  );
}

/** Once the rest of the time is known. ISO 8601 ends a day with 24:00. */
export function setHour(scan: Scan, hour: number, start: number, end: number): boolean {
  scan.hour = hour;
  if (hour < 24 && end - start <= 2) return true;
  const endOfDay = hour === 24 && scan.minute + scan.second + scan.nanoseconds === 0 && scan.format === 'iso';
  return endOfDay || scan.fail('hour $ is not from 0 to 23', start, end);
}

export function setHalfDayHour(
  scan: Scan,
  hour: number,
  afternoon: boolean,
  start: number,
  end: number,
): boolean {
  scan.hour = (hour % 12) + (afternoon ? 12 : 0);
  return (hour >= 1 && hour <= 12 && end - start <= 2) || scan.fail('hour $ is not from 1 to 12', start, end);
}

/** `8:49`, `08:49:37`, `08:49:37.25` or `8:49 pm`. */
export function readClock(scan: Scan): boolean {
  return takeUsualClock(scan) || readAnyClock(scan);
}

/** A valid hh:mm:ss before a zone or the line's end. Nearly every date has one, and this takes half the time. */
function takeUsualClock(scan: Scan): boolean {
  const { bytes, at } = scan;
  const hour = twoDigitsAt(bytes, at);
  const minute = twoDigitsAt(bytes, at + 3);
  const second = twoDigitsAt(bytes, at + 6);
  if (hour > 23 || minute > 59 || second > 59 || bytes[at + 2] !== COLON || bytes[at + 5] !== COLON)
    return false;
  const next = bytes[at + (bytes[at + 8] === SPACE ? 9 : 8)] ?? 0;
  if (next !== PLUS && next !== DASH && next !== LETTER_G && next !== LETTER_Z && !isLineEnd(next))
    return false;
  scan.hour = hour;
  scan.minute = minute;
  scan.second = second;
  scan.at = at + 8;
  return true;
}

/** 100 or more when they are not digits. */
function twoDigitsAt(bytes: Buffer, at: number): number {
  const tens = bytes[at] ?? 0;
  const ones = bytes[at + 1] ?? 0;
  return isDigit(tens) && isDigit(ones) ? (tens - ZERO) * 10 + ones - ZERO : 100;
}

function readAnyClock(scan: Scan): boolean {
  const hour = scan.number();
  const { start, at: end } = scan;
  if (start === end || !takeColon(scan)) return scan.failAt(start, '$ is not a time', 'the time is missing');
  if (!setMinute(scan, scan.number())) return false;
  if (takeColon(scan)) {
    if (!setSecond(scan, scan.number())) return false;
    if (scan.peek() !== SPACE) readFraction(scan);
  }
  const afterClock = scan.at;
  const next = scan.skipBlanks() | 0x20;
  const half = next === 0x61 || next === 0x70 ? scan.word() : 0;
  if (half === AM || half === PM) return setHalfDayHour(scan, hour, half === PM, start, end);
  scan.at = afterClock;
  return setHour(scan, hour, start, end);
}

/** RFC 5322 4.3 allows spaces and comments on both sides. */
function takeColon(scan: Scan): boolean {
  if (scan.peek() === COLON && isDigit(scan.peek(1))) return scan.take(COLON);
  if (scan.embedded) return false;
  const { at } = scan;
  const found = scan.skipBlanks() === COLON;
  scan.at = found ? scan.at + 1 : at;
  if (found) scan.skipBlanks();
  return found;
}

/** The fraction of a second, if there is one. */
export function readFraction(scan: Scan): void {
  const mark = scan.peek();
  if ((mark !== DOT && mark !== COMMA) || !isDigit(scan.peek(1))) return;
  let count = 0;
  let value = 0;
  for (let byte; isDigit((byte = scan.peek(count + 1))); count++)
    if (count < 9) value = value * 10 + byte - ZERO;
  // Among other text a comma may as well start the next column.
  if (mark === COMMA && scan.embedded && (count % 3 !== 0 || !endsLogTime(scan.peek(count + 1)))) return;
  scan.at += count + 1;
  scan.fractionDigits = Math.min(count, 9);
  for (; count < 9; count++) value *= 10;
  scan.nanoseconds = value;
}

function endsLogTime(byte: number): boolean {
  return byte === SPACE || byte === PLUS || byte === DASH || 'Z]'.includes(String.fromCharCode(byte));
}
