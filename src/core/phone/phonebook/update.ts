// Changing books safely: a backup first, then the writes, and an account of how far they got.
import type { SlotChange } from '../../contacts/diff.ts';
import { describeEntry } from '../../contacts/entry.ts';
import type { Destination } from '../../contacts/fit.ts';
import { writeJson } from '../../contacts/formats/json.ts';
import { PalmError, toPalmError } from '../../error.ts';
import { writeFileAtomic } from '../../store/atomic-file.ts';
import { dataPath } from '../../store/home.ts';
import { count } from '../../text/words.ts';
import type { Phone } from '../phone.ts';
import type { ReadBook } from './read.ts';
import { useBookCharset } from './text.ts';
import { writeChanges, type WriteLog } from './write.ts';

export interface BookUpdate {
  /** As it was read before the changes. */
  readonly book: ReadBook;
  readonly changes: readonly SlotChange[];
}

export interface UpdateOutcome extends Omit<WriteLog, 'touched'> {
  /** The file that holds the books as they were; null when nothing was to be overwritten or deleted. */
  readonly backup: string | null;
  /** Set when the phone would not take some of the changes. */
  readonly failure: PalmError | null;
}

export async function destinationOf(phone: Phone, book: ReadBook): Promise<Destination> {
  const charset = await useBookCharset(phone);
  return { ...book, canExpress: (text) => charset.literal(text) !== null };
}

export function isDestructive({ before }: SlotChange): boolean {
  return before !== null;
}

/** `onBackup` is told the backup's place before the first write, so that a kill cannot hide it. */
export async function updateBooks(
  phone: Phone,
  updates: readonly BookUpdate[],
  onBackup: (file: string) => void,
): Promise<UpdateOutcome> {
  const endangered = updates.filter(({ changes }) => changes.some(isDestructive)).map(({ book }) => book);
  const backup = endangered.length > 0 ? saveSafetyBackup(endangered) : null;
  if (backup !== null) onBackup(backup);
  const total = updates.reduce((sum, { changes }) => sum + changes.length, 0);
  const log: WriteLog = { done: [], failed: [], touched: false };
  const advice = (text: string | null): string | null =>
    [text, backup && `The safety backup is ${backup}`].filter(Boolean).join(' ') || null;
  try {
    // FD goes first, so that a missing PIN2 stops the work before it begins.
    for (const { book, changes } of updates.toSorted(
      (a, b) => Number(b.book.book === 'FD') - Number(a.book.book === 'FD'),
    )) {
      if (changes.length > 0) await writeChanges(phone, book, changes, log);
    }
  } catch (caught) {
    const error = toPalmError(caught);
    if (error.exit === 5 && !log.touched) throw error;
    const message = `${error.message}; ${log.done.length} of ${count(total, 'change')} confirmed, and more may have been made`;
    const hint = advice('Run the same command again to finish.');
    throw new PalmError(error.code, message, { ...error.toJSON(), hint, cause: error });
  }
  const first = log.failed[0]?.error;
  if (!first) return { ...log, backup, failure: null };
  const lines = log.failed.map(({ change: { book, index, before, after }, error }) => {
    const entry = after ?? before;
    return `\n  ${book} ${index} ${entry ? describeEntry(entry) : ''}: ${error.message}`;
  });
  const message = `${log.done.length} of ${count(total, 'change')} made; these failed:${lines.join('')}`;
  const code = log.done.length > 0 ? 'partial' : first.code;
  return {
    ...log,
    backup,
    failure: new PalmError(code, message, { device: first.device, hint: advice(first.hint) }),
  };
}

function saveSafetyBackup(books: readonly ReadBook[]): string {
  const time = new Date().toISOString().replace(/[-:]/g, '');
  const name = `${time}-${books.map(({ book }) => book).join('-')}-${process.pid}.json`;
  const file = dataPath('phonebook-backups', name);
  writeFileAtomic(file, writeJson(books), { makeFolder: true });
  return file;
}
