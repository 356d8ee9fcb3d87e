// Everything a command prints: results to stdout, for people or as JSON, and the rest to stderr.
import type { PalmError } from '../core/error.ts';
import { escapeBlock, escapeControls, safeJson } from '../core/text/escape.ts';
import { isTerminal, STDERR, STDOUT, writeAll } from './stdio.ts';
import { loadStyle, type Style } from './style.ts';
import type { TableColumn } from './table.ts';

export type Cell = string | number | boolean | null | undefined;

export interface Column<T> extends TableColumn {
  readonly value: (row: T) => Cell;
}

export interface OutputMode {
  readonly json: boolean;
  readonly quiet: boolean;
}

interface Stream {
  readonly isTerminal: boolean;
  readonly style: Style;
}

export async function openOutput(mode: OutputMode): Promise<Output> {
  const open = async (descriptor: number): Promise<Stream> => {
    const terminal = isTerminal(descriptor);
    return { isTerminal: terminal, style: await loadStyle(terminal) };
  };
  return new Output(mode, await open(STDOUT), await open(STDERR));
}

export class Output {
  readonly json: boolean;
  readonly quiet: boolean;
  /** Whether stdout is a terminal. */
  readonly isTerminal: boolean;
  /** Colours for stdout. Text that carries them goes through `write`, since the other methods escape it. */
  readonly style: Style;
  /** Called when the reader of stdout has gone. Later output is dropped. */
  onClosed: (() => void) | null = null;
  /** Called before anything is printed, for the spinner to step aside. */
  beforeWrite: (() => void) | null = null;
  /** Takes what would be written to stderr. */
  divertErrors: ((text: string) => void) | null = null;
  private closed = false;
  private virtual = false;

  constructor(
    mode: OutputMode,
    stdout: Stream,
    private readonly stderr: Stream,
  ) {
    this.json = mode.json;
    this.quiet = mode.quiet;
    this.isTerminal = stdout.isTerminal;
    this.style = stdout.style;
  }

  get showsProgress(): boolean {
    return this.stderr.isTerminal && !this.quiet && process.env.TERM !== 'dumb';
  }

  get width(): number {
    return (this.isTerminal && process.stdout.columns) || 80;
  }

  /** Makes what people read say that the phone is the virtual one. */
  markVirtual(): void {
    if (!this.virtual && !this.json) this.note('Using the virtual phone: nothing reaches a real network.');
    this.virtual = true;
  }

  /** Bytes or text exactly as given. */
  write(content: string | Uint8Array): void {
    if (this.closed) return;
    if (this.isTerminal) this.beforeWrite?.();
    this.closed = !writeAll(STDOUT, content);
    if (this.closed) this.onClosed?.();
  }

  /** One or more lines for people, with control characters escaped. */
  text(text: string): void {
    this.write(`${escapeBlock(text)}\n`);
  }

  /** The command's one result: the value as JSON, or else the text. */
  result(value: unknown, text: string | (() => void)): void {
    if (this.json) this.write(`${safeJson(value, this.isTerminal ? 2 : undefined)}\n`);
    else if (typeof text === 'string') this.text(text);
    else text();
  }

  /** The result of an action, told to people in one sentence. */
  done(value: unknown, sentence: string): void {
    this.result(value, escapeControls(sentence) + (this.virtual ? ' (virtual phone)' : ''));
  }

  /** One item of a stream: a line of JSON, or else the text. */
  item(value: unknown, text: string): void {
    if (this.json) this.write(`${safeJson(value)}\n`);
    else this.text(text);
  }

  /** A listing: a JSON array, a table on a terminal, tab-separated lines in a pipe. */
  async list<T>(
    rows: readonly T[],
    columns: readonly Column<T>[],
    whenEmpty = 'Nothing to list.',
  ): Promise<void> {
    if (this.json) return this.result(rows, '');
    if (rows.length === 0) return this.note(whenEmpty);
    const cells = rows.map((row) => columns.map(({ value }) => this.cell(value(row))));
    if (!this.isTerminal) return this.write(cells.map((row) => `${row.join('\t')}\n`).join(''));
    const { renderTable } = await import('./table.ts');
    this.write(renderTable(columns, cells, this.width, this.style));
  }

  /** One object: as JSON, or else a label and a value on each line. */
  record(value: unknown, fields: readonly (readonly [label: string, value: Cell])[]): void {
    const width = Math.max(...fields.map(([label]) => label.length)) + 2;
    const lead = (label: string): string =>
      this.isTerminal ? this.style.bold(label.padEnd(width)) : `${label}\t`;
    const lines = fields.map(([label, cell]) => `${lead(escapeControls(label))}${this.cell(cell)}\n`);
    this.result(value, () => this.write(lines.join('')));
  }

  /** An aside for a person at a terminal. Cron and pipes never see it. */
  note(text: string): void {
    if (this.stderr.isTerminal && !this.quiet) this.writeError(this.stderr.style.dim(escapeBlock(text)));
  }

  warn(text: string): void {
    if (this.quiet) return;
    if (this.json) this.writeError(safeJson({ warning: { message: text } }));
    else this.writeError(`${this.stderr.style.yellow('palm: warning:')} ${escapeBlock(text)}`);
  }

  /** What a handler printed. It goes to stderr, so that it never mixes with the results. */
  relay(app: string, text: string): void {
    if (text.trim() === '') return;
    const lines = text.trimEnd();
    this.writeError(this.json ? safeJson({ handler: { app, output: lines } }) : escapeBlock(lines));
  }

  /** Reports an error without ending the command. */
  error(error: PalmError): void {
    if (this.json) return this.writeError(safeJson({ error }));
    const { red, dim } = this.stderr.style;
    const names = error.device ? ` (${[error.device, error.palm].filter(Boolean).join(', ')})` : '';
    this.writeError(`${red('palm:')} ${escapeBlock(error.message)}${names && dim(escapeControls(names))}`);
    if (error.hint) this.writeError(dim(escapeBlock(error.hint).replace(/^/gm, '  ')));
  }

  private cell(value: Cell): string {
    if (value === null || value === undefined) return this.isTerminal ? '-' : '';
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    return escapeControls(String(value));
  }

  private writeError(line: string): void {
    this.beforeWrite?.();
    if (this.divertErrors) this.divertErrors(`${line}\n`);
    else writeAll(STDERR, `${line}\n`);
  }
}
