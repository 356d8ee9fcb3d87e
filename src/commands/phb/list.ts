import { defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { readBooks } from '../../core/phone/phonebook/survey.ts';
import { failForUnread, listEntries } from './describe.ts';
import { BOOKS, IGNORE_COUNT } from './options.ts';

export default defineBody({
  options: { book: BOOKS, ignoreCount: IGNORE_COUNT },
  examples: [
    { about: "List the SIM's contacts", command: 'palm phb list' },
    { about: 'List the missed calls as JSON', command: 'palm phb list --book MC --json' },
  ],
  async run(context, input) {
    const { books, unread } = await withPhone(context, 'Phone book', (phone) =>
      readBooks(phone, input.book, input),
    );
    await listEntries(
      context.out,
      books.flatMap(({ entries }) => entries),
      'The book is empty.',
    );
    failForUnread(unread);
  },
});
