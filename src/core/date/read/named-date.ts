// Dates with the month's name: RFC 5322 3.3 and 4.3, RFC 850 2.1.4, asctime, and their hybrids.
import { FIRST_WEEKDAY, readClock, readName, setDay, setYear } from './fields.ts';
import { ABSENT, COLON, COMMA, DASH, DOT, isDigit, isLineEnd, SLASH, SPACE, type Scan } from './scan.ts';
import { readZone } from './zone-field.ts';

/** "06 Nov 1994 …", "06-Nov-94 …" or a web server's "06/Nov/1994:…", with the cursor after the day. */
export function readDayFirst(scan: Scan, day: number, weekdayLength: number): boolean {
  const { start: dayStart, at: dayEnd } = scan;
  const separator = takeSeparator(scan);
  if (!readMonthName(scan)) return false;
  const mixed = takeSeparator(scan) !== separator;
  scan.format = separator === DASH ? 'rfc850' : 'rfc822';
  scan.hybrid =
    mixed || (separator === DASH ? weekdayLength === 3 : separator !== SPACE || weekdayLength > 3);
  return readYearAndTime(scan) && setDay(scan, day, dayStart, dayEnd);
}

/** "Nov  6 08:49:37 1994" or "Nov 6, 1994 …", with the cursor after the month. */
export function readMonthFirst(scan: Scan): boolean {
  scan.take(DOT);
  scan.skipBlanks();
  const day = scan.number();
  const { start: dayStart, at: dayEnd } = scan;
  if (scan.length === 0 || scan.length > 2)
    return scan.failAt(dayStart, '$ is not a day', 'the day is missing');
  scan.take(COMMA);
  scan.skipBlanks();
  scan.format = 'rfc822';
  if (!readYearAndTime(scan)) return false;
  scan.hybrid = scan.format === 'rfc822';
  return setDay(scan, day, dayStart, dayEnd);
}

function takeSeparator(scan: Scan): number {
  const byte = scan.peek();
  const marked = byte === DASH || byte === SLASH || byte === DOT || byte === COMMA;
  if (marked) scan.at++;
  scan.skipBlanks();
  return marked ? byte : SPACE;
}

function readMonthName(scan: Scan): boolean {
  scan.month = readName(scan);
  return (
    (scan.month > 0 && scan.month < FIRST_WEEKDAY) ||
    scan.failAt(scan.start, '$ is not a month', 'the month is missing')
  );
}

function readYearAndTime(scan: Scan): boolean {
  const year = scan.number();
  const digits = scan.length;
  if (digits <= 2 && scan.peek() === COLON) return readTimeThenYear(scan);
  if (!setYear(scan, year)) return false;
  const afterYear = scan.at;
  if (!scan.take(COLON)) scan.take(COMMA);
  const next = scan.skipBlanks();
  if (scan.embedded ? startsClock(scan) : !isLineEnd(next)) return readClock(scan) && readZone(scan);
  // A short year with nothing after it is more likely a line that was cut short.
  if (digits < 4) return scan.fail('the time is missing', scan.at, scan.at);
  scan.at = afterYear;
  scan.hybrid = true;
  return true;
}

/** asctime, with a zone before the year as `date` prints it, or after it as git does. */
function readTimeThenYear(scan: Scan): boolean {
  scan.at = scan.start;
  scan.format = 'asctime';
  if (!readClock(scan) || !readZone(scan)) return false;
  scan.skipBlanks();
  const year = scan.number();
  if (scan.length === 3 || (scan.length === 2 && (scan.embedded || scan.weekday === ABSENT))) {
    return scan.fail('$ is not a year of four digits');
  }
  return setYear(scan, year) && (scan.zoneEnd > 0 || readZone(scan));
}

export function startsClock(scan: Scan): boolean {
  const colon = isDigit(scan.peek(1)) ? 2 : 1;
  return isDigit(scan.peek()) && scan.peek(colon) === COLON && isDigit(scan.peek(colon + 1));
}
