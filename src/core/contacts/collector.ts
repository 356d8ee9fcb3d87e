// Turns the contacts that a format's reader finds into entries, one for each number.
import { PalmError } from '../error.ts';
import { DEFAULT_BOOK, isBookCode } from './books.ts';
import { makeEntry, type Book, type Entry, type EntryFields } from './entry.ts';
import { isDamagedNumber, isStorableNumber, normalizeNumber, splitNumbers, whyNotNumber } from './number.ts';
import type { Origin, Problem } from './problem.ts';

/** A contact as a file has it, before anything is checked. */
export interface Contact extends Omit<EntryFields, 'book' | 'index' | 'number'> {
  readonly book?: string | null;
  readonly index?: number | string | null;
  readonly numbers: readonly string[];
  /** The program that wrote the file lets people keep words in a number's field. */
  readonly freeText?: boolean;
  /** The book and the slot are another program's, so this is no entry of ours to be kept exactly. */
  readonly foreign?: boolean;
}

export interface SourcedEntry extends Origin {
  readonly entry: Entry;
}

export interface SourceBook {
  readonly book: string;
  readonly capacity: number | null;
  readonly entries: SourcedEntry[];
  readonly problems: Problem[];
}

export interface ContactFile {
  /** In the order in which the file first names them; never empty. */
  readonly books: readonly SourceBook[];
  /** Those of the rows whose book is not known. */
  readonly problems: readonly Problem[];
  /** How many contacts were left out for having no number to dial. */
  readonly withoutNumber: number;
}

/** What fits in memory with room to spare. */
const MOST_ENTRIES = 250_000;
const PLAINLY_NO_NUMBER = /^([\s\-–—?.]*|n\/?a|none|null)$|@|www\.|^(https?|sips?):/i;

export class Collector {
  readonly problems: Problem[] = [];
  private readonly books = new Map<string, SourceBook>();
  private withoutNumber = 0;
  private order = 0;

  declareBook(book: string, capacity: number | null = null): SourceBook {
    let found = this.books.get(book);
    if (!found) this.books.set(book, (found = { book, capacity, entries: [], problems: [] }));
    return found;
  }

  reject(where: string, message: string, book: string | null = null): void {
    const { problems } = book === null ? this : this.declareBook(book);
    problems.push({ where, order: this.order++, message });
  }

  add(where: string, contact: Contact): void {
    if (this.order >= MOST_ENTRIES)
      throw new PalmError('too-large', `it has more than ${MOST_ENTRIES} entries`);
    const book = contact.book?.trim().toUpperCase() || DEFAULT_BOOK;
    if (!isBookCode(book)) return this.reject(where, `"${contact.book}" is not a phone book's code`);
    const slot = String(contact.index ?? '').trim();
    if (!/^\d{0,9}$/.test(slot)) return this.reject(where, `"${slot}" is not a slot number`, book);
    const index = slot === '' ? null : Number(slot);
    const { entries, problems } = this.declareBook(book);
    const problemsBefore = problems.length;
    // What we read from a slot goes back as it was; the rest is tidied.
    const exact = index !== null && Boolean(contact.book) && !contact.foreign;
    const name = exact ? contact.name : contact.name?.trim().replaceAll('\u00a0', ' ').normalize('NFC');
    const read = (written: string): string | undefined => {
      const number = readNumber(written, exact);
      if (number !== null) return number;
      const isWords = PLAINLY_NO_NUMBER.test(written) || (contact.freeText && !/\d/.test(written));
      if (!isWords) this.reject(where, `${name ? `${name}: ` : ''}${whyNotNumber(written)}`, book);
      return undefined;
    };
    const numbers = new Set<string | undefined>();
    for (const cell of contact.numbers) for (const written of splitNumbers(cell)) numbers.add(read(written));
    numbers.delete(undefined);
    const secondNumber = contact.secondNumber ? read(contact.secondNumber) : undefined;
    if (numbers.size === 0 && problems.length === problemsBefore) {
      if (secondNumber || (exact && (name || contact.email))) numbers.add('');
      else this.withoutNumber++;
    }
    let first = true;
    for (const number of numbers) {
      const entry = first
        ? makeEntry({ book, index, name, number, secondNumber }, contact)
        : makeEntry({ book, name, number });
      entries.push({ where, order: this.order++, entry });
      first = false;
    }
  }

  finish(): ContactFile {
    if (this.books.size === 0) this.declareBook(DEFAULT_BOOK);
    return { books: [...this.books.values()], problems: this.problems, withoutNumber: this.withoutNumber };
  }
}

/** A backup opens whole even where the phone held something odd; it is refused only when it is to be written. */
function readNumber(written: string, exact: boolean): string | null {
  if (!exact) return normalizeNumber(written);
  if (isStorableNumber(written)) return written;
  return normalizeNumber(written) ?? (written.trim() === '' || isDamagedNumber(written) ? null : written);
}

export function allProblems({ books, problems }: ContactFile): Problem[] {
  return [...problems, ...books.flatMap((book) => book.problems)];
}

export function toBook({ book, capacity, entries }: SourceBook): Book {
  return { book, capacity, entries: entries.map(({ entry }) => entry) };
}

/** A phone's book as a source to copy from. */
export function toSource({ book, capacity, entries }: Book): SourceBook {
  const sourced = entries.map((entry, order) => ({ entry, order, where: `${book} ${entry.index}` }));
  return { book, capacity, entries: sourced, problems: [] };
}

/** "Given Middle Family", or else the first of the stand-ins that is there. */
export function joinName(
  parts: readonly (string | undefined)[],
  ...standIns: readonly (string | undefined)[]
): string {
  const joined = parts
    .map((part) => part?.trim())
    .filter(Boolean)
    .join(' ');
  return joined || (standIns.find((standIn) => standIn?.trim()) ?? '');
}
