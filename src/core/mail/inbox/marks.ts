// A mark is a named place in the run of ids: how far filing has got, or how far a reader has.
import { defineFormat, WHOLE } from '../../text/json-shape.ts';
import { namesIn, readReplaceable, save, type OnDamage } from '../files.ts';
import { inboxPath } from './folder.ts';
import { messageIds } from './messages.ts';

/** The last message whose receipts are all settled. */
export const FILED = 'filed';

const FORMAT = defineFormat<{ id: number }>('palm-inbox-mark', 1, { id: WHOLE });

const fileOf = (name: string): string => inboxPath('marks', `${name}.json`);

export function readMark(name: string, onDamage: OnDamage): number | null {
  return readReplaceable(fileOf(name), FORMAT, onDamage)?.id ?? null;
}

export function writeMark(name: string, id: number): Promise<void> {
  return save(fileOf(name), FORMAT, { id });
}

/** Where filing had got to, for when its mark is lost. The newest message may not have been finished. */
export function estimateFiled(): number {
  const [newest = 1] = messageIds('newest');
  // A reader's mark outlives a message that was deleted, whose id must not be given again.
  const marks = namesIn(inboxPath('marks'), /^([\w-]+)\.json$/).map(
    (name) => readMark(name, () => undefined) ?? 0,
  );
  return Math.max(newest - 1, ...marks);
}
