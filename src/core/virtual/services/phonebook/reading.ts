// Reading and finding phone book entries: 3GPP TS 27.007, 8.12 and 8.13.
import type { Arguments } from '../../arguments.ts';
import { cme, syntaxError, type Modem, type Service } from '../../service.ts';
import { textIn, textOut, wordOut } from '../charset.ts';
import { entriesOf, NUMBER_LENGTH, shapeOf, type StoredEntry } from './memory.ts';
import { selectedBook } from './selection.ts';

/** The slots of the selected book, as a test command lists them. */
export function slotRange(modem: Modem): string {
  const range = `1-${shapeOf(modem, selectedBook(modem)).slots}`;
  if (modem.quirk('cpbr-empty-range') !== null) return '()';
  return modem.quirk('cpbr-bare-range') === null ? `(${range})` : range;
}

/** The room for the name and, where the book has them, for the group, second name and e-mail address. */
export function textLengths(modem: Modem): string {
  const { nameLength, detailLength } = shapeOf(modem, selectedBook(modem));
  return [nameLength, ...(detailLength ? [detailLength, detailLength, detailLength] : [])].join();
}

function describe(modem: Modem, prefix: string, entry: StoredEntry): string {
  const {
    index,
    number,
    type,
    name,
    hidden,
    group = '',
    secondNumber = '',
    secondName = '',
    email = '',
  } = entry;
  const sparse = modem.quirk('cpbr-empty-fields') !== null;
  const fields = [index, wordOut(modem, number), sparse && number === '' ? '' : type, textOut(modem, name)];
  if (hidden || group || secondNumber || secondName || email) {
    fields.push(hidden ? 1 : 0, textOut(modem, group), wordOut(modem, secondNumber), entry.secondType ?? 129);
    fields.push(textOut(modem, secondName), textOut(modem, email));
  } else if (sparse) fields.push('', '', '', '');
  return `${prefix}: ${fields.join()}`;
}

function read(modem: Modem, args: Arguments): string[] {
  const book = selectedBook(modem);
  const first = args.int(0);
  const last = args.int(1, 0, Number.MAX_SAFE_INTEGER, first);
  if (first < 1 || last < first || last > shapeOf(modem, book).slots) throw cme(21);
  const widest = modem.quirk('cpbr-no-ranges');
  if (widest !== null && last - first >= Number(widest || 1)) throw syntaxError();
  const found = entriesOf(modem, book).filter(({ index }) => index >= first && index <= last);
  const emptyError = modem.quirk('cpbr-empty-error');
  if (emptyError !== null && found.length === 0) throw cme(Number(emptyError || 22));
  if (modem.quirk('cpbr-no-gaps') !== null && found.length <= last - first) throw cme(22);
  let lines = found.map((entry) => describe(modem, '+CPBR', entry));
  if (modem.quirk('cpbr-short') !== null) lines = lines.slice(0, Number(modem.quirk('cpbr-short') || 3));
  if (modem.quirk('cpbr-repeats') !== null) lines = lines.flatMap((line) => [line, line]);
  if (modem.quirk('cpbr-after-ok') !== null) modem.announce(...lines.splice(-1));
  return lines;
}

function find(modem: Modem, args: Arguments): string[] {
  const start = textIn(modem, args.string(0)).toLowerCase();
  const found = entriesOf(modem, selectedBook(modem)).filter(({ name }) =>
    name.toLowerCase().startsWith(start),
  );
  if (found.length === 0) throw cme(22);
  return found.map((entry) => describe(modem, '+CPBF', entry));
}

export const BOOK_READING: Service = {
  commands: {
    '+CPBR': {
      needsSim: 'CME',
      set: read,
      test: (modem) => `+CPBR: ${slotRange(modem)},${NUMBER_LENGTH},${textLengths(modem)}`,
    },
    '+CPBF': { needsSim: 'CME', set: find, test: (modem) => `+CPBF: ${NUMBER_LENGTH},${textLengths(modem)}` },
  },
  quirks: {
    'cpbr-bare-range': "gives a book's range without brackets",
    'cpbr-empty-range': "gives a book's range as ()",
    'cpbr-no-ranges': 'reads one slot at a time, or at most =N',
    'cpbr-no-gaps': 'fails a range that has an empty slot in it',
    'cpbr-short': 'ends a range with OK after three entries, or =N',
    'cpbr-after-ok': 'sends the last entry after OK',
    'cpbr-repeats': 'sends each entry twice',
    'cpbr-empty-error': 'answers for empty slots with error 22, or =-1',
    'cpbr-empty-fields': 'leaves fields of an entry empty, and adds more',
  },
};
