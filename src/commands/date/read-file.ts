// A file or stdin by blocking reads into one buffer, which is much faster than a stream and keeps memory flat.
import fs from 'node:fs';
import { inputName } from '../../cli/files.ts';
import { STDIN } from '../../cli/stdio.ts';
import { describeSystemError, PalmError, systemCode } from '../../core/error.ts';

const CHUNK = 1 << 16;
const POLL_MILLISECONDS = 10;

/** Yields what has arrived, without waiting for more. A chunk is valid until the next one. */
export function* arrivingChunks(file: string): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK);
  let descriptor = STDIN;
  try {
    if (file !== '-') descriptor = fs.openSync(file, 'r');
    for (let length; (length = readSome(descriptor, buffer)) > 0;) yield buffer.subarray(0, length);
  } catch (error) {
    throw new PalmError('read-failed', `cannot read ${inputName(file)}: ${describeSystemError(error)}`);
  } finally {
    if (descriptor !== STDIN) fs.closeSync(descriptor);
  }
}

function readSome(descriptor: number, buffer: Buffer): number {
  for (;;) {
    try {
      return fs.readSync(descriptor, buffer);
    } catch (error) {
      // Windows ends a pipe with an error.
      if (systemCode(error) === 'EOF') return 0;
      // Another program may have left a shared pipe or terminal non-blocking.
      if (systemCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);
    }
  }
}
