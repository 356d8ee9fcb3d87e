import { defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { summarizeBooks } from '../../core/phone/phonebook/survey.ts';

export default defineBody({
  description:
    'NAME and NUMBER are the longest that fit. On a SIM, a name with a letter outside the GSM alphabet gets about half of that.',
  examples: [{ about: 'See how full each book is', command: 'palm phb books' }],
  async run(context) {
    const books = await withPhone(context, 'Phone books', summarizeBooks);
    // Backups and message stores say `capacity`; `total` is kept for the scripts that use it.
    const rows = books.map((book) => ({ ...book, capacity: book.total }));
    await context.out.list(rows, [
      { title: 'Book', value: ({ book }) => book },
      { title: 'Used', value: ({ used }) => used, align: 'right' },
      { title: 'Capacity', value: ({ capacity }) => capacity, align: 'right' },
      { title: 'Name', value: ({ nameLength }) => nameLength, align: 'right' },
      { title: 'Number', value: ({ numberLength }) => numberLength, align: 'right' },
      { title: 'Writable', value: ({ writable }) => writable },
      {
        title: 'Description',
        value: ({ description, error }) => [description, error].filter(Boolean).join(': '),
        shrink: true,
      },
    ]);
  },
});
