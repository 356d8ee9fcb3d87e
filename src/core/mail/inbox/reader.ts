// Hands each message to a named reader once, in order, at a cost that does not grow with the inbox.
import { withFileLock } from '../../store/file-lock.ts';
import type { OnDamage } from '../files.ts';
import { finishFiling } from './filing.ts';
import { inboxPath, withInboxLock } from './folder.ts';
import { readMark, writeMark } from './marks.ts';
import { readMessage, type InboxMessage } from './messages.ts';

/** The reader that prints new messages, which `palm sms receive` and `palm watch` share. */
export const PRINTED = 'printed';

export interface ReaderOptions {
  /** Where a reader that has never read begins. */
  readonly start: 'oldest' | 'next';
  readonly onDamage: OnDamage;
  readonly signal?: AbortSignal;
}

export interface Reader {
  /**
   * Offers every message that this reader has not had. One counts as had once `take` has returned, so after
   * a throw or a kill it is offered again. Processes with the same reader take turns.
   */
  takeNew(take: (message: InboxMessage) => void | Promise<void>): Promise<void>;
}

/** Open it before receiving: a reader whose mark is damaged goes on from the message after the present last. */
export async function openReader(name: string, { start, onDamage, signal }: ReaderOptions): Promise<Reader> {
  const lastId = (): Promise<number> => withInboxLock(() => finishFiling(onDamage));
  const inTurn = (work: () => Promise<void>): Promise<void> =>
    withFileLock(inboxPath('marks', name), work, { signal });

  let isDamaged = false;
  const marked = readMark(name, (error) => {
    isDamaged = true;
    onDamage(error);
  });
  let position = marked ?? 0;
  if (marked === null && (isDamaged || start === 'next')) {
    await inTurn(async () => {
      position = readMark(name, () => undefined) ?? (await lastId());
      return writeMark(name, position);
    });
  }
  return {
    takeNew: (take) =>
      inTurn(async () => {
        position = readMark(name, onDamage) ?? position;
        for (const last = await lastId(); position < last; position++) {
          signal?.throwIfAborted();
          const message = readMessage(position + 1, onDamage);
          if (message) await take(message);
          if (message || position + 1 === last) await writeMark(name, position + 1);
        }
      }),
  };
}
