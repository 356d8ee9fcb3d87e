import { describeSystemError, PalmError } from '../error.ts';
import { acquireLock, describeHolder, type LockOptions } from '../system/lock.ts';
import { followLinks } from './atomic-file.ts';

const DEFAULT_WAIT = 60_000;

/** Runs `work` while no other palm process works on this file or folder, which need not exist. */
export async function withFileLock<T>(
  file: string,
  work: () => T | Promise<T>,
  options: Partial<LockOptions> = {},
): Promise<T> {
  const outcome = await acquireLock(`file:${realPath(file)}`, { wait: DEFAULT_WAIT, ...options });
  if (!outcome.lock)
    throw new PalmError('store-busy', `${file} is in use by ${describeHolder(outcome.holder)}`);
  try {
    return await work();
  } finally {
    outcome.lock.release();
  }
}

function realPath(file: string): string {
  try {
    return followLinks(file);
  } catch (error) {
    throw new PalmError('write-failed', `cannot use ${file}: ${describeSystemError(error)}`, {
      cause: error,
    });
  }
}
