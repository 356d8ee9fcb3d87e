// Going through several books, of which the phone may refuse some.
import { bookKind, withoutCombined } from '../../contacts/books.ts';
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { openBook } from './book.ts';
import { CONTACT_BOOKS } from './lookup.ts';
import { readBook, type ReadBook, type ReadOptions } from './read.ts';
import { listBooks } from './selection.ts';

export interface UnreadBook {
  readonly book: string;
  readonly error: PalmError;
}

export interface Survey {
  readonly books: readonly ReadBook[];
  readonly unread: readonly UnreadBook[];
}

export interface BookSummary {
  readonly book: string;
  readonly description: string | null;
  readonly used: number | null;
  readonly total: number | null;
  readonly firstIndex: number | null;
  readonly nameLength: number | null;
  readonly numberLength: number | null;
  readonly writable: boolean;
  /** Why the book could not be opened. */
  readonly error: string | null;
}

/** Whether the trouble is with this book alone. Contacts that came only in part are always a failure. */
function spoilsOnly(book: string, error: unknown): error is PalmError {
  if (hasCode(error, 'verify-failed')) return !CONTACT_BOOKS.includes(book);
  const locked = hasCode(error, 'pin2-required', 'puk2-required', 'pin-wrong', 'pin-withheld');
  return locked || hasCode(error, 'unsupported', 'sim-missing') || (isRefusal(error) && error.exit !== 5);
}

/** Books that are named must all be read; of "all", those that cannot are reported. */
export async function readBooks(
  phone: Phone,
  wanted: readonly string[] | 'all',
  options?: ReadOptions,
): Promise<Survey> {
  const books: ReadBook[] = [];
  const unread: UnreadBook[] = [];
  for (const book of wanted === 'all' ? withoutCombined(await listBooks(phone)) : wanted) {
    try {
      books.push(await readBook(phone, book, options));
    } catch (error) {
      if (wanted !== 'all' || !spoilsOnly(book, error)) throw error;
      unread.push({ book, error });
    }
  }
  if (books.length > 0) return { books, unread };
  throw unread[0]?.error ?? new PalmError('unsupported', 'the phone lists no phone books');
}

export async function summarizeBooks(phone: Phone): Promise<BookSummary[]> {
  const summaries: BookSummary[] = [];
  for (const book of await listBooks(phone)) {
    const { description, writable } = bookKind(book);
    const sizes = { used: null, total: null, firstIndex: null, nameLength: null, numberLength: null };
    const known = { book, description, ...sizes, writable, error: null };
    phone.progress({ stage: `Opening ${book}` });
    try {
      const {
        used,
        capacity: total,
        first: firstIndex,
        nameLength,
        numberLength,
      } = await openBook(phone, book);
      const counted = used ?? (await readBook(phone, book)).entries.length;
      summaries.push({ ...known, used: counted, total, firstIndex, nameLength, numberLength });
    } catch (error) {
      if (!spoilsOnly(book, error)) throw error;
      summaries.push({ ...known, error: error.message });
    }
  }
  return summaries;
}
