import { argument, defineBody, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { integer } from '../../cli/values.ts';
import { describeEntry, makeEntry, type Entry } from '../../core/contacts/entry.ts';
import { parseStoredNumber } from '../../core/contacts/number.ts';
import { PalmError } from '../../core/error.ts';
import { checkSlot, readBook, type ReadBook } from '../../core/phone/phonebook/read.ts';
import { checkWritable } from '../../core/phone/phonebook/write.ts';
import { fitEntry, saveEntry } from './carry-out.ts';
import { BOOK, DETAIL_OPTIONS, IGNORE_COUNT, parseName, TRUNCATE } from './options.ts';

export default defineBody({
  description: 'Takes the first free slot. An entry that is there already is not added again.',
  arguments: {
    name: argument('<name>', 'the name', { parse: parseName }),
    number: argument('<number>', 'the number; spaces, dashes and brackets are fine', {
      parse: parseStoredNumber,
    }),
  },
  options: {
    book: BOOK,
    index: option('-i, --index <n>', 'use this slot, which must be free', { parse: integer(0) }),
    ...DETAIL_OPTIONS,
    truncate: TRUNCATE,
    ignoreCount: IGNORE_COUNT,
    dryRun: DRY_RUN,
  },
  examples: [
    { about: 'Add to the SIM', command: "palm phb add 'Noor Vale' '+44 7700 900321'" },
    {
      about: "Add to a slot of the phone's memory",
      command: "palm phb add Taxi '020 7946 0555' --book ME --index 9",
    },
  ],
  async run(context, input) {
    checkWritable(input.book);
    await withPhone(context, 'Adding', async (phone) => {
      const book = await readBook(phone, input.book, input);
      const entry = await fitEntry(context, phone, book, makeEntry(input), input.truncate);
      const same = book.entries.find((held) => holdsAllOf(held, entry));
      await saveEntry(context, phone, book, same ?? { ...entry, index: freeSlot(book, entry) }, input.dryRun);
    });
  },
});

function holdsAllOf(held: Entry, wanted: Entry): boolean {
  const fields = ['index', 'name', 'number', 'secondNumber', 'email', 'group'] as const;
  return fields.every((field) => wanted[field] === null || wanted[field] === held[field]);
}

function freeSlot(book: ReadBook, wanted: Entry): number {
  const held = new Map(book.entries.map((entry) => [entry.index, entry]));
  let index = wanted.index ?? book.first;
  checkSlot(book, index);
  const holder = wanted.index === null ? undefined : held.get(index);
  if (holder) {
    throw new PalmError('bad-input', `slot ${index} of ${book.book} holds ${describeEntry(holder)}`, {
      hint: `\`palm phb edit ${index}\` changes it.`,
    });
  }
  while (held.has(index)) index++;
  if (index > book.last) throw new PalmError('memory-full', `${book.book} is full`);
  return index;
}
