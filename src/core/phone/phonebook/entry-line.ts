// One +CPBR line: its fields, and whether it looks as if it had lost bytes on the way.
import { parseFields, type Fields } from '../../at/fields.ts';

const NAME = 3;
const NAME_TO_LAST_QUOTE = /^((?:[^,]*,){3}\s*")(.*)("[^"]*)$/s;

/** A name such as `"B", Li`, sent with no escapes, would end at its comma and leave a stray quote behind. */
export function parseEntryLine(line: string): Fields {
  const row = parseFields(line);
  const later = Array.from({ length: row.length - NAME - 1 }, (_, at) => NAME + 1 + at);
  if (later.some((at) => row.isQuoted(at)) || !later.some((at) => row.text(at)?.includes('"'))) return row;
  const escaped = (_: string, head: string, name: string, tail: string): string =>
    head + name.replaceAll('"', '\\22') + tail;
  return parseFields(line.replace(NAME_TO_LAST_QUOTE, escaped));
}

function hasOddQuotes(line: string): boolean {
  return line.split('"').length % 2 === 0;
}

export function endsInsideString(line: string): boolean {
  return hasOddQuotes(line) && /,\s*"[^"]*$/.test(line);
}

/** Some sound lines look so too, which only a second reading can tell. */
export function looksDamaged(line: string, row: Fields): boolean {
  const name = row.text(NAME) ?? '';
  const isBrokenHex = /^[\dA-F]{5,}$/i.test(name) && name.length % 4 !== 0;
  return row.length <= NAME || isBrokenHex || hasOddQuotes(line) || /[\r\n]/.test(line);
}
