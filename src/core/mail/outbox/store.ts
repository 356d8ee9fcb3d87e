// The files of the outbox. A flush reads `waiting` only, so its cost does not grow with what was sent.
import fs from 'node:fs';
import { hasCode, PalmError } from '../../error.ts';
import { readDocument } from '../../store/document.ts';
import { withFileLock } from '../../store/file-lock.ts';
import { dataPath } from '../../store/home.ts';
import { isDamage, move, namesIn, remove, save, type OnDamage } from '../files.ts';
import { asInterrupted, ENTRY_FORMAT, hasPart, type Entry } from './entry.ts';

export type Folder = 'waiting' | 'done';

export const ID_LENGTH = 16;

const NAME = new RegExp(`^([\\da-f]{${ID_LENGTH}})\\.json$`);

export const outboxPath = (...names: string[]): string => dataPath('outbox', ...names);

const fileOf = (folder: Folder, id: string): string => outboxPath(folder, `${id}.json`);

/** Held for each change to a file, and never while waiting for a phone. */
export function withOutboxLock<T>(work: () => T | Promise<T>): Promise<T> {
  return withFileLock(outboxPath(), work);
}

/** Held for as long as a message is being sent. The kernel frees it when its holder dies. */
export function withClaim<T>(id: string, work: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
  return withFileLock(outboxPath(id), work, { signal });
}

/** Null, at once, when another run has the claim. */
export async function ifUnclaimed<T>(id: string, work: () => T | Promise<T>): Promise<T | null> {
  let isClaimed = false;
  const claimed = (): T | Promise<T> => {
    isClaimed = true;
    return work();
  };
  try {
    return await withFileLock(outboxPath(id), claimed, { wait: 0 });
  } catch (error) {
    if (!isClaimed && hasCode(error, 'store-busy')) return null;
    throw error;
  }
}

export function idsIn(...folders: Folder[]): string[] {
  return [...new Set(folders.flatMap((folder) => namesIn(outboxPath(folder), NAME)))];
}

/** Throws for a damaged file. */
export function readEntry(id: string): Entry | null {
  try {
    const entry =
      readDocument(fileOf('waiting', id), ENTRY_FORMAT) ?? readDocument(fileOf('done', id), ENTRY_FORMAT);
    // The name rules, so that a file that was copied by hand cannot overwrite its original.
    return entry && { ...entry, id };
  } catch (error) {
    if (!hasCode(error, 'bad-file')) throw error;
    throw new PalmError(error.code, error.message, {
      hint: 'Its message is not sent. Mend the file, or remove it.',
    });
  }
}

export function readEntryOrReport(id: string, onDamage: OnDamage): Entry | null {
  try {
    return readEntry(id);
  } catch (error) {
    if (!isDamage(error)) throw error;
    onDamage(error);
    return null;
  }
}

/** The oldest first. */
export function readEntries(folders: readonly Folder[], onDamage: OnDamage): Entry[] {
  return idsIn(...folders)
    .flatMap((id) => readEntryOrReport(id, onDamage) ?? [])
    .sort((a, b) => a.order - b.order);
}

export const isWaiting = (entry: Entry): boolean =>
  entry.due !== null || entry.alarm !== null || hasPart(entry, 'sending');

/** Needs the outbox's lock. There is one file at any moment, and none in `done` that a flush should see. */
export async function writeEntry(entry: Entry): Promise<Entry> {
  const [waiting, done] = [fileOf('waiting', entry.id), fileOf('done', entry.id)];
  if (isWaiting(entry) && fs.existsSync(done)) move(done, waiting);
  const file = isWaiting(entry) || fs.existsSync(waiting) ? waiting : done;
  await save(file, ENTRY_FORMAT, entry);
  if (!isWaiting(entry) && file === waiting) move(waiting, done);
  return entry;
}

export function removeFinished(ids: readonly string[]): void {
  remove(ids.map((id) => fileOf('done', id)));
}

/** Reads it afresh, since a delivery report can change an entry that another run is sending. */
export function changeEntry(id: string, change: (entry: Entry) => Entry): Promise<Entry> {
  return withOutboxLock(() => {
    const entry = readEntry(id);
    if (!entry) throw new PalmError('not-found', `message ${id} is no longer in the outbox`);
    return writeEntry(change(entry));
  });
}

/** An entry as it truly stands: a part is `sending` only while its sender lives. */
export async function asItStands(entry: Entry): Promise<Entry> {
  if (!hasPart(entry, 'sending')) return entry;
  return (await ifUnclaimed(entry.id, () => asInterrupted(readEntry(entry.id) ?? entry))) ?? entry;
}
