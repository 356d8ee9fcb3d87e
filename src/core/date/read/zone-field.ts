// The zone inside a date: "+0100", "-05:00", "EST", "GMT+0100", "Europe/Berlin".
import { HOUR, MINUTE } from '../calendar.ts';
import { ABBREVIATIONS, AMBIGUOUS_ABBREVIATIONS } from '../zone/abbreviations.ts';
import {
  ABSENT,
  CLOSE,
  COLON,
  DASH,
  isDigit,
  isLetter,
  OPEN,
  PLUS,
  SLASH,
  SPACE,
  wordKey,
  type Scan,
} from './scan.ts';

const OFFSETS = new Map([
  ...[...ABBREVIATIONS].map(([name, offset]) => [wordKey(name), offset] as const),
  ...AMBIGUOUS_ABBREVIATIONS.map((name) => [wordKey(name), ABSENT] as const),
]);
const UNDERSCORE = 0x5f;
const AREA = /^(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)$/;

/** Reads a zone if one follows. A name that is not a plain abbreviation is left for the reader to look up. */
export function readZone(scan: Scan): boolean {
  const before = scan.at;
  const first = scan.skipBlanks();
  const start = scan.at;
  if (first === PLUS || first === DASH) {
    if (scan.embedded && !looksLikeOffset(scan, start > before)) scan.at = start;
    else if (!readOffset(scan)) return false;
  } else if (isLetter(first) && !readZoneName(scan, start > before)) {
    return false;
  }
  if (scan.at === start) {
    scan.at = before;
    return true;
  }
  scan.zoneStart = start;
  scan.zoneEnd = scan.at;
  if (scan.offset !== ABSENT && !isLetter(first)) skipAbbreviation(scan);
  return true;
}

/** Among other words, "10:00 -5" and "10:00 - done" have no offset. */
function looksLikeOffset(scan: Scan, spaced: boolean): boolean {
  let digits = 0;
  while (isDigit(scan.peek(digits + 1))) digits++;
  return digits === 4 || (digits === 2 && (!spaced || scan.peek(3) === COLON || scan.format === 'asctime'));
}

function readOffset(scan: Scan): boolean {
  const start = scan.at;
  const west = scan.peek() === DASH;
  scan.at++;
  let hours = scan.number();
  let minutes = 0;
  let seconds = 0;
  // Three digits are as likely a line that was cut short as an hour of one digit.
  let wellFormed = scan.length === 4 || scan.length === 2 || scan.length === 1;
  if (scan.length === 4) {
    minutes = hours % 100;
    hours = (hours / 100) | 0;
  } else if (scan.peek() === COLON && isDigit(scan.peek(1))) {
    scan.at++;
    minutes = scan.number();
    wellFormed &&= scan.length === 2;
    if (scan.peek() === COLON && isDigit(scan.peek(1)) && !scan.embedded) {
      scan.at++;
      seconds = scan.number();
      wellFormed &&= scan.length === 2;
    }
  } else if (scan.length === 1) {
    wellFormed = isLetter(scan.bytes[start - 1] ?? 0);
  }
  if (!wellFormed || hours > 23 || minutes > 59 || seconds > 59) {
    return scan.failAt(start, 'zone $ is not an offset from -2359 to +2359');
  }
  const size = hours * HOUR + minutes * MINUTE + seconds;
  scan.offset = west ? 0 - size : size;
  return true;
}

function readZoneName(scan: Scan, spaced: boolean): boolean {
  const offset = OFFSETS.get(scan.word());
  const { start, length } = scan;
  const next = scan.peek();
  if (offset === 0 && length > 1 && (next === PLUS || next === DASH) && isDigit(scan.peek(1)))
    return readOffset(scan);
  if (scan.embedded && !(next === SLASH && AREA.test(scan.text(start, scan.at)))) {
    const isZone = offset !== undefined && !isDigit(next) && (length === 1 ? !spaced : inCapitals(scan));
    if (isZone) scan.offset = offset;
    else scan.at = start;
  } else if (offset !== undefined && !continuesName(next)) {
    scan.offset = offset;
  } else {
    while (continuesName(scan.peek())) scan.at++;
  }
  return true;
}

function continuesName(byte: number): boolean {
  return (
    isLetter(byte) || isDigit(byte) || byte === SLASH || byte === UNDERSCORE || byte === PLUS || byte === DASH
  );
}

function inCapitals({ bytes, start, at }: Scan): boolean {
  for (let index = start; index < at; index++) if ((bytes[index] ?? 0) & 0x20) return false;
  return true;
}

/** A name after an offset, as in "-0500 (EST)" and Go's "+0100 CET". The offset is what counts. */
function skipAbbreviation(scan: Scan): void {
  const before = scan.at;
  if (!scan.take(SPACE)) return;
  const bracketed = scan.take(OPEN);
  const known = OFFSETS.has(scan.word()) && inCapitals(scan) && scan.length > 1;
  if (!known || (bracketed ? !scan.take(CLOSE) : isDigit(scan.peek()))) scan.at = before;
}
