// Tables as people and spreadsheets save them, and CSV that a spreadsheet will not run.
import { CsvError, parse, type Info, type Options } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { PalmError } from '../error.ts';

export { isSpreadsheetDamage } from './spreadsheet.ts';

export interface TableRow {
  /** The row as a spreadsheet numbers it, from 1. */
  readonly row: number;
  /** Unquoted cells are trimmed, and the protection that `writeTable` adds is taken off. */
  readonly cells: readonly string[];
}

export interface Table {
  readonly delimiter: string;
  /** The header's cells as `headerKey` gives them, or null when there is no header. */
  readonly header: readonly string[] | null;
  /** The rows below the header, without the blank ones and the header's repeats. */
  readonly rows: readonly TableRow[];
}

/** What the caller knows about its tables, by which the delimiter and the header are found. */
export interface TableShape {
  /** Whether a row, its cells given as `headerKey` makes them, is the header. */
  isHeader(keys: readonly string[]): boolean;
  /** Whether a row looks like data. The header is not looked for below the first one that does. */
  isData(cells: readonly string[]): boolean;
}

export interface CsvColumn<T> {
  readonly title: string;
  readonly value: (row: T) => string | number | boolean | null | undefined;
  /** The column holds numbers to dial, whose + stays bare unless the file is for Excel. */
  readonly dial?: boolean;
}

