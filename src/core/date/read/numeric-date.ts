// Dates in digits with the year first: ISO 8601 with RFC 3339, and the AT clock.
import { firstIsoMonday, fromDays, isLeapYear, MINUTE, toDays } from '../calendar.ts';
import {
  readClock,
  readFraction,
  setDay,
  setHour,
  setMinute,
  setMonth,
  setSecond,
  setYear,
} from './fields.ts';
import { startsClock } from './named-date.ts';
import { COLON, COMMA, DASH, isDigit, isLineEnd, PLUS, SLASH, type Scan } from './scan.ts';
import { readZone } from './zone-field.ts';

const OPEN_SQUARE = 0x5b;
const CLOSE_SQUARE = 0x5d;

/** Calendar, week and ordinal dates, extended or basic. Logs also write 1994/11/06. */
export function readIso(scan: Scan): boolean {
  const start = scan.at;
  scan.format = 'iso';
  if (!setYear(scan, scan.digits(4))) return false;
  const separator = scan.peek();
  const extended = scan.take(DASH) || scan.take(SLASH);
  if (!(scan.takeLetter('w') ? readWeekDate(scan, extended) : readDayOfYear(scan, extended ? separator : 0)))
    return false;

  const afterDate = scan.at;
  if (isDigit(scan.peek(1)) && scan.takeLetter('t')) {
    if (!(scan.peek(2) === COLON || scan.peek(1) === COLON ? readClock(scan) : readBasicClock(scan)))
      return false;
  } else {
    const next = scan.skipBlanks();
    if (scan.embedded ? !startsClock(scan) : isLineEnd(next)) {
      scan.at = afterDate;
      // Among other words, 5550-1-2 and 2026/12/21 are more likely a part number and a path.
      return !scan.embedded || (separator === DASH && afterDate - start === 10);
    }
    const clockStart = scan.at;
    if (!readClock(scan)) return false;
    // And 10:00-11:00 is a meeting.
    if (scan.embedded && scan.at - clockStart <= 5 && scan.peek() === DASH && scan.peek(3) === COLON)
      return true;
  }
  if (!readZone(scan)) return false;
  if (scan.peek() === OPEN_SQUARE && !scan.embedded) readBracketedZone(scan);
  return true;
}

function readDayOfYear(scan: Scan, separator: number): boolean {
  const number = scan.number();
  if (scan.length === 3 && separator !== SLASH) {
    // Among other words, 1994-310 is more likely a part number.
    if (scan.embedded || number < 1 || number > (isLeapYear(scan.year) ? 366 : 365))
      return scan.fail(`day $ is not in ${scan.year}`);
    fromDays(toDays(scan.year, 1, number), scan);
    return true;
  }
  if (separator === 0) {
    scan.at = scan.start;
    return setMonth(scan, scan.digits(2)) && setDay(scan, scan.number());
  }
  if (!setMonth(scan, number)) return false;
  if (!scan.take(separator)) return scan.failAt(scan.at, '$ is not a day', 'the day is missing');
  return setDay(scan, scan.number());
}

function readWeekDate(scan: Scan, extended: boolean): boolean {
  const week = scan.digits(2);
  const monday = firstIsoMonday(scan.year) + 7 * (week - 1);
  if (week < 1 || monday >= firstIsoMonday(scan.year + 1)) return scan.fail(`week $ is not in ${scan.year}`);
  const weekday = !extended || scan.take(DASH) ? scan.digits(1) : -1;
  if (weekday < 1 || weekday > 7) return scan.fail('a week date needs a day from 1 to 7', scan.start);
  fromDays(monday + weekday - 1, scan);
  return true;
}

/** hh, hhmm or hhmmss. */
function readBasicClock(scan: Scan): boolean {
  const hour = scan.digits(2);
  const { start, at: end } = scan;
  if (hour < 0) return scan.failAt(start, '$ is not a time');
  if (isDigit(scan.peek()) && !setMinute(scan, scan.digits(2))) return false;
  if (isDigit(scan.peek())) {
    if (!setSecond(scan, scan.digits(2))) return false;
    readFraction(scan);
  }
  return setHour(scan, hour, start, end);
}

/** RFC 9557: "[Europe/Berlin]". An offset before it fixes the instant. */
function readBracketedZone(scan: Scan): void {
  let length = 1;
  while (scan.peek(length) !== CLOSE_SQUARE) if (isLineEnd(scan.peek(length++))) return;
  if (scan.zoneEnd === 0) {
    scan.zoneStart = scan.at + 1;
    scan.zoneEnd = scan.at + length;
  }
  scan.at += length + 1;
}

/** Whether "yy/MM/dd,h" is at the cursor, just after the year. */
export function continuesAtClock(scan: Scan): boolean {
  if (scan.peek() !== SLASH) return false;
  let ahead = 1;
  while (isDigit(scan.peek(ahead)) || scan.peek(ahead) === SLASH) ahead++;
  return scan.peek(ahead) === COMMA && isDigit(scan.peek(ahead + 1));
}

/** 27.007 8.15: "yy/MM/dd,hh:mm:ss±zz", where zz counts quarter hours. */
export function readAtClock(scan: Scan): boolean {
  scan.format = 'at';
  if (!setYear(scan, scan.number()) || !scan.take(SLASH) || !setMonth(scan, scan.number())) return false;
  if (!scan.take(SLASH)) return scan.fail('the day is missing', scan.at);
  if (!setDay(scan, scan.number())) return false;
  if (!scan.take(COMMA)) return scan.failAt(scan.at, '$ is not a time');
  if (!readClock(scan)) return false;
  // Some modems put a comma before the zone.
  const ahead = scan.peek() === COMMA ? 1 : 0;
  const sign = scan.peek(ahead);
  if (sign !== PLUS && sign !== DASH) return true;
  scan.zoneStart = scan.at + ahead;
  scan.at = scan.zoneStart + 1;
  const quarters = scan.number();
  scan.zoneEnd = scan.at;
  scan.offset = (sign === DASH ? 0 - quarters : quarters) * 15 * MINUTE;
  return (
    (scan.length > 0 && scan.length <= 2 && quarters < 96) ||
    scan.fail('zone $ is not from -95 to +95 quarter hours', scan.zoneStart)
  );
}
