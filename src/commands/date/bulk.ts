// `palm date -f`: streams a file through a converter.
import type { Context } from '../../cli/context.ts';
import type { Output } from '../../cli/output.ts';
import { refuseTogether } from '../../cli/values.ts';
import type { Bulk, FailureHandler } from '../../core/date/bulk/bulk.ts';
import { TextConverter } from '../../core/date/bulk/in-text.ts';
import { LineConverter } from '../../core/date/bulk/lines.ts';
import { WideTextFilter } from '../../core/date/bulk/wide-text.ts';
import { dateJson } from '../../core/date/date-json.ts';
import type { Format } from '../../core/date/formats.ts';
import type { Writer } from '../../core/date/write/sink.ts';
import { PalmError } from '../../core/error.ts';
import { escapeControls, safeJson } from '../../core/text/escape.ts';
import { count } from '../../core/text/words.ts';
import { arrivingChunks } from './read-file.ts';
import type { Settings } from './settings.ts';

interface BulkOptions {
  readonly inText: boolean;
  readonly from: readonly Format[] | undefined;
}

const TOO_SHORT_TO_FIND: readonly Format[] = ['days', 'packed', 'tfHours24h'];

export function convertFile(
  { out }: Context,
  settings: Settings,
  file: string,
  { inText, from }: BulkOptions,
): void {
  refuseTogether({ '--in-text': inText, '--json': out.json });
  const vague = inText && from?.find((format) => TOO_SHORT_TO_FIND.includes(format));
  if (vague) throw new PalmError('usage', `--in-text cannot tell ${vague} from other numbers`);

  const conversion = settings.conversion(out.json);
  const asked = settings.askedWriter;
  const write: Writer = out.json
    ? (sink, moment) => sink.text(JSON.stringify(dateJson(moment, conversion.reader.input, asked)))
    : settings.writer;

  const wide = new WideTextFilter();
  const flush = (): void => {
    const bytes = converter.sink.take();
    if (!inText) out.write(bytes);
    else out.write(out.isTerminal ? harmless(bytes) : wide.encode(bytes));
  };
  // Stack traces would take most of the time in a file of bad lines.
  if (!process.env.PALM_DEBUG) Error.stackTraceLimit = 0;
  let failures = 0;
  const report = errorReporter(out);
  const onFailure: FailureHandler = (cause, line) => {
    failures++;
    // On a terminal the message should stand where the line would.
    if (out.isTerminal) flush();
    const error = cause.within(`line ${line}`);
    report(error);
    if (out.json) converter.sink.text(safeJson({ error, line }));
  };
  const converter: Bulk = new (inText ? TextConverter : LineConverter)(conversion, write, onFailure);

  let closed = false;
  out.onClosed = () => (closed = true);
  for (const chunk of arrivingChunks(file)) {
    converter.push(wide.decode(chunk));
    flush();
    if (closed) break;
  }
  if (!closed) {
    converter.push(wide.end());
    converter.end();
    flush();
    if (wide.cutShort) throw new PalmError('partial', 'the input is cut short inside a character');
  }
  if (failures === 0) return;
  const what =
    converter instanceof LineConverter
      ? `${failures} of ${count(converter.lineCount, 'line')}`
      : count(failures, 'date');
  throw new PalmError('partial', `${what} could not be converted`);
}

/** Gives each hint once, however many lines it applies to. */
function errorReporter(out: Output): (error: PalmError) => void {
  const hinted = new Set<string | null>();
  return (error) => {
    const repeated = error.hint !== null && !out.json && hinted.has(error.hint);
    hinted.add(error.hint);
    out.error(repeated ? new PalmError(error.code, error.message) : error);
  };
}

/** For a terminal: tabs and line breaks stay, and other control characters are shown escaped. */
function harmless(bytes: Buffer): string {
  return bytes
    .toString()
    .replace(/\r(?=\n)/g, '')
    .replace(/[^\t\n]+/g, escapeControls);
}
