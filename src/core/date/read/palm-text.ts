// Reads Palm's date and time formats, by the same patterns that write them.
import { isTimeFormat, PALM_FORMATS, type PalmFormat } from '../formats.ts';
import { ENGLISH, type NameForms, type Names } from '../names.ts';
import { readClock, setDay, setHalfDayHour, setHour, setMinute, setMonth, setYear } from './fields.ts';
import { startsClock } from './named-date.ts';
import { COLON, COMMA, isDigit, isLineEnd, type Grammar, type Scan } from './scan.ts';
import { readZone } from './zone-field.ts';

const LONGEST_NAME = 64;

/** A date may be led by its weekday and followed by a time, in one of `times` or with colons. */
export function palmGrammar(format: PalmFormat, names: Names, times: readonly PalmFormat[]): Grammar {
  const readFields = patternGrammar(format, names);
  if (isTimeFormat(format)) {
    return (scan) => {
      scan.kind = 'time';
      scan.format = format;
      return readFields(scan) && readZone(scan);
    };
  }
  const readWeekday = nameReader([names.weekdays, ENGLISH.weekdays]);
  const timeGrammars = times.map((time) => patternGrammar(time, names));
  return (scan) => {
    const start = scan.at;
    scan.format = format;
    const weekday = readWeekday(scan);
    if (weekday >= 0) {
      scan.take(COMMA);
      scan.skipBlanks();
    }
    if (weekday >= 0 && readFields(scan)) {
      scan.weekday = weekday;
      scan.weekdayStart = start;
    } else {
      // Spanish has "mar" for both Tuesday and March.
      const { fault, faultStart, faultEnd } = scan;
      scan.at = start;
      if (!readFields(scan)) return weekday >= 0 && scan.fail(fault, faultStart, faultEnd);
    }
    return readTimeAfterDate(scan, timeGrammars);
  };
}

function readTimeAfterDate(scan: Scan, grammars: readonly Grammar[]): boolean {
  const afterDate = scan.at;
  scan.take(COMMA);
  const next = scan.skipBlanks();
  const start = scan.at;
  for (const grammar of grammars) {
    if (grammar(scan) && scan.peek() !== COLON) return readZone(scan);
    scan.at = start;
    scan.hour = scan.minute = 0;
  }
  if (scan.embedded ? startsClock(scan) : !isLineEnd(next)) return readClock(scan) && readZone(scan);
  scan.at = afterDate;
  return true;
}

function patternGrammar(format: PalmFormat, names: Names): Grammar {
  const parts = PALM_FORMATS[format].match(/%-?.|./g)?.map((part) => part.replace('%-', '%')) ?? [];
  const readMonth = nameReader([names.months, names.monthsAlone, ENGLISH.months]);
  const mismatch = `not in the format ${format}`;
  return (scan) => {
    // The day waits for its month and year, and the hour for its am or pm.
    let held = 0;
    let heldStart = 0;
    let heldEnd = 0;
    for (const part of parts) {
      if (part === ' ') {
        scan.skipBlanks();
      } else if (part.length === 1) {
        if (!scan.take(part.charCodeAt(0))) return scan.fail(mismatch, scan.at);
      } else if (part === '%b') {
        scan.month = readMonth(scan) + 1;
        if (scan.month === 0) return scan.failAt(scan.at, '$ is not a month', 'the month is missing');
      } else if (part === '%P') {
        const afternoon = scan.takeLetter('p');
        if (!(afternoon || scan.takeLetter('a')) || !scan.takeLetter('m'))
          return scan.fail('am or pm is missing', scan.at);
        return setHalfDayHour(scan, held, afternoon, heldStart, heldEnd);
      } else {
        const number = scan.number();
        if (scan.length === 0) return scan.fail(mismatch);
        if (part === '%m' && !setMonth(scan, number)) return false;
        if (part === '%M' && !setMinute(scan, number)) return false;
        if (/y/i.test(part) && !(scan.length === 3 ? scan.fail('$ is not a year') : setYear(scan, number)))
          return false;
        if ('%d%H%I'.includes(part)) [held, heldStart, heldEnd] = [number, scan.start, scan.at];
      }
    }
    return (isTimeFormat(format) ? setHour : setDay)(scan, held, heldStart, heldEnd);
  };
}

/** Reads the longest name that fits, in any case, and gives its index or -1. */
function nameReader(languages: readonly NameForms[]): (scan: Scan) => number {
  const candidates = languages
    .flatMap(({ long, short }) => [long, short, short.map((name) => name.replace(/\.$/, ''))])
    .flatMap((list) => list.map((name, index) => ({ name: name.toLowerCase(), index })))
    .sort((a, b) => b.name.length - a.name.length);
  const numbered = candidates.some(({ name }) => /^\d/.test(name));
  return (scan) => {
    if (!numbered && isDigit(scan.peek())) return -1;
    const text = scan.text(scan.at, scan.at + LONGEST_NAME);
    const lower = text.toLowerCase();
    const found = candidates.find(({ name }) => lower.startsWith(name));
    if (found) scan.at += Buffer.byteLength(text.slice(0, found.name.length));
    return found?.index ?? -1;
  };
}
