// The standard streams by descriptor. `process.stdout` loads the stream and net modules, which costs
// a tenth of palm's start-up, and reports a failed write only after the command has exited with 0.
import fs from 'node:fs';
import { describeSystemError, PalmError, systemCode } from '../core/error.ts';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export function isTerminal(descriptor: number): boolean {
  try {
    const stats = fs.fstatSync(descriptor);
    // Device 1:3 is /dev/null, the usual stdin under cron.
    if (!stats.isCharacterDevice() || (process.platform === 'linux' && stats.rdev === 0x103)) return false;
    return process.getBuiltinModule('node:tty').isatty(descriptor);
  } catch {
    return false;
  }
}

/** Writes everything before it returns. False when the reader has gone. */
export function writeAll(descriptor: number, content: string | Uint8Array): boolean {
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(content);
    return true;
  }
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      const code = systemCode(error);
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (code === 'EPIPE' || code === 'ECONNRESET' || descriptor === STDERR) return false;
      else throw new PalmError('write-failed', `cannot write the output: ${describeSystemError(error)}`);
    }
  }
  return true;
}
