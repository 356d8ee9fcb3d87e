// Folders of small JSON files. Every change is on the disk when its function returns.
import fs from 'node:fs';
import path from 'node:path';
import { describeSystemError, hasCode, PalmError, systemCode } from '../error.ts';
import { syncFolder } from '../store/atomic-file.ts';
import { readDocument, writeDocument } from '../store/document.ts';
import type { DocumentFormat } from '../text/json-document.ts';

/** Told of a file that cannot be understood. The work goes on without it. */
export type OnDamage = (error: PalmError) => void;

export function isDamage(error: unknown): error is PalmError {
  return hasCode(error, 'bad-file', 'read-failed', 'newer-format');
}

/** The names in a folder that match, which leaves out the temporary files of a killed run. */
export function namesIn(folder: string, pattern: RegExp): string[] {
  try {
    return fs.readdirSync(folder).flatMap((name) => pattern.exec(name)?.[1] ?? []);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return [];
    throw new PalmError('read-failed', `cannot read ${folder}: ${describeSystemError(error)}`);
  }
}

/** Null for a file that is absent or damaged. */
export function readOrReport<T>(file: string, format: DocumentFormat<T>, onDamage: OnDamage): T | null {
  try {
    return readDocument(file, format);
  } catch (error) {
    if (!isDamage(error)) throw error;
    onDamage(error);
    return null;
  }
}

/** For a file that is rebuilt when it is damaged. One from a later release is not: that would destroy it. */
export function readReplaceable<T>(file: string, format: DocumentFormat<T>, onDamage: OnDamage): T | null {
  return readOrReport(file, format, (error) => {
    if (error.code === 'newer-format') throw error;
    onDamage(error);
  });
}

function changing(file: string, change: () => void): void {
  try {
    change();
  } catch (error) {
    throw new PalmError('write-failed', `cannot write ${file}: ${describeSystemError(error)}`, {
      cause: error,
    });
  }
}

export function makeFolder(folder: string): void {
  changing(folder, () => {
    const first = fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (first === undefined) return;
    // A synced file is still lost in a power cut if its new folder is not in the folder above.
    for (let made = folder; made.length >= first.length; made = path.dirname(made))
      syncFolder(path.dirname(made));
  });
}

export async function save<T extends object>(
  file: string,
  format: DocumentFormat<T>,
  content: T,
): Promise<void> {
  makeFolder(path.dirname(file));
  await writeDocument(file, format, content, { makeFolder: false });
}

export function move(from: string, to: string): void {
  makeFolder(path.dirname(to));
  changing(to, () => {
    fs.renameSync(from, to);
    syncFolder(path.dirname(to));
    syncFolder(path.dirname(from));
  });
}

export function remove(files: readonly string[]): void {
  for (const file of files) changing(file, () => fs.rmSync(file, { force: true }));
  for (const folder of new Set(files.map((file) => path.dirname(file))))
    changing(folder, () => syncFolder(folder));
}
