// Finding people in the phone's books.
import { withoutCombined } from '../../contacts/books.ts';
import type { PlacedEntry } from '../../contacts/entry.ts';
import { entriesNamed } from '../../contacts/search.ts';
import type { Phone } from '../phone.ts';
import { readBook } from './read.ts';
import { listBooks } from './selection.ts';

export const CONTACT_BOOKS = ['SM', 'ME', 'MT'];

/** The books that hold contacts, as against calls and service numbers. */
export async function contactBooks(phone: Phone): Promise<string[]> {
  const listed = await listBooks(phone);
  const books = withoutCombined(CONTACT_BOOKS.filter((book) => listed.includes(book)));
  return books.length > 0 ? books : ['SM'];
}

/** Every entry of the SIM's and the phone's contacts, read once a session. */
function readContacts(phone: Phone): Promise<readonly PlacedEntry[]> {
  return phone.remember('contacts', async () => {
    const entries: PlacedEntry[] = [];
    for (const book of await contactBooks(phone)) {
      entries.push(...(await readBook(phone, book, { ignoreCount: true })).entries);
    }
    return entries;
  });
}

/** The entries that a name means, one for each different number. More than one is for the caller to settle. */
export async function findByName(phone: Phone, name: string): Promise<PlacedEntry[]> {
  const found = entriesNamed(await readContacts(phone), name);
  return found.filter((entry, at) => found.findIndex(({ number }) => number === entry.number) === at);
}
