import { argument, defineBody, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { searchEntries } from '../../core/contacts/search.ts';
import { PalmError } from '../../core/error.ts';
import { contactBooks } from '../../core/phone/phonebook/lookup.ts';
import { readBooks } from '../../core/phone/phonebook/survey.ts';
import { failForUnread, listEntries } from './describe.ts';
import { BOOK_LIST, IGNORE_COUNT } from './options.ts';

export default defineBody({
  description: 'Ignores case and accents in names, and spacing in numbers. Exits 1 when nothing matches.',
  arguments: { words: argument('<text...>', 'part of a name or of a number') },
  options: {
    book: option('-b, --book <books>', 'the books to search (default: SM,ME)', BOOK_LIST),
    ignoreCount: IGNORE_COUNT,
  },
  examples: [
    { about: 'Find Zoë Lefèvre', command: 'palm phb find zoe' },
    { about: 'See whose number this is', command: 'palm phb find 07700 900104' },
  ],
  async run(context, input) {
    const text = input.words.join(' ');
    if (text.trim() === '') throw new PalmError('usage', 'the text to find is empty');
    const { books, unread } = await withPhone(context, 'Searching', async (phone) =>
      readBooks(phone, input.book ?? (await contactBooks(phone)), input),
    );
    const found = books.flatMap(({ entries }) => searchEntries(entries, text));
    await listEntries(context.out, found, `Nothing matches "${text}".`);
    failForUnread(unread);
    return found.length > 0 ? 0 : 1;
  },
});
