// Selecting a phone book: 3GPP TS 27.007, 8.11.
import type { Arguments } from '../../arguments.ts';
import { cme, defineSection, Final, type Modem, type Service } from '../../service.ts';
import { wordIn, wordOut } from '../charset.ts';
import { requirePin2, verifyCode } from '../sim.ts';
import { BOOK_CODES, entriesOf, shapeOf, type BookCode } from './memory.ts';

const SELECTION = defineSection<{ book: BookCode }>('phonebook-selection', () => ({ book: 'SM' }));

export function selectedBook(modem: Modem): BookCode {
  return modem.session(SELECTION).book;
}

function select(modem: Modem, args: Arguments): void {
  const named = wordIn(modem, args.string(0)).toUpperCase();
  const book = BOOK_CODES.find((code) => code === named);
  if (!book || modem.quirk('book-refused')?.toUpperCase().split('/').includes(book)) throw cme(3);
  if (book === 'FD' && args.has(1)) verifyCode(modem, 'pin2', wordIn(modem, args.string(1)));
  if (book === 'FD' && modem.quirk('fd-locked') !== null) requirePin2(modem);
  modem.session(SELECTION).book = book;
}

function status(modem: Modem): string {
  const book = selectedBook(modem);
  if (book !== 'SM' && modem.quirk('cpbs-hangs') !== null) throw new Final('');
  const used = entriesOf(modem, book).length + (modem.quirk('cpbs-miscounts') === null ? 0 : 1);
  const counts = modem.quirk('cpbs-no-counts') === null ? `,${used},${shapeOf(modem, book).slots}` : '';
  return `+CPBS: ${wordOut(modem, book)}${counts}`;
}

export const BOOK_SELECTION: Service = {
  commands: {
    '+CPBS': {
      needsSim: 'CME',
      set: select,
      read: status,
      test: (modem) => `+CPBS: (${BOOK_CODES.map((book) => wordOut(modem, book)).join()})`,
    },
  },
  quirks: {
    'sim-slots': 'has a SIM phone book of =N slots',
    'sim-name-length': 'has =N bytes for a name on the SIM',
    'cpbs-no-counts': 'does not say how many entries a book has',
    'cpbs-hangs': 'never answers +CPBS? outside SM',
    'cpbs-miscounts': 'counts one entry more than it gives',
    'book-refused': 'lists the books =MC/RC but refuses to select them',
    'fd-locked': 'wants PIN2 even to read the fixed dialling book',
  },
};
