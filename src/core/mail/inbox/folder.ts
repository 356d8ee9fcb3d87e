import { withFileLock } from '../../store/file-lock.ts';
import { dataPath } from '../../store/home.ts';

export const inboxPath = (...names: string[]): string => dataPath('inbox', ...names);

/** Held for every change to receipts and messages, and never while waiting for a phone. */
export function withInboxLock<T>(work: () => T | Promise<T>): Promise<T> {
  return withFileLock(inboxPath(), work);
}
