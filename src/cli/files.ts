// The files that users name, where "-" means stdin or stdout.
import fs from 'node:fs';
import { describeSystemError, PalmError } from '../core/error.ts';
import { writeFileAtomic } from '../core/store/atomic-file.ts';
import { escapeBlock } from '../core/text/escape.ts';
import { untilAborted } from '../core/timing.ts';
import type { Context } from './context.ts';

const MEGABYTE = 1024 * 1024;
export const INPUT_LIMIT = 50 * MEGABYTE;

export function inputName(file: string): string {
  return file === '-' ? 'stdin' : file;
}

/** A file or stdin, a piece at a time, as it arrives. */
export async function* readChunks(context: Context, file: string): AsyncGenerator<Buffer> {
  const { signal } = context;
  const stream = file === '-' ? process.stdin : fs.createReadStream(file);
  const abort = (): void => void stream.destroy(signal.reason as Error);
  signal.addEventListener('abort', abort);
  try {
    for await (const chunk of stream) yield chunk as Buffer;
  } catch (error) {
    signal.throwIfAborted();
    throw new PalmError('read-failed', `cannot read ${inputName(file)}: ${describeSystemError(error)}`);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}

/** All of a file or of stdin. Past the limit it is refused without being read to its end. */
export async function readInput(context: Context, file: string, limit = INPUT_LIMIT): Promise<Buffer> {
  const refuseOver = (size: number): void => {
    if (size <= limit) return;
    const stated = limit >= MEGABYTE ? `${limit / MEGABYTE} MB` : `${limit} bytes`;
    throw new PalmError('too-large', `${inputName(file)} is larger than the limit of ${stated}`);
  };
  if (file !== '-' && fs.existsSync(file)) refuseOver(fs.statSync(file).size);
  const collect = async (): Promise<Buffer> => {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of readChunks(context, file)) {
      refuseOver((size += chunk.length));
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  };
  // Opening a named pipe cannot be interrupted.
  return Promise.race([collect(), untilAborted(context.signal)]);
}

export function isStdout(file: string | undefined): file is '-' | undefined {
  return file === undefined || file === '-' || file === '/dev/stdout';
}

/** Replaces a file atomically, private to the user; with no file, or "-", prints the content. */
export function writeOutput(context: Context, file: string | undefined, content: string | Uint8Array): void {
  if (!isStdout(file)) return writeFileAtomic(file, content);
  if (!context.out.isTerminal) return context.out.write(content);
  if (typeof content !== 'string') {
    throw new PalmError('usage', 'this output is binary', { hint: 'Name a file with -o, or redirect it.' });
  }
  context.out.write(escapeBlock(content.replaceAll('\r\n', '\n')));
}
