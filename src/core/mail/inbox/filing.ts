// Turns receipts into messages. Writing the message is the one step that counts: the steps after it are
// made again by the next run until the mark has passed it. All of this runs under the inbox's lock.
import { localIso } from '../../date/iso.ts';
import type { OnDamage } from '../files.ts';
import { matchReport } from '../outbox/reports.ts';
import { lastArrival, wholeMessages } from './assembly.ts';
import { withInboxLock } from './folder.ts';
import { estimateFiled, FILED, readMark, writeMark } from './marks.ts';
import { hasMessage, readMessageFile, removeMessages, writeMessage } from './messages.ts';
import { changeReceipt, saveReceipt, type Receipt } from './receipts.ts';

/** How long a repeated part waits for the rest of a second copy. */
const REPEAT_LIFETIME = 86_400_000;

async function settle(id: number, receipts: readonly string[], onDamage: OnDamage): Promise<void> {
  for (const name of receipts) await changeReceipt(name, { waiting: false }, onDamage);
  await writeMark(FILED, id);
}

/** Finishes what a killed run left, and gives the id of the last message. Call it before reading receipts. */
export async function finishFiling(onDamage: OnDamage): Promise<number> {
  const marked = readMark(FILED, onDamage);
  let last = marked ?? estimateFiled();
  if (marked === null && last > 0) await writeMark(FILED, last);
  while (hasMessage(last + 1))
    await settle(++last, readMessageFile(last, onDamage)?.receipts ?? [], onDamage);
  return last;
}

/** Makes a message of each group, numbered from `last` on, and gives the ids. */
export async function fileGroups(
  groups: readonly (readonly Receipt[])[],
  last: number,
  onDamage: OnDamage,
): Promise<number[]> {
  const ids: number[] = [];
  for (const group of groups) {
    const [first] = group;
    if (!first) continue;
    let id = (ids.at(-1) ?? last) + 1;
    // A mark that was restored from a backup can lag behind the files.
    while (hasMessage(id)) id++;
    const receipts = group.map(({ name }) => name);
    await writeMessage(id, {
      received: localIso(lastArrival(group)),
      phone: first.phone,
      outboxId: await matchReport(first.pdu, first.phone, onDamage),
      parts: group.map(({ pdu, status, storage, index }) => ({ pdu, status, storage, index })),
      receipts,
    });
    await settle(id, receipts, onDamage);
    ids.push(id);
  }
  return ids;
}

/** Files every message that is whole, and lets go of repeats that nothing came for. */
export async function fileWhole(
  receipts: readonly Receipt[],
  last: number,
  onDamage: OnDamage,
): Promise<number[]> {
  const now = Date.now();
  const waiting = receipts.filter((receipt) => receipt.waiting);
  const groups = wholeMessages(waiting, now);
  const used = new Set(groups.flat());
  for (const receipt of waiting) {
    const isStale = receipt.repeat && !used.has(receipt) && now - lastArrival([receipt]) > REPEAT_LIFETIME;
    if (isStale) await saveReceipt({ ...receipt, waiting: false });
  }
  return fileGroups(groups, last, onDamage);
}

/** Their ids are not given again, and what was kept on the phone is not received again. */
export function deleteMessages(ids: readonly number[], onDamage: OnDamage): Promise<void> {
  return withInboxLock(async () => {
    await finishFiling(onDamage);
    removeMessages(ids);
  });
}
