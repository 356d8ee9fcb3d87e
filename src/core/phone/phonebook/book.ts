// Opening a phone book: selecting it and learning its size, 3GPP TS 27.007, 8.12.
import type { Fields } from '../../at/fields.ts';
import { bookKind } from '../../contacts/books.ts';
import type { BookLimits } from '../../contacts/fit.ts';
import { isRefusal } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { BOOK_TIMEOUT, selectBook } from './selection.ts';

export interface OpenBook extends BookLimits {
  /** Null where the phone does not say. */
  readonly used: number | null;
  /** Null where the phone does not say; `last` is then a guess on the high side. */
  readonly capacity: number | null;
}

const LARGE_BOOKS = ['SM', 'ME', 'MT', 'AP', 'TA'];
const GUESSED_LAST = { large: 1000, small: 100 };
/** A range past this is a placeholder, such as (1-65535), which could take hours to read. */
const HIGHEST_SLOT = 20_000;
/** In the order of their lengths after that of the name. */
const DETAIL_ORDER = ['group', 'secondName', 'email', 'sipUri', 'telUri'] as const;

/** Selects the book, which stays selected until another is opened. */
export async function openBook(phone: Phone, book: string): Promise<OpenBook> {
  const { used, total } = await selectBook(phone, book);
  const reading = await testForm(phone, '+CPBR');
  const lacking = !reading?.range(0) || !reading.int(2);
  // The test form of +CPBW has the list of number types before the name's length.
  const writing = lacking && bookKind(book).writable ? await testForm(phone, '+CPBW') : null;
  const length = (at: number): number | null =>
    reading?.int(at) || writing?.int(at > 1 ? at + 1 : at) || null;
  const listed = reading?.range(0) ?? writing?.range(0);
  const range = listed && listed[1] <= HIGHEST_SLOT ? listed : null;
  const first = listed?.[0] ?? 1;
  const counted = total !== null && total <= HIGHEST_SLOT ? total : null;
  // A book of no slots gives a range such as (1-0) or (0-0).
  const hasNoSlots = total === 0 && range?.[0] === 0 && range[1] <= 1;
  const capacity = range && !hasNoSlots ? range[1] - first + 1 : counted;
  const details = DETAIL_ORDER.flatMap((detail, at) => (length(at + 3) ? [[detail, length(at + 3)]] : []));
  return {
    book,
    used,
    capacity,
    first,
    last:
      capacity === null ? GUESSED_LAST[LARGE_BOOKS.includes(book) ? 'large' : 'small'] : first + capacity - 1,
    numberLength: length(1),
    nameLength: length(2),
    details: details.length > 0 ? (Object.fromEntries(details) as BookLimits['details']) : null,
  };
}

async function testForm(phone: Phone, name: string): Promise<Fields | null> {
  try {
    return (await phone.send(`AT${name}=?`, { timeout: BOOK_TIMEOUT })).rows.at(-1) ?? null;
  } catch (error) {
    // Some phones refuse it for an empty list.
    if (isRefusal(error) && error.exit !== 5) return null;
    throw error;
  }
}
