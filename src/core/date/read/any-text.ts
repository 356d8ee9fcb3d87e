// Tells the forms of text apart by how they begin.
import { readCount } from './count.ts';
import { FIRST_WEEKDAY, readName } from './fields.ts';
import { readDayFirst, readMonthFirst } from './named-date.ts';
import { continuesAtClock, readAtClock, readIso } from './numeric-date.ts';
import { AT_SIGN, COMMA, DASH, DOT, isDigit, isLetter, QUOTE, SLASH, SPACE, type Scan } from './scan.ts';

export const NOT_A_DATE = 'not a date in a known form';

/** With `bareIso`, seven or eight digits alone are a basic ISO date and not just a number. */
export function readAnyText(scan: Scan, bareIso: boolean): boolean {
  const start = scan.at;
  let first = scan.peek();
  let weekdayLength = 0;
  if (isLetter(first)) {
    // Among other words, "may" and "sat" are verbs.
    if (scan.embedded && first & 0x20) return false;
    let name = readName(scan);
    if (name >= FIRST_WEEKDAY) {
      scan.weekday = name - FIRST_WEEKDAY;
      scan.weekdayStart = start;
      weekdayLength = scan.length;
      if (!scan.take(COMMA)) {
        scan.take(DOT);
        if (scan.skipBlanks() === COMMA) scan.at++;
      }
      first = scan.skipBlanks();
      name = isDigit(first) ? 0 : readName(scan);
    }
    if (name > 0 && name < FIRST_WEEKDAY) {
      scan.month = name;
      return readMonthFirst(scan);
    }
    if (weekdayLength === 0) return failOnFirstWord(scan, start);
    if (!isDigit(first)) return scan.failAt(scan.start, '$ is not a day or a month', 'the day is missing');
  }
  if (!isDigit(first)) return readMarked(scan, bareIso);

  const number = scan.number();
  if (scan.length <= 2 && (weekdayLength > 0 || namesMonthNext(scan)))
    return readDayFirst(scan, number, weekdayLength);
  const atClock = continuesAtClock(scan);
  if (!atClock && !continuesIso(scan, bareIso)) return scan.fail(NOT_A_DATE, start, start);
  scan.at = scan.start;
  return atClock ? readAtClock(scan) : readIso(scan);
}

function failOnFirstWord(scan: Scan, start: number): false {
  const looksLikeWeekday = scan.peek() === COMMA && isDigit(scan.peek(2));
  return looksLikeWeekday ? scan.fail('$ is not a weekday') : scan.fail(NOT_A_DATE, start, start);
}

/** "@784111777", or a date in quotes as modems and JSON give it. */
function readMarked(scan: Scan, bareIso: boolean): boolean {
  const start = scan.at;
  if (scan.take(AT_SIGN)) return readCount(scan, 'unix');
  if (scan.peek(1) === QUOTE || !scan.take(QUOTE)) return scan.fail(NOT_A_DATE, start, start);
  return (
    readAnyText(scan, bareIso) &&
    (scan.take(QUOTE) || scan.failAt(scan.at, '$ is left over', 'the closing quote is missing'))
  );
}

function namesMonthNext(scan: Scan): boolean {
  const next = scan.peek();
  const { at } = scan;
  if (next === DASH || next === SLASH || next === DOT || next === SPACE) scan.at++;
  const named = isLetter(scan.skipBlanks()) && isLetter(scan.peek(2));
  scan.at = at;
  return named;
}

function continuesIso(scan: Scan, bareIso: boolean): boolean {
  const next = scan.peek();
  if (scan.length === 4) return next === DASH || next === SLASH || (next | 0x20) === 0x77;
  return (scan.length === 7 || scan.length === 8) && ((next | 0x20) === 0x74 || (bareIso && !scan.embedded));
}
