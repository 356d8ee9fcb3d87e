// PINs come from a file, the environment or a hidden prompt: never from the command line.
import fs from 'node:fs';
import { describeSystemError, PalmError } from '../core/error.ts';
import type { Secrets } from '../core/phone/sim.ts';
import { count } from '../core/text/words.ts';
import type { Context } from './context.ts';

const SECRET_FILE_LIMIT = 1024;

/** The first line of a file, without the spaces and the byte-order mark that editors add. */
export function readSecretFile(file: string): string {
  const buffer = Buffer.alloc(SECRET_FILE_LIMIT);
  try {
    const descriptor = file === '-' ? 0 : fs.openSync(file, 'r');
    const bytes = buffer.subarray(0, fs.readSync(descriptor, buffer));
    if (file !== '-') fs.closeSync(descriptor);
    // What is left of UTF-16 without its mark and its zero bytes is ASCII.
    const text = bytes.toString().replace(/^\ufffd{2}|\0/g, '');
    return (text.trim().split(/[\r\n]/)[0] ?? '').trim();
  } catch (error) {
    throw new PalmError('read-failed', `cannot read ${file}: ${describeSystemError(error)}`);
  }
}

/** A named file is read at once, so that a wrong path shows before the day that the SIM asks. */
export function secretsOf(context: Context, pinFile = context.globals.pinFile): Secrets {
  const variable = (name: string): string | null => process.env[name]?.trim() || null;
  const pin = pinFile === undefined ? variable('PALM_PIN') : readSecretFile(pinFile);
  return {
    stored: (kind) => (kind === 'PIN' ? pin : variable('PALM_PIN2')),
    ask: context.interactive ? (kind, left) => askSecret(context, kind, left) : null,
  };
}

export async function askSecret(
  context: Context,
  name: string,
  attemptsLeft: number | null,
): Promise<string> {
  const question = `${name}${attemptsLeft === null ? '' : ` (${count(attemptsLeft, 'attempt')} left)`}:`;
  return (await context.ask(question, { hidden: true })).trim();
}
