// write-file-atomic is not used: it neither syncs the folder nor notices a short write on a full disk.
import fs from 'node:fs';
import path from 'node:path';
import { describeSystemError, PalmError } from '../error.ts';

export interface WriteOptions {
  /** Make the missing folders, private to the user. */
  readonly makeFolder?: boolean;
  /** False skips the syncs, for a file that need not survive a power cut. */
  readonly durable?: boolean;
}

/** Replaces a file in one step with one that only the user can read. A failure leaves the old file whole. */
export function writeFileAtomic(
  file: string,
  content: string | Uint8Array,
  options: WriteOptions = {},
): void {
  const { makeFolder = false, durable = true } = options;
  try {
    if (makeFolder) fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // A pipe, or /dev/null, must not be replaced by a plain file.
    if (existing && !existing.isFile()) fs.writeFileSync(file, content);
    else replace(followLinks(file), content, durable);
  } catch (error) {
    throw new PalmError('write-failed', `cannot write ${file}: ${describeSystemError(error)}`, {
      cause: error,
    });
  }
}

/** The file that a path ends at, even where the last link dangles. */
export function followLinks(file: string): string {
  if (fs.existsSync(file)) return fs.realpathSync.native(file);
  const folder = path.dirname(path.resolve(file));
  const here = path.join(folder === path.resolve(file) ? folder : followLinks(folder), path.basename(file));
  // Throws on a loop of links, which would otherwise be followed for ever.
  fs.statSync(here, { throwIfNoEntry: false });
  const isLink = fs.lstatSync(here, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(path.resolve(path.dirname(here), fs.readlinkSync(here))) : here;
}

/** Makes a rename or a removal in the folder survive a power cut. */
export function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function replace(target: string, content: string | Uint8Array, durable: boolean): void {
  const folder = path.dirname(target);
  const temporary = path.join(folder, `.palm-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    fs.writeFileSync(temporary, content, { flag: 'wx', mode: 0o600, flush: durable });
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
  if (durable) syncFolder(folder);
}
