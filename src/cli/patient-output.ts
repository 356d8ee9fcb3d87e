// Stdout for a command that holds the port while it prints. A plain write to a full pipe stops the whole
// process, which could then not lend the port to the very script that it is waiting for.
import fs from 'node:fs';
import net from 'node:net';
import { describeSystemError, PalmError, systemCode } from '../core/error.ts';
import { STDOUT, writeAll } from './stdio.ts';

/** Resolves once the system has taken the text. Throws `output-closed` when the reader has gone. */
export type Write = (text: string) => Promise<void>;

const closed = (): PalmError => new PalmError('output-closed', 'the output was closed');

export function openPatientOutput(): Write {
  const stats = fs.fstatSync(STDOUT);
  if (!stats.isFIFO() && !stats.isSocket())
    return (text) =>
      new Promise((resolve, reject) => (writeAll(STDOUT, text) ? resolve() : reject(closed())));
  const pipe = new net.Socket({ fd: STDOUT, readable: false }).on('error', () => undefined);
  return (text) =>
    new Promise((resolve, reject) =>
      pipe.write(text, (error) => {
        if (!error) resolve();
        else if (/^(EPIPE|ECONNRESET)$/.test(systemCode(error) ?? '')) reject(closed());
        else reject(new PalmError('write-failed', `cannot write the output: ${describeSystemError(error)}`));
      }),
    );
}
