import { defineBody, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { isIdentical, makeEntry } from '../../core/contacts/entry.ts';
import { parseStoredNumber } from '../../core/contacts/number.ts';
import { PalmError } from '../../core/error.ts';
import { checkSlot, emptySlot, readBook } from '../../core/phone/phonebook/read.ts';
import { checkWritable } from '../../core/phone/phonebook/write.ts';
import { fitEntry, saveEntry } from './carry-out.ts';
import { BOOK, DETAIL_OPTIONS, IGNORE_COUNT, INDEX, parseName, TRUNCATE } from './options.ts';

export default defineBody({
  description: 'Changes what is named and keeps the rest. A safety backup of the book is saved first.',
  arguments: { index: INDEX },
  options: {
    book: BOOK,
    name: option('--name <name>', 'the new name', { parse: parseName }),
    number: option('--number <number>', 'the new number', { parse: parseStoredNumber }),
    ...DETAIL_OPTIONS,
    truncate: TRUNCATE,
    ignoreCount: IGNORE_COUNT,
    dryRun: DRY_RUN,
  },
  examples: [
    { about: 'Change a number', command: "palm phb edit 1 --number '+44 7700 900999'" },
    { about: 'Clear an e-mail address', command: "palm phb edit 1 --book ME --email ''" },
  ],
  async run(
    context,
    { book: code, index, name, number, secondNumber, email, group, truncate, ignoreCount, dryRun },
  ) {
    const given = Object.entries({ name, number, secondNumber, email, group }).filter(
      ([, text]) => text !== undefined,
    );
    if (given.length === 0)
      throw new PalmError('usage', 'nothing to change', { hint: 'Give --name or --number.' });
    checkWritable(code);
    await withPhone(context, 'Editing', async (phone) => {
      const book = await readBook(phone, code, { ignoreCount });
      checkSlot(book, index);
      const before = book.entries.find((entry) => entry.index === index);
      if (!before) throw emptySlot(code, index);
      // A new number brings its own type of address.
      const type = number === undefined || number === before.number ? before.type : null;
      const secondType = secondNumber === undefined ? before.secondType : null;
      const wanted = makeEntry({ ...before, ...Object.fromEntries(given), type, secondType });
      const entry = isIdentical(before, wanted)
        ? before
        : await fitEntry(context, phone, book, wanted, truncate);
      await saveEntry(context, phone, book, { ...entry, index }, dryRun);
    });
  },
});
