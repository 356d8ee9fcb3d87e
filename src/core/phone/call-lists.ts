// The lists of past calls, which are phone books: 3GPP TS 27.007, 8.11.
import { PalmError } from '../error.ts';
import type { Phone } from './phone.ts';
import { readBook } from './phonebook/read.ts';
import { listBooks } from './phonebook/selection.ts';

/** The books that may hold each list, the fuller first. */
const BOOKS = { missed: ['MC'], received: ['RC'], dialled: ['DC', 'LD'] };

export type CallList = keyof typeof BOOKS;
export const CALL_LISTS = Object.keys(BOOKS) as CallList[];

export interface PastCall {
  readonly list: CallList;
  readonly book: string;
  readonly index: number;
  /** Null for a caller who withheld it. */
  readonly number: string | null;
  readonly name: string | null;
}

/** One list, or else each that the phone has. */
export async function readCallLists(phone: Phone, only?: CallList): Promise<PastCall[]> {
  const offered = await listBooks(phone);
  const found = (only ? [only] : CALL_LISTS).flatMap((list) => {
    const book = BOOKS[list].find((each) => offered.includes(each));
    return book ? [{ list, book }] : [];
  });
  if (found.length === 0)
    throw new PalmError('unsupported', `the phone keeps no list of ${only ?? 'past'} calls`);
  const calls: PastCall[] = [];
  for (const { list, book } of found) {
    for (const { index, number, name } of (await readBook(phone, book)).entries)
      calls.push({ list, book, index, number: number || null, name: name || null });
  }
  return calls;
}
