import { argument, defineBody, option } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { integer } from '../../cli/values.ts';
import { changeSlot } from '../../core/contacts/diff.ts';
import { countEntries } from '../../core/contacts/entry.ts';
import { PalmError } from '../../core/error.ts';
import { checkSlot, emptySlot, readBook } from '../../core/phone/phonebook/read.ts';
import { checkWritable } from '../../core/phone/phonebook/write.ts';
import { carryOut } from './carry-out.ts';
import { printChanges } from './describe.ts';
import { BOOK, IGNORE_COUNT } from './options.ts';

export default defineBody({
  description: 'A safety backup of the book is saved first.',
  arguments: { indexes: argument('[indexes...]', 'the slots to empty', { parse: integer(0) }) },
  options: {
    book: BOOK,
    all: option('--all', 'empty the whole book'),
    ignoreCount: IGNORE_COUNT,
    dryRun: DRY_RUN,
    yes: YES,
  },
  examples: [
    { about: 'Delete two entries', command: 'palm phb delete 2 3' },
    { about: "Empty the phone's memory", command: 'palm phb delete --book ME --all --yes' },
  ],
  async run(context, { book: code, indexes, all, ignoreCount, dryRun, yes }) {
    if (all === indexes.length > 0)
      throw new PalmError('usage', 'name the slots to empty, or else give --all');
    checkWritable(code);
    await withPhone(context, 'Deleting', async (phone) => {
      const book = await readBook(phone, code, { ignoreCount });
      for (const index of indexes) checkSlot(book, index);
      const doomed = book.entries.filter(({ index }) => all || indexes.includes(index));
      for (const index of indexes.filter((each) => !doomed.some((entry) => entry.index === each))) {
        // Some of them being empty is what a second run after an interruption finds.
        if (doomed.length === 0) throw emptySlot(code, index);
        context.out.warn(emptySlot(code, index).message);
      }
      if (all && !dryRun && doomed.length > 0)
        await context.confirm(`delete ${countEntries(doomed.length)} of ${code}`, yes);
      const changes = doomed.map((entry) => changeSlot(code, entry.index, entry, null));
      const { done, backup, failure } = await carryOut(context, phone, [{ book, changes }], dryRun);
      if (!context.out.json && (dryRun || !all)) printChanges(context.out, done);
      context.out.done(
        { dryRun, book: code, deleted: done.length, backup, changes: done },
        `${dryRun ? 'Would delete' : 'Deleted'} ${countEntries(done.length)} of ${code}`,
      );
      if (failure) throw failure;
    });
  },
});
