// Reading a whole book, or some of its slots, with nothing missed.
import { countEntries, type Book, type PlacedEntry } from '../../contacts/entry.ts';
import { PalmError } from '../../error.ts';
import { count } from '../../text/words.ts';
import type { Phone } from '../phone.ts';
import { openBook, type OpenBook } from './book.ts';
import { scanSlots, type ScanOptions, type Span } from './scan.ts';
import { readStatus } from './selection.ts';
import { decodeRows, noticeFalseCharset, useBookCharset } from './text.ts';

export interface ReadBook extends Book, OpenBook {
  readonly entries: readonly PlacedEntry[];
}

export interface ReadOptions {
  /** Warn, instead of failing, when the phone counts more entries than it gives. */
  readonly ignoreCount?: boolean;
}

interface Reading {
  readonly entries: PlacedEntry[];
  readonly doubt: PalmError | null;
}

/** Selects the book and reads all of it. */
export async function readBook(phone: Phone, book: string, options: ReadOptions = {}): Promise<ReadBook> {
  const stage = `Reading ${book}`;
  phone.progress({ stage });
  const open = await openBook(phone, book);
  const { used, first, last } = open;
  const { entries, doubt } = await readSpans(phone, book, [[first, last]], {
    expected: used,
    onProgress: (found, slot) =>
      phone.progress(used ? { stage, done: found, total: used } : { stage, done: slot, total: last }),
  });
  // A call list can change while it is read.
  const counted = used === null || used === entries.length ? used : ((await readStatus(phone)).used ?? used);
  const mismatch = `the phone counts ${countEntries(counted ?? 0)} in ${book} but gave ${entries.length}`;
  if (counted === null ? doubt !== null : entries.length < counted) {
    const message = counted === null ? `${book} could not be read whole: ${doubt?.message}` : mismatch;
    const hint = 'Run again. If it repeats, the commands of `palm phb` take --ignore-count.';
    if (!options.ignoreCount) throw new PalmError('verify-failed', message, { hint, device: doubt?.device });
    phone.warn(message);
  } else if (counted !== null && entries.length > counted) phone.warn(mismatch);
  await warnOfLostLetters(phone, book, entries);
  return { ...open, entries };
}

/** Reads slots of the book that is open. `expected` says how many of them should be filled. */
export async function readSlots(
  phone: Phone,
  book: string,
  indexes: readonly number[],
  expected: number | null = null,
): Promise<PlacedEntry[]> {
  const spans: [number, number][] = [];
  for (const index of indexes.toSorted((a, b) => a - b)) {
    const run = spans.at(-1);
    if (run && index <= run[1] + 1) run[1] = index;
    else spans.push([index, index]);
  }
  return (await readSpans(phone, book, spans, { expected })).entries;
}

export async function readEntry(phone: Phone, book: string, index: number): Promise<PlacedEntry> {
  const open = await openBook(phone, book);
  checkSlot(open, index);
  const { entries, doubt } = await readSpans(phone, book, [[index, index]], { expected: 1 });
  if (entries[0]) return entries[0];
  throw doubt ?? emptySlot(book, index);
}

export function checkSlot({ book, first, last }: OpenBook, index: number): void {
  if (index >= first && index <= last) return;
  throw new PalmError('invalid-index', `${book} has no slot ${index}, only ${first} to ${last}`);
}

export function emptySlot(book: string, index: number): PalmError {
  return new PalmError('not-found', `slot ${index} of ${book} is empty`);
}

async function readSpans(
  phone: Phone,
  book: string,
  spans: readonly Span[],
  options: ScanOptions,
): Promise<Reading> {
  const charset = await useBookCharset(phone);
  const { rows, doubt } = await scanSlots(phone, spans, options);
  if (noticeFalseCharset(phone, charset, rows)) return readSpans(phone, book, spans, options);
  return { entries: await decodeRows(phone, book, charset, rows), doubt };
}

async function warnOfLostLetters(phone: Phone, book: string, entries: readonly PlacedEntry[]): Promise<void> {
  const charset = await useBookCharset(phone);
  const { name } = charset;
  const marked = entries.filter((entry) => entry.name.includes('?')).length;
  if (marked === 0 || charset.literal('\ufffd') !== null) return;
  phone.warn(
    `${count(marked, 'name')} in ${book} came with "?", perhaps for letters that the phone's ${name} set lacks`,
  );
}
