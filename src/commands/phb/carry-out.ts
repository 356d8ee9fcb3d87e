import type { Context } from '../../cli/context.ts';
import { changeSlot } from '../../core/contacts/diff.ts';
import { describeEntry, isIdentical, type Entry, type PlacedEntry } from '../../core/contacts/entry.ts';
import { cutToFit, findMisfits } from '../../core/contacts/fit.ts';
import { PalmError } from '../../core/error.ts';
import type { Phone } from '../../core/phone/phone.ts';
import type { ReadBook } from '../../core/phone/phonebook/read.ts';
import {
  destinationOf,
  updateBooks,
  type BookUpdate,
  type UpdateOutcome,
} from '../../core/phone/phonebook/update.ts';

/** Makes the changes, saying where the safety backup is. A dry run reports them all as done. */
export async function carryOut(
  { out }: Context,
  phone: Phone,
  updates: readonly BookUpdate[],
  dryRun: boolean,
): Promise<UpdateOutcome> {
  if (dryRun)
    return { done: updates.flatMap(({ changes }) => changes), failed: [], backup: null, failure: null };
  return updateBooks(phone, updates, (file) => out.json || out.text(`Safety backup: ${file}`));
}

/** Writes one entry to a slot, unless it is there already, and prints the result. */
export async function saveEntry(
  context: Context,
  phone: Phone,
  book: ReadBook,
  entry: PlacedEntry,
  dryRun: boolean,
): Promise<void> {
  const before = book.entries.find(({ index }) => index === entry.index) ?? null;
  const changed = !before || !isIdentical(before, entry);
  const changes = changed ? [changeSlot(book.book, entry.index, before, entry)] : [];
  const { backup, failure } = await carryOut(context, phone, [{ book, changes }], dryRun);
  if (failure) throw failure;
  const [place, what] = [`${book.book} ${entry.index}`, describeEntry(entry)];
  context.out.done(
    { ...entry, changed, dryRun, backup },
    changed ? `${dryRun ? 'Would save' : 'Saved'} ${what} as ${place}` : `${place} is ${what} already`,
  );
}

/** The entry as it can be written; an error where it cannot, or must be cut and `truncate` is off. */
export async function fitEntry(
  context: Context,
  phone: Phone,
  book: ReadBook,
  entry: Entry,
  truncate: boolean,
): Promise<Entry> {
  const destination = await destinationOf(phone, book);
  const misfits = findMisfits(entry, destination);
  const faults = misfits.filter(({ cuttable }) => !(cuttable && truncate));
  if (faults.length > 0) {
    throw new PalmError('bad-input', faults.map(({ message }) => message).join('; '), {
      hint: faults.every(({ cuttable }) => cuttable) ? '--truncate cuts it to fit.' : null,
    });
  }
  for (const { message } of misfits) context.out.warn(`cut to fit: ${message}`);
  return misfits.length > 0 ? cutToFit(entry, destination) : entry;
}
