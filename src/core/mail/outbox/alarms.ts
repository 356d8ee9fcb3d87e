// The alarms of scheduled messages. Each rings once, whichever run comes first.
import type { OnDamage } from '../files.ts';
import { toOutboxMessage, type Entry, type OutboxMessage } from './entry.ts';
import { readEntries, readEntryOrReport, withOutboxLock, writeEntry } from './store.ts';

const hasCome = ({ alarm }: Entry): boolean => alarm !== null && Date.parse(alarm) <= Date.now();

/** Calls `ring` for each scheduled message whose time has come, with no lock held. Needs no phone. */
export async function ringAlarms(
  onDamage: OnDamage,
  ring: (alarm: { readonly time: string; readonly message: OutboxMessage }) => unknown,
): Promise<void> {
  for (const { id } of readEntries(['waiting'], onDamage).filter(hasCome)) {
    const alarm = await withOutboxLock(async () => {
      const entry = readEntryOrReport(id, onDamage);
      if (!entry?.alarm || !hasCome(entry)) return null;
      return { time: entry.alarm, message: toOutboxMessage(await writeEntry({ ...entry, alarm: null })) };
    });
    if (alarm) await ring(alarm);
  }
}
