// Turns a failed scan into an error that points at the field.
import { PalmError } from '../../error.ts';
import { escapeControls } from '../../text/escape.ts';
import { NOT_A_DATE } from './any-text.ts';
import { isLineEnd, LF, type Scan } from './scan.ts';

const LONGEST_QUOTE = 76;
const KNOWN_FORMS = 'Write it as 1994-11-06T08:49:37Z or as in mail, or name a format with --from.';

function shorten(text: string): string {
  return escapeControls(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** `start` is where the line begins. With `pointer`, the hint repeats it with a mark under the field. */
export function faultError(scan: Scan, start: number, pointer: boolean): PalmError {
  let end = start;
  while (!isLineEnd(scan.bytes[end] ?? LF)) end++;
  const line = shorten(scan.text(start, end).trim());
  if (scan.fault === NOT_A_DATE)
    return new PalmError('bad-date', `"${line}" is ${NOT_A_DATE}`, { hint: KNOWN_FORMS });
  const field = shorten(scan.text(scan.faultStart, scan.faultEnd));
  const problem = scan.fault.replace('$', () => (/^[+-]?\d+$|^".*"$/.test(field) ? field : `"${field}"`));
  const column = escapeControls(scan.text(start, scan.faultStart)).length;
  const marked = pointer && field !== '' && field !== line && column < LONGEST_QUOTE;
  const code = scan.faultIsRange ? 'out-of-range' : scan.fault.startsWith('zone ') ? 'bad-zone' : 'bad-date';
  return new PalmError(code, marked || field === line ? problem : `"${line}": ${problem}`, {
    hint: marked ? `${line}\n${' '.repeat(column)}${'^'.repeat(field.length)}` : null,
  });
}
