// Versioned JSON files: { "format": "palm-...", "version": 1, ... }.
import fs from 'node:fs';
import { describeSystemError, PalmError, systemCode } from '../error.ts';
import { checkEnvelope, parseJson, type DocumentFormat } from '../text/json-document.ts';
import type { WriteOptions } from './atomic-file.ts';

/** The content of a file, or null when there is none. A file that cannot be understood is an error. */
export function readDocument<T>(file: string, format: DocumentFormat<T>): T | null {
  let bytes: Buffer;
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })) return null;
    bytes = fs.readFileSync(file);
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return null;
    throw new PalmError('read-failed', `cannot read ${file}: ${describeSystemError(error)}`, {
      cause: error,
    });
  }
  try {
    return checkEnvelope(parseJson(documentText(bytes)), format);
  } catch (error) {
    throw error instanceof PalmError ? error.within(file) : error;
  }
}

/** Editors on Windows may save UTF-16. Any other encoding is refused, or the next write would spoil its letters. */
function documentText(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
  const text = bytes.toString();
  if (!text.includes('\ufffd') || Buffer.from(text).equals(bytes)) return text;
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  throw new PalmError('bad-file', `line ${line} is not UTF-8 text`, { hint: 'Save the file as UTF-8.' });
}

export async function writeDocument<T extends object>(
  file: string,
  format: DocumentFormat<T>,
  content: T,
  options: WriteOptions = {},
): Promise<void> {
  const { writeFileAtomic } = await import('./atomic-file.ts');
  const text = JSON.stringify({ format: format.name, version: format.version, ...content }, null, 2);
  writeFileAtomic(file, `${text}\n`, { makeFolder: true, ...options });
}

/** Reads, changes and writes a file under a lock, so that concurrent writers lose nothing. */
export async function updateDocument<T extends object>(
  file: string,
  format: DocumentFormat<T>,
  change: (current: T | null) => T,
): Promise<T> {
  const { withFileLock } = await import('./file-lock.ts');
  return withFileLock(file, async () => {
    const changed = change(readDocument(file, format));
    await writeDocument(file, format, changed);
    return changed;
  });
}
