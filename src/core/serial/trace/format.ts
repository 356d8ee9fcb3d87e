// The trace file: a line for each event, such as `0.021 1 < "\r\nOK\r\n"`. Text is bytes, one to a character.
import { PalmError } from '../../error.ts';
import { HIDDEN, hideSecrets } from '../../text/secrets.ts';

const NAME = 'palm-trace';
const VERSION = 1;
export const TRACE_HEADER = `${NAME} ${VERSION}`;

/** Stands in the text for a secret, up to the end of its line. No byte has this value. */
export const SECRET = '\ufffd';

const KINDS = ['open', '>', '<', 'set', 'lost', 'close'] as const;

const SETTINGS = ['reset', 'init', 'charset'] as const;

export type TraceSettings = Readonly<Partial<Record<(typeof SETTINGS)[number], string>>>;

export interface TraceEvent {
  /** Milliseconds since the trace began. */
  readonly time: number;
  /** Counts the openings of a port, from 1. */
  readonly link: number;
  readonly kind: (typeof KINDS)[number];
  readonly text: string;
}

export interface NumberedEvent extends TraceEvent {
  readonly lineNumber: number;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '\r': '\\r',
  '\n': '\\n',
  '\\': '\\\\',
  [SECRET]: HIDDEN,
};
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));

/** Quotes inside are left alone, since AT commands are full of them: the last one on the line closes. */
export function quoteBytes(text: string): string {
  const escape = (byte: string): string =>
    ESCAPES[byte] ?? `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/[^ -~]|\\|<(?=hidden>)/g, escape)}"`;
}

export function formatEvent({ time, link, kind, text }: TraceEvent): string {
  return `${(time / 1000).toFixed(3).padStart(8)} ${link} ${kind} ${quoteBytes(text)}\n`;
}

/** The settings that shaped the exchange are comments, which every reader of version 1 passes over. */
export function formatSettings(settings: TraceSettings): string {
  return SETTINGS.map((key) => (settings[key] ? `# ${key}=${hideSecrets(settings[key])}\n` : '')).join('');
}

export function parseSettings(content: string): TraceSettings {
  const found = content.matchAll(new RegExp(`^# (${SETTINGS.join('|')})=([ -~]+)$`, 'gm'));
  return Object.fromEntries([...found].map(([, key = '', value]) => [key, value]));
}

export function parseTrace(content: string): NumberedEvent[] {
  const [header = '', ...lines] = content.split(/\r\n|\r|\n/).map((line) => line.trim());
  const version = Number(new RegExp(`^${NAME} (\\d+)$`).exec(header)?.[1]);
  if (!version) throw new PalmError('bad-file', `not a trace: the first line must be "${TRACE_HEADER}"`);
  if (version > VERSION) {
    throw new PalmError('newer-format', `${NAME} version ${version} is newer than this palm reads`);
  }
  return lines.flatMap((line, index) => (/^(#|$)/.test(line) ? [] : parseEvent(line, index + 2)));
}

function parseEvent(line: string, lineNumber: number): NumberedEvent {
  const [, seconds, link, word, quoted = ''] =
    /^(\d+(?:\.\d+)?)\s+(\d+)\s+(\S+)\s+"([ -~]*)"$/.exec(line) ?? [];
  const kind = KINDS.find((known) => known === word);
  if (!kind)
    throw new PalmError('bad-file', `line ${lineNumber} is not an event of a trace, or is cut short`);
  const text = quoted.replace(/\\x[\da-fA-F]{2}|\\.?|<hidden>/g, (escape) => {
    const byte = escape.length === 4 ? String.fromCharCode(parseInt(escape.slice(2), 16)) : UNESCAPES[escape];
    if (byte === undefined) throw new PalmError('bad-file', `line ${lineNumber} has an unknown escape`);
    return byte;
  });
  return { time: Number(seconds) * 1000, link: Number(link), kind, text, lineNumber };
}
