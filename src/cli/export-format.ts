// The format of an export, settled before the phone is read so that a mistake costs no work.
import { PalmError } from '../core/error.ts';
import { option } from './command.ts';
import type { Context } from './context.ts';
import { isStdout } from './files.ts';

export const EXCEL = option('--excel', 'write CSV for Excel: a byte-order mark, and numbers kept as text');

interface Request<F> {
  readonly output: string | undefined;
  readonly format: F | undefined;
  readonly excel: boolean;
}

/** `byName` is the format that the file's extension stands for. */
export function chooseFormat<F extends string>(
  { out }: Context,
  request: Request<F>,
  byName: F | undefined,
): F | 'csv' | 'json' {
  const format = request.format ?? byName ?? (request.excel ? 'csv' : 'json');
  if (request.excel && format !== 'csv') throw new PalmError('usage', `--excel writes CSV, not ${format}`);
  if (out.json && format !== 'json' && isStdout(request.output)) {
    throw new PalmError('usage', `--json cannot go with ${format} on stdout`, {
      hint: 'Name a file with -o.',
    });
  }
  return format;
}