/** In order of preference: a comma is the likeliest to be part of the text. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 60;
const MOST_ROWS = 250_000;
const LENIENT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
};

// Apostrophes that are already there get one more, so that taking one off is always right.
const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;
const PLAIN_NUMBER = /^\+?[\d*#]+$/;

/** A header cell in lower case, with only its letters and digits: "Phone 1 - Value" is "phone1value". */
export function headerKey(cell: string): string {
  return cell
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Reads a table with any delimiter and line end. A title above the header is skipped. */
export function readTable(text: string, shape: TableShape): Table {
  // Excel's "sep=;" line names the delimiter, and is not a row. DOS ends a file with Ctrl-Z.
  const declared = /^"?sep=(.)"?(\r\n|\r|\n)/i.exec(text);
  const body = text.slice(declared?.[0].length ?? 0).replace(/\x1a$/, '');
  const delimiter = declared?.[1] ?? chooseDelimiter(body, shape);
  const rows = parseRows(body, { delimiter }, sampleRows(body, delimiter).at(-1)?.cells.length);
  refuseRunawayQuote(rows, body);
  const at = findHeader(rows, shape);
  const titles = rows[at]?.cells;
  if (!titles) return { delimiter, header: null, rows };
  const isRepeat = ({ cells }: TableRow): boolean => titles.every((title, column) => title === cells[column]);
  return {
    delimiter,
    header: titles.map(headerKey),
    rows: rows.slice(at + 1).filter((row) => !isRepeat(row)),
  };
}

/**
 * A stray quotation mark at the start of a cell takes in the rows down to the next one. The lenient parser then
 * keeps the opening mark in the cell, whereas a sound cell has each of its marks doubled in the file.
 */
function refuseRunawayQuote(rows: readonly TableRow[], text: string): void {
  let from = 0;
  const isRunaway = (cell: string): boolean => {
    if (!cell.startsWith('"') || !/[\r\n]/.test(cell)) return false;
    from = text.indexOf(cell.replaceAll('"', '""'), from);
    return from < 0;
  };
  const found = rows.find(({ cells }) => cells.some(isRunaway));
  if (!found) return;
  throw new PalmError('bad-file', `row ${found.row} opens a quotation mark that takes in the rows below it`, {
    hint: 'Close it or take it out. A quotation mark inside a quoted cell is written twice.',
  });
}

function findHeader(rows: readonly TableRow[], shape: TableShape): number {
  let found = -1;
  let width = 0;
  for (const [at, { cells }] of rows.slice(0, SAMPLE_ROWS).entries()) {
    if (shape.isData(cells)) break;
    // A title can pass for a header, so a fuller row beats it, and "Phone list, 2026" does not count.
    const filled = cells.filter(Boolean).length;
    if (filled <= width || (filled === 2 && cells.some((cell) => /^\d{4}\b/.test(cell)))) continue;
    if (shape.isHeader(cells.map(headerKey))) [found, width] = [at, filled];
  }
  return found;
}

function chooseDelimiter(text: string, shape: TableShape): string {
  const score = (delimiter: string): number => {
    const rows = sampleRows(text, delimiter);
    const split = rows.filter(({ cells }) => cells.length > 1);
    const headerWidth = rows[findHeader(rows, shape)]?.cells.length ?? 0;
    const data = split.filter(({ cells }) => shape.isData(cells));
    return (headerWidth > 1 ? SAMPLE_ROWS ** 2 * 2 : 0) + data.length * SAMPLE_ROWS + split.length;
  };
  const scores = DELIMITERS.map((delimiter) => (text.includes(delimiter) ? score(delimiter) : 0));
  const best = Math.max(...scores);
  return (best > 0 && DELIMITERS[scores.indexOf(best)]) || ',';
}

function sampleRows(text: string, delimiter: string): TableRow[] {
  return parseRows(text.slice(0, 65_536), { delimiter, to: SAMPLE_ROWS, skip_records_with_error: true });
}

/** csv-parse is slow on each row that is not as wide as the first, so a blank row 0 of the usual width leads. */
function parseRows(text: string, options: Options & { delimiter: string }, usualWidth = 1): TableRow[] {
  const { trim = true } = options;
  const rows: TableRow[] = [];
  const rowOf = (counts: Pick<Info, 'records' | 'empty_lines'>): number =>
    counts.records + counts.empty_lines;
  const keep = (cells: string[], counts: Info): null => {
    if (counts.records > MOST_ROWS + 2)
      throw new PalmError('too-large', `the table has more than ${MOST_ROWS} rows`);
    if (cells.every((cell) => cell.trim() === '')) return null;
    rows.push({ row: rowOf(counts) - 1, cells: cells.map((cell) => unprotect(trim ? cell : cell.trim())) });
    return null;
  };
  try {
    parse(`${options.delimiter.repeat(usualWidth - 1)}\r\n${text}`, {
      ...LENIENT,
      ...options,
      trim,
      on_record: keep,
    });
    return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A cell such as `"Bob" Smith` parses only with trimming off.
    if (trim && error.code !== 'CSV_QUOTE_NOT_CLOSED')
      return parseRows(text, { ...options, trim: false }, usualWidth);
    const row = rowOf({ records: Number(error.records), empty_lines: Number(error.empty_lines) });
    throw new PalmError('bad-file', `row ${row} opens a quotation mark that is never closed`, {
      hint: 'The file may be cut short. A quotation mark inside a quoted cell is written twice.',
    });
  }
}

function unprotect(cell: string): string {
  if (cell.startsWith("'")) return FORMULA.test(cell) ? cell.slice(1) : cell;
  return cell.startsWith('="') ? (/^="([^"]*)"$/.exec(cell)?.[1] ?? cell) : cell;
}

function protect(cell: string, dial: boolean, excel: boolean): string {
  if (dial && PLAIN_NUMBER.test(cell)) return excel ? `="${cell}"` : cell;
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

/**
 * RFC 4180 CSV with a header. Text that a spreadsheet would take for a formula is led by an apostrophe.
 * `excel` adds a byte-order mark, and writes numbers to dial as ="…" so that they keep every digit.
 */
export function writeTable<T>(
  rows: readonly T[],
  columns: readonly CsvColumn<T>[],
  { excel = false }: { readonly excel?: boolean } = {},
): string {
  const records = rows.map((row) =>
    columns.map(({ value, dial = false }) => {
      const cell = value(row) ?? '';
      return typeof cell === 'string' ? protect(cell, dial, excel) : String(cell);
    }),
  );
  return stringify([columns.map(({ title }) => title), ...records], {
    bom: excel,
    record_delimiter: '\r\n',
    // A spreadsheet set to another delimiter must not split a cell and find a formula in its second half.
    quoted_match: /[\r\n\t;|]|^\s|\s$|\x1a$/,
  });
}
