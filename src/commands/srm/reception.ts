// What `recv` and `send` share: when a reception ends, and how its bytes are shown.
import fs from 'node:fs';
import { option, type Values } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { isStdout } from '../../cli/files.ts';
import { connectionOf } from '../../cli/profile.ts';
import { integer, refuseTogether, timeLimit } from '../../cli/values.ts';
import { localIso } from '../../core/date/iso.ts';
import { describeSystemError, PalmError } from '../../core/error.ts';
import type { Ending } from '../../core/serial/receive.ts';
import { HexDump, parseEscapes } from '../../core/text/bytes.ts';
import { escapeControls } from '../../core/text/escape.ts';
import { toHex } from '../../core/text/ucs2.ts';

const DEFAULT_TIMEOUT = 60_000;
/** Past this, JSON goes on in a further object, which keeps the memory flat. */
const LARGEST_OBJECT = 1024 * 1024;

export const ENDING_OPTIONS = {
  count: option('-c, --count <n>', 'receive this many bytes', { parse: integer(1) }),
  until: option('--until <text>', 'receive up to and including this text, which may have escapes', {
    parse: marker,
  }),
  match: option('--match <regex>', 'receive until this regular expression matches', { parse: expression }),
  duration: option('--for <duration>', 'receive for this long at most', { parse: timeLimit }),
  idle: option('--idle <duration>', 'receive until the line has been quiet for this long', {
    parse: timeLimit,
  }),
};

export interface Sink {
  readonly write: (bytes: Buffer) => void;
  end(): void;
}

function marker(text: string): Buffer {
  if (text === '') throw new PalmError('usage', 'the text is empty');
  return parseEscapes(text);
}

function expression(text: string): RegExp {
  try {
    return new RegExp(Buffer.from(text).toString('latin1'), 'm');
  } catch (error) {
    throw new PalmError('usage', describeSystemError(error));
  }
}

/** Null when nothing says when to stop. A listener waits for its goal without a limit of palm's own. */
export function endingOf(
  context: Context,
  values: Values<typeof ENDING_OPTIONS>,
  isListener = false,
): Ending | null {
  const { count, until, match, duration, idle } = values;
  refuseTogether({ '--until': until, '--match': match });
  const pattern = until ?? match;
  if (count === undefined && pattern === undefined) return (duration ?? idle) ? { duration, idle } : null;
  const hasLimit = isListener || duration !== undefined;
  const timeout = hasLimit ? context.globals.timeout : (connectionOf(context).timeout ?? DEFAULT_TIMEOUT);
  return { count, pattern, duration, idle, timeout };
}

/** Text for a terminal in which the far end can move the cursor only as a teletype would. */
export function harmlessText(): (bytes: Buffer) => string {
  const decoder = new TextDecoder();
  return (bytes) => decoder.decode(bytes, { stream: true }).replace(/[^\r\n\t\b]+/g, escapeControls);
}

export interface SinkOptions {
  readonly dump: boolean;
  readonly file?: string;
  /** JSON is printed as the bytes come, not at the end. */
  readonly isEndless?: boolean;
  /** Further keys for each JSON object. */
  readonly extra?: () => object;
}

export function sinkOf(context: Context, options: SinkOptions): Sink {
  const { out } = context;
  const { dump, file } = options;
  if (isStdout(file) && out.json) return jsonSink(context, options);
  const print = isStdout(file) ? (content: string | Buffer): void => out.write(content) : fileWriter(file);
  if (dump) {
    const rows = new HexDump();
    // On a terminal, a row that stays short is shown once the line pauses.
    const pause =
      out.isTerminal && isStdout(file) ? setTimeout(() => print(rows.flush()), 200).unref() : null;
    const write = (bytes: Buffer): void => {
      print(rows.push(bytes));
      pause?.refresh();
    };
    return { write, end: () => print(rows.flush()) };
  }
  if (!out.isTerminal || !isStdout(file)) return { write: print, end: () => print('') };
  const harmless = harmlessText();
  let last = '\n';
  const write = (bytes: Buffer): void => {
    const text = harmless(bytes);
    last = text.at(-1) ?? last;
    print(text);
  };
  return { write, end: () => print(last === '\n' ? '' : '\n') };
}

function jsonSink({ out }: Context, { isEndless, extra }: SinkOptions): Sink {
  const decoder = new TextDecoder();
  const held: Buffer[] = [];
  let [offset, size] = [0, 0];
  const print = (stream: boolean): void => {
    const bytes = Buffer.concat(held.splice(0));
    const [hex, text] = [toHex(bytes), decoder.decode(bytes, { stream })];
    out.item({ ...extra?.(), time: localIso(), offset, bytes: size, hex, text }, '');
    [offset, size] = [offset + size, 0];
  };
  return {
    write(bytes) {
      held.push(bytes);
      size += bytes.length;
      if (size >= (isEndless ? 1 : LARGEST_OBJECT)) print(true);
    },
    end: () => void ((size > 0 || (offset === 0 && !isEndless)) && print(false)),
  };
}

/** The file is replaced only when the first bytes come, so a port that fails to open costs nothing. */
function fileWriter(file: string): (content: string | Buffer) => void {
  const orFail = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw new PalmError('write-failed', `cannot write ${file}: ${describeSystemError(error)}`);
    }
  };
  const descriptor = orFail(() => fs.openSync(file, 'a', 0o600));
  let isFresh = !fs.fstatSync(descriptor).isFile();
  return (content) =>
    orFail(() => {
      if (!isFresh) fs.ftruncateSync(descriptor);
      isFresh = true;
      fs.writeFileSync(descriptor, content);
    });
}
