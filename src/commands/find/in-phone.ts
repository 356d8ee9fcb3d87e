// The part of a search that needs the phone: its contacts and its stored messages, in one session.
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { searchEntries } from '../../core/contacts/search.ts';
import { hasCode, toPalmError } from '../../core/error.ts';
import { holdsText } from '../../core/mail/inbox/search.ts';
import { browseMessages } from '../../core/phone/messages/browse.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { contactBooks } from '../../core/phone/phonebook/lookup.ts';
import { readBook } from '../../core/phone/phonebook/read.ts';
import { count } from '../../core/text/words.ts';
import { messageHit, type Findings, type Hit, type Source } from './hit.ts';

export interface PhoneSearch {
  readonly text: string;
  readonly sources: readonly Source[];
  /** Whether the user named the sources. */
  readonly isChosen: boolean;
  readonly unread: boolean;
  readonly ignoreCount: boolean;
}

/** After a lost link or a refused PIN, the next source would only wait again, or spend another attempt. */
function endsSession(error: unknown): boolean {
  const { exit, code } = toPalmError(error);
  return exit === 3 || (exit === 5 && code !== 'sim-missing');
}

async function searchBook(phone: Phone, book: string, search: PhoneSearch): Promise<Hit[]> {
  const { entries } = await readBook(phone, book, search);
  return searchEntries(entries, search.text).map(({ index, name, number }) => ({
    ref: `contact:${book}:${index}`,
    source: 'contacts',
    name,
    number,
    time: null,
    text: null,
  }));
}

async function searchMessages(phone: Phone, { text, unread, ignoreCount }: PhoneSearch): Promise<Hit[]> {
  const { messages, unopened, marked } = await browseMessages(phone, {
    openUnread: unread,
    strict: !ignoreCount,
  });
  if (unopened !== 0) {
    const what = unopened === null ? 'unread messages' : count(unopened, 'unread SMS', 'unread SMS');
    phone.warn(`passed over ${what}, which this phone would mark as read; --unread searches them too`);
  }
  if (marked > 0 && !unread)
    phone.warn(`the phone had to be read slot by slot, and marked ${count(marked, 'message')} as read`);
  return messages
    .filter((message) => holdsText(message, text))
    .map((message) => messageHit(`message:${message.storage}:${message.indexes[0]}`, 'messages', message));
}

async function searchSources(phone: Phone, search: PhoneSearch, findings: Findings): Promise<void> {
  const attempt = async (what: string, work: () => Promise<void>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      if (endsSession(error)) throw error;
      // Many data modems have no phone book, so there is nothing to miss.
      const isAbsent = hasCode(error, 'unsupported') && what.includes('contacts') && !search.isChosen;
      if (!isAbsent) findings.fail(what, error);
    }
  };
  let books: string[] = [];
  if (search.sources.includes('contacts'))
    await attempt('the contacts', async () => void (books = await contactBooks(phone)));
  for (const book of books)
    await attempt(`the contacts in ${book}`, async () => findings.add(await searchBook(phone, book, search)));
  if (search.sources.includes('messages'))
    await attempt('the stored messages', async () => findings.add(await searchMessages(phone, search)));
}

export async function searchPhone(context: Context, search: PhoneSearch, findings: Findings): Promise<void> {
  try {
    await withPhone(context, 'Searching', (phone) => searchSources(phone, search, findings));
  } catch (error) {
    findings.fail('the phone', error);
  }
}
