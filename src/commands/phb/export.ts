import fs from 'node:fs';
import { defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { isStdout, readInput } from '../../cli/files.ts';
import { asSync } from '../../cli/launch.ts';
import type { Book } from '../../core/contacts/entry.ts';
import { readContactFile } from '../../core/contacts/formats/index.ts';
import { PalmError } from '../../core/error.ts';
import { readBooks, type UnreadBook } from '../../core/phone/phonebook/survey.ts';
import { failForUnread } from './describe.ts';
import { chooseOutput, OUTPUT_OPTIONS, saveBooks } from './files.ts';
import { BOOKS, IGNORE_COUNT } from './options.ts';
import { syncParams } from './sync.ts';

export default defineBody({
  description:
    'The file is replaced only by a whole new one, and only you can read it. An unchanged book gives the same bytes. With --book all, the books that cannot be read are named, and the exit code is 7.',
  options: { book: BOOKS, ...OUTPUT_OPTIONS, ignoreCount: IGNORE_COUNT },
  examples: [
    { about: 'Back up the SIM', command: 'palm phb export -o sim.json' },
    { about: 'Back up every book', command: 'palm phb export --book all -o phone.json' },
    { about: 'Make vCards for a new phone', command: 'palm phb export --book SM,ME -o contacts.vcf' },
  ],
  async run(context, input) {
    const choice = chooseOutput(context, input);
    await asSync(context, syncParams('export', input.output, input.book), async () => {
      const { books, unread } = await withPhone(context, 'Exporting', (phone) =>
        readBooks(phone, input.book, input),
      );
      await spareFullerBackup(context, input.output, [...unread, ...withoutSlots(books)]);
      await saveBooks(context, books, choice, { unread: unread.map(({ book }) => book) });
      failForUnread(unread);
    });
  },
});

/** A SIM that is still starting may show a book with no slots. */
function withoutSlots(books: readonly Book[]): UnreadBook[] {
  return books
    .filter(({ capacity, entries }) => capacity === 0 && entries.length === 0)
    .map(({ book }) => ({
      book,
      error: new PalmError('verify-failed', `the phone says that ${book} has no slots`, {
        hint: 'If the SIM is still starting, run again in a minute. Otherwise name another file.',
      }),
    }));
}

/** A backup that has entries of a book is not replaced by one that could not read that book. */
async function spareFullerBackup(
  context: Context,
  file: string | undefined,
  unread: readonly UnreadBook[],
): Promise<void> {
  if (unread.length === 0 || isStdout(file) || !fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    return;
  const old = await readContactFile(await readInput(context, file), file).catch(() => null);
  const lost = unread.find(({ book }) =>
    old?.books.some((held) => held.book === book && held.entries.length > 0),
  );
  if (lost)
    throw lost.error.within(
      `${file} is left as it was, since it holds ${lost.book}, which cannot be read now`,
    );
}
