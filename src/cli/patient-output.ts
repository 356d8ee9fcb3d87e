// Output for a command that holds the port while it prints. A plain write to a full pipe stops the whole
// process, which could then not lend the port to the very script that it is waiting for.
import fs from 'node:fs';
import net from 'node:net';
import { describeSystemError, PalmError, systemCode } from '../core/error.ts';
import type { Output } from './output.ts';
import { STDERR, STDOUT, writeAll } from './stdio.ts';

/** Resolves once the system has taken the text. Throws `output-closed` when the reader has gone. */
export type Write = (text: string) => Promise<void>;

/** Past this many bytes that nobody has read, further warnings and handlers' output are dropped. */
const MOST_UNREAD = 8 * 1024 * 1024;

const closed = (): PalmError => new PalmError('output-closed', 'the output was closed');

/** Null for a file or a terminal. */
function pipeOn(descriptor: number): net.Socket | null {
  const stats = fs.fstatSync(descriptor);
  if (!stats.isFIFO() && !stats.isSocket()) return null;
  return new net.Socket({ fd: descriptor, readable: false }).on('error', () => undefined);
}

/** Keeps what goes to stderr in memory while its pipe is full. The function returned ends that, once all is read. */
export function queueErrors(out: Output): () => Promise<void> {
  const pipe = pipeOn(STDERR);
  if (!pipe) return () => Promise.resolve();
  let written = Promise.resolve();
  out.divertErrors = (text) => {
    if (pipe.writableLength < MOST_UNREAD)
      written = new Promise((resolve) => pipe.write(text, () => resolve()));
  };
  return () => written.then(() => void (out.divertErrors = null));
}

export function openPatientOutput(): Write {
  const pipe = pipeOn(STDOUT);
  if (!pipe)
    return (text) =>
      new Promise((resolve, reject) => (writeAll(STDOUT, text) ? resolve() : reject(closed())));
  return (text) =>
    new Promise((resolve, reject) =>
      pipe.write(text, (error) => {
        if (!error) resolve();
        else if (/^(EPIPE|ECONNRESET)$/.test(systemCode(error) ?? '')) reject(closed());
        else reject(new PalmError('write-failed', `cannot write the output: ${describeSystemError(error)}`));
      }),
    );
}
