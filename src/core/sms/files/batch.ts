// The rows of a batch to send: a table or JSON lines, with a number and a text each.
import { hasCode, PalmError } from '../../error.ts';
import { isSpreadsheetDamage, readTable, type TableShape } from '../../text/csv.ts';
import { decodeText } from '../../text/decode.ts';
import { parseDialNumber, stripNumberPunctuation } from '../../text/dial-number.ts';
import { isJsonObject, parseJson } from '../../text/json-document.ts';

const MAX_BATCH_ROWS = 10_000;

export interface BatchRow {
  /** The row of the table or the line of the file, from 1. */
  readonly row: number;
  readonly number: string;
  readonly text: string;
  readonly key: string | null;
  /** Why the row cannot be sent. */
  readonly problem: PalmError | null;
}

/** Column titles, the best first. */
const NUMBER_TITLES = [
  'number',
  'phonenumber',
  'mobilenumber',
  'mobile',
  'phone',
  'telephone',
  'tel',
  'msisdn',
  'to',
  'recipient',
];
const TEXT_TITLES = ['text', 'message', 'messagetext', 'body', 'sms', 'msg', 'content'];

const columnOf = (keys: readonly string[], titles: readonly string[]): number =>
  titles.map((title) => keys.indexOf(title)).find((column) => column >= 0) ?? -1;

const looksLikeNumber = (cell: string): boolean =>
  /^'?\+?\d{3,}$/.test(stripNumberPunctuation(cell)) && !/^\d{4}-\d\d-\d\d$/.test(cell);

const SHAPE: TableShape = {
  isHeader: (keys) => columnOf(keys, NUMBER_TITLES) >= 0 || columnOf(keys, TEXT_TITLES) >= 0,
  isData: (cells) => cells.some(looksLikeNumber),
};

const badRow = (message: string, hint?: string): PalmError => new PalmError('bad-input', message, { hint });

function checkRow(row: number, read: () => { number?: unknown; text?: unknown; key?: unknown }): BatchRow {
  let typed = '';
  try {
    const { number, text, key = null } = read();
    if (typeof number === 'number') throw badRow('"number" must be a string, or it loses its + or its 0');
    if (typeof number !== 'string' || number.trim() === '') throw badRow('the number is missing');
    typed = number;
    if (isSpreadsheetDamage(number)) {
      throw badRow(`a spreadsheet has rounded the number to ${number}`, 'Format the column as text.');
    }
    if (typeof text !== 'string' || text.trim() === '') throw badRow('the text is missing');
    if (key !== null && typeof key !== 'string') throw badRow('"key" must be a string');
    return {
      row,
      number: parseDialNumber(number.trim().replace(/^'/, '')),
      text,
      key: key || null,
      problem: null,
    };
  } catch (error) {
    if (!hasCode(error, 'bad-input', 'bad-number', 'bad-file')) throw error;
    return { row, number: typed, text: '', key: null, problem: error };
  }
}

function refuseTooMany(rows: number): void {
  if (rows > MAX_BATCH_ROWS) {
    throw new PalmError('too-large', `the batch has ${rows} rows, and the limit is ${MAX_BATCH_ROWS}`);
  }
}

function jsonRows(text: string): BatchRow[] {
  const toRow = (row: number, read: () => unknown): BatchRow =>
    checkRow(row, () => {
      const value = read();
      if (isJsonObject(value)) return value;
      throw badRow('this is not an object with "number" and "text"');
    });
  if (text.trimStart().startsWith('[')) {
    const values = parseJson(text) as unknown[];
    refuseTooMany(values.length);
    return values.map((value, at) => toRow(at + 1, () => value));
  }
  const lines = [...text.split(/\r\n|\r|\n/).entries()].filter(([, line]) => line.trim() !== '');
  refuseTooMany(lines.length);
  return lines.map(([at, line]) => toRow(at + 1, () => parseJson(line)));
}

function tableRows(text: string): BatchRow[] {
  const { header, rows, delimiter } = readTable(text, SHAPE);
  refuseTooMany(rows.length);
  const keys = header ?? ['number', 'text'];
  const [number, body] = [columnOf(keys, NUMBER_TITLES), columnOf(keys, TEXT_TITLES)];
  if (number < 0 || body < 0) {
    throw new PalmError('bad-file', `the header has no "${number < 0 ? 'number' : 'text'}" column`);
  }
  for (const column of [number, body]) {
    if (keys.lastIndexOf(keys[column] ?? '') === column) continue;
    throw new PalmError('ambiguous', `the header has two "${keys[column]}" columns`);
  }
  return rows.map(({ row, cells }) =>
    checkRow(row, () => {
      // Sending the first cell alone would cut the text short at an unquoted delimiter.
      if (cells.some((cell, column) => cell !== '' && keys[column] === undefined)) {
        const hint = `Quote a text that holds ${JSON.stringify(delimiter)}, or title the columns "number" and "text".`;
        throw badRow(`the row has more than ${keys.length} cells`, hint);
      }
      return {
        number: cells[number],
        text: cells[body]?.replace(/\r\n?/g, '\n'),
        key: cells[keys.indexOf('key')],
      };
    }),
  );
}

const isJson = (text: string): boolean => /^\s*(\{|\[\s*[{\]])/.test(text);

/** JSON is UTF-8 (RFC 8259, 8.1), so a stray byte in it is damage, and no sign of a code page. */
export function decodeBatch(bytes: Uint8Array, encoding?: string): Promise<string> {
  return decodeText(bytes, encoding ?? (isJson(Buffer.from(bytes).toString('latin1')) ? 'utf-8' : undefined));
}

/** Every row, the bad ones included. Throws when the file as a whole cannot be understood. */
export function readBatch(text: string): BatchRow[] {
  return isJson(text) ? jsonRows(text) : tableRows(text);
}
