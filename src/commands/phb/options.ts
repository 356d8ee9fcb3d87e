import { argument, option } from '../../cli/command.ts';
import { integer } from '../../cli/values.ts';
import { BOOK_CODES, DEFAULT_BOOK, parseBookCode } from '../../core/contacts/books.ts';
import { parseStoredNumber } from '../../core/contacts/number.ts';

function parseBooks(text: string): string[] | 'all' {
  if (text.toLowerCase() === 'all') return 'all';
  return [...new Set(text.split(',').map((code) => parseBookCode(code.trim())))];
}

export const BOOK_CODE = { parse: parseBookCode, choices: BOOK_CODES } as const;
export const BOOK_LIST = { parse: parseBooks, choices: [...BOOK_CODES, 'all'] } as const;

export const BOOK = option('-b, --book <book>', 'the phone book', { ...BOOK_CODE, default: DEFAULT_BOOK });
export const BOOKS = option('-b, --book <books>', 'the phone books, joined by commas', {
  ...BOOK_LIST,
  default: DEFAULT_BOOK,
});
export const FROM_BOOK = option('--from <book>', 'take only this book of the file', { parse: parseBookCode });
export const INDEX = argument('<index>', "the slot, by the phone's own number", { parse: integer(0) });
export const IGNORE_COUNT = option(
  '--ignore-count',
  'go on when the phone counts more entries than it gives',
);
export const IGNORE_SLOTS = option('--ignore-slots', "pay no heed to the source's slot numbers");
export const TRUNCATE = option('--truncate', 'cut names that are too long, and drop details that do not fit');

/** A name typed on a Mac may come with its accents apart, which no SIM alphabet has. */
export function parseName(text: string): string {
  return text.normalize('NFC');
}

/** For books that have these fields. An empty value clears one. */
export const DETAIL_OPTIONS = {
  secondNumber: option('--second-number <number>', 'a second number, where the book has the field', {
    parse: (text: string) => text && parseStoredNumber(text),
  }),
  email: option('--email <address>', 'an e-mail address, likewise'),
  group: option('--group <name>', 'a group, likewise', { parse: parseName }),
};
