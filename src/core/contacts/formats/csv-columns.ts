// Which column of a table holds what: by its header, or else by what is in it.
import { PalmError } from '../../error.ts';
import type { TableRow, TableShape } from '../../text/csv.ts';
import { listWords } from '../../text/words.ts';
import { isDamagedNumber, normalizeNumber } from '../number.ts';

/** The headers of our own files, Google Contacts, Outlook, Thunderbird and Palm Desktop, as `headerKey` gives them. */
const HEADERS = {
  name: /^((full|display|contact|formatted)?name|names|contact|person|fn|nom|nombre|nome|naam|navn|namn|имя)$/,
  given: /^(first(name)?|givenname|forename|vorname|prenom)$/,
  middle: /^(middle|additional)name$/,
  family: /^(last(name)?|familyname|surname|nachname|nomdefamille|apellidos?)$/,
  company: /^(company(name)?|organi[sz]ation(1?name)?|firma)$/,
  nickname: /^(nickname|fileas)$/,
  book: /^book$/,
  index: /^(index|slot)$/,
  type: /^type$/,
  secondNumber: /^secondnumber$/,
  secondType: /^secondtype$/,
  secondName: /^secondname$/,
  email: /^(primary)?e?mail(address|1value|1)?$/,
  group: /^group$/,
  sipUri: /^sipuri$/,
  telUri: /^teluri$/,
  hidden: /^hidden$/,
} as const;

const NUMBER_HEADER =
  /phone(?!tic|book)|mobil|telefo|телефон|^(home|work|business|other)?(fax|pager|cell|tel)(ular|no|nr|number)?\d*$|^(contact)?numbers?\d*$|^((ruf)?nummer|numero|номер|handy|msisdn|gsm|callback|isdn)$/;
const ABOUT_A_NUMBER = /(type|label|model|carrier|provider|ext|extension)$/;
/** Palm Desktop's phone fields, which take any text. */
const PALM_HEADER = /^(work|home|other|main|contact\d)$/;

export type Field = keyof typeof HEADERS;

export interface Layout extends Readonly<Partial<Record<Field, number>>> {
  readonly numbers: readonly number[];
  readonly freeText: boolean;
}

/** Palm Desktop writes no header: names, title, company, five phone fields, and "private" as the 20th. */
const PALM_DESKTOP: Layout = { family: 0, given: 1, company: 3, numbers: [4, 5, 6, 7, 8], freeText: true };

function isNumberHeader(key: string): boolean {
  return (NUMBER_HEADER.test(key) && !ABOUT_A_NUMBER.test(key)) || PALM_HEADER.test(key);
}

function isNameHeader(key: string): boolean {
  return [HEADERS.name, HEADERS.given, HEADERS.family, HEADERS.company].some((header) => header.test(key));
}

function looksLikeNumber(cell: string): boolean {
  if (/^\d{4}-\d\d-\d\d|^\d\d?[./]\d\d?[./]\d{4}$/.test(cell)) return false;
  return /[\d*#]/.test(cell) && (normalizeNumber(cell) !== null || isDamagedNumber(cell));
}

export const CONTACT_TABLE: TableShape = {
  isHeader: (keys) => keys.some(isNameHeader) || keys.some((key) => key.length < 20 && isNumberHeader(key)),
  isData: (cells) => cells.some((cell) => looksLikeNumber(cell) && !/^(19|20)\d\d$|^\d\d?$/.test(cell)),
};

/** A column of 1, 2, 3 counts the rows; it is nobody's number. */
function isCounter(rows: readonly TableRow[], column: number): boolean {
  return rows.every(({ cells }, at) => {
    const cell = cells[column] ?? '';
    const previous = Number(rows[at - 1]?.cells[column] ?? -1);
    return /^\d{1,5}$/.test(cell) && Number(cell) > previous && (at > 0 || Number(cell) < 100);
  });
}

function withoutCounters(columns: readonly number[], rows: readonly TableRow[]): readonly number[] {
  const rest = columns.filter((column) => !isCounter(rows, column));
  return rest.length > 0 ? rest : columns;
}

export function layoutFromHeader(header: readonly string[], rows: readonly TableRow[]): Layout {
  const fields: Partial<Record<Field, number>> = {};
  for (const [field, pattern] of Object.entries(HEADERS)) {
    const column = header.findIndex((key) => pattern.test(key));
    if (column >= 0) fields[field as Field] = column;
  }
  // Beside a first name alone, "Name" is the family name, unless it holds the first name too.
  const { name, given, family } = fields;
  if (name !== undefined && given !== undefined && family === undefined) {
    const isWhole = rows.every(({ cells }) => cells[name]?.includes(cells[given] ?? '') ?? true);
    if (!isWhole) [fields.family, fields.name] = [name, undefined];
  }
  const numbers = [...header.keys()].filter((column) => isNumberHeader(header[column] ?? ''));
  const missing = numbers.length === 0 ? 'numbers' : lacksNames(header, numbers, rows) ? 'names' : null;
  if (missing) {
    throw new PalmError('bad-file', `no column of ${missing} among ${listWords(header, 'and')}`, {
      hint: 'Head the columns "name" and "number".',
    });
  }
  const freeText = header.some((key) => PALM_HEADER.test(key));
  return { ...fields, numbers: withoutCounters(numbers, rows), freeText };
}

/** Whether the names must be in a column whose header we do not know. */
function lacksNames(
  header: readonly string[],
  numbers: readonly number[],
  rows: readonly TableRow[],
): boolean {
  const hasWords = ({ cells }: TableRow): boolean =>
    cells.some((cell, column) => !numbers.includes(column) && /\p{L}/u.test(cell));
  return !header.some((key) => isNameHeader(key) || HEADERS.nickname.test(key)) && rows.some(hasWords);
}

export function layoutFromContent(rows: readonly TableRow[]): Layout {
  if (rows.every(({ cells }) => cells.length >= 20 && /^[01]$/.test(cells[19] ?? ''))) return PALM_DESKTOP;
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const columns: Record<'numbers' | 'emails' | 'texts', number[]> = { numbers: [], emails: [], texts: [] };
  for (let column = 0; column < Math.min(width, 100); column++) {
    const filled = rows.flatMap(({ cells }) => cells[column] || []);
    const sample = filled.slice(0, 200);
    const mostly = (test: (cell: string) => boolean): boolean =>
      sample.filter(test).length * 2 >= sample.length;
    if (sample.length === 0) continue;
    if (mostly(looksLikeNumber)) columns.numbers.push(column);
    else columns[mostly((cell) => /^\S+@\S+\.\S+$/.test(cell)) ? 'emails' : 'texts'].push(column);
  }
  const { numbers, emails, texts } = columns;
  // Of two columns, the one that has any number at all holds the numbers; its other rows are then listed.
  const doubtful = texts.findLast((column) => rows.some(({ cells }) => looksLikeNumber(cells[column] ?? '')));
  if (numbers.length === 0 && doubtful !== undefined)
    numbers.push(...texts.splice(texts.indexOf(doubtful), 1));
  const hint = 'Add a first row that heads the columns, such as "name,number".';
  if (numbers.length === 0) {
    throw new PalmError('bad-file', 'no header that palm knows, and no column of phone numbers', { hint });
  }
  if (texts.length > 1) {
    const listed = listWords(
      texts.map((column) => String(column + 1)),
      'or',
    );
    throw new PalmError('ambiguous', `no header says whether column ${listed} holds the names`, { hint });
  }
  const [name, email] = texts.length > 0 ? [texts[0], emails[0]] : emails;
  return { name, email, numbers: withoutCounters(numbers, rows), freeText: false };
}
