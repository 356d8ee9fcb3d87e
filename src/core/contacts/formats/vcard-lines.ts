// The content lines of vCard 2.1, 3.0 (RFC 2426) and 4.0 (RFC 6350): folding, parameters and escapes.

export interface ContentLine {
  /** The line of the file on which it begins. */
  readonly line: number;
  /** In upper case, without its group. Null where the line is not a property. */
  readonly name: string | null;
  /** In upper case, each led by a semicolon. */
  readonly parameters: string;
  readonly value: string;
}

interface Head extends Pick<ContentLine, 'name' | 'parameters'> {
  readonly length: number;
}

const HEAD = /^\s*(?:[\w-]+\.)*([\w-]+)\s*(;(?:[^":]|"[^"]*")*)?:/;
/** Past this a line is not a property, and the search for its colon gives up. */
const LONGEST_HEAD = 2000;
const LONGEST_LINE = 75;

export function isQuotedPrintable(parameters: string): boolean {
  return parameters.includes('QUOTED-PRINTABLE');
}

export function* contentLines(text: string): Generator<ContentLine> {
  const lines = text.split(/\r{0,2}\n|\r/);
  // A file has few different heads, so each is parsed once.
  const heads = new Map<string, Head>();
  for (let at = 0; at < lines.length;) {
    const line = at + 1;
    let whole = lines[at++] ?? '';
    if (whole.trim() === '' || whole === '\x1a') continue;
    const softBreaks = /^[^:]{0,200}QUOTED-PRINTABLE/i.test(whole);
    let last = whole;
    whole = '';
    for (let next = lines[at]; next !== undefined; next = lines[++at]) {
      if (softBreaks && last.endsWith('=') && !/^END:VCARD/i.test(next))
        [whole, last] = [whole + last.slice(0, -1), next];
      else if (next[0] === ' ' || next[0] === '\t') [whole, last] = [whole + last, next.slice(1)];
      else break;
    }
    whole += last;
    const start = whole.slice(0, whole.indexOf(':') + 1);
    const head = heads.get(start) ?? parseHead(whole);
    if (head.length === start.length) heads.set(start, head);
    yield { line, name: head.name, parameters: head.parameters, value: whole.slice(head.length) };
  }
}

function parseHead(line: string): Head {
  const [whole = '', name, parameters = ''] = HEAD.exec(line.slice(0, LONGEST_HEAD)) ?? [];
  return { name: name?.toUpperCase() ?? null, parameters: parameters.toUpperCase(), length: whole.length };
}

/** RFC 2045, 6.7. Gives bytes, one to a character; `raw` says that the value is such bytes already. */
export function fromQuotedPrintable(value: string, raw: boolean): string {
  const bytes = raw ? value : Buffer.from(value).toString('latin1');
  return bytes.replace(/=([\dA-F]{2})|=$/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : '',
  );
}

export function unescapeText(value: string): string {
  if (!value.includes('\\')) return value;
  return value.replace(/\\([\\,;:nN"])/g, (_, escaped: string) => (/n/i.test(escaped) ? '\n' : escaped));
}

/** The parts of a structured value such as N, unescaped. */
export function splitComponents(value: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { 0: token, index } of value.matchAll(/\\.|;/gs)) {
    if (token !== ';') continue;
    parts.push(value.slice(start, index));
    start = index + 1;
  }
  return [...parts, value.slice(start)].map(unescapeText);
}

export function escapeText(text: string): string {
  return text.replace(/[\\,;]/g, '\\$&').replaceAll('\n', '\\n');
}

/** A line of at most 75 bytes, continued on others, never inside a character. */
export function foldLine(line: string): string {
  if (line.length * 3 <= LONGEST_LINE || Buffer.byteLength(line) <= LONGEST_LINE) return line;
  let folded = '';
  let used = 0;
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (used + size > LONGEST_LINE) [folded, used] = [`${folded}\r\n `, 1];
    folded += character;
    used += size;
  }
  return folded;
}
