// Puts messages into the phone's stores: drafts, and those of an export.
import { PalmError } from '../../error.ts';
import { tryDecodePdu } from '../../sms/decode.ts';
import type { ArchivedMessage } from '../../sms/files/archive.ts';
import type { MessageStatus, StoredPdu } from '../../sms/message.ts';
import { tpduLength } from '../../sms/pdu.ts';
import { count } from '../../text/words.ts';
import type { Phone } from '../phone.ts';
import { samePdu } from './entries.ts';
import { listStored } from './listing.ts';
import { usePduMode } from './mode.ts';
import { deleteStored, writeStored } from './slots.ts';
import { offeredStores, openStore, useWriteStore } from './stores.ts';

export interface Placement {
  readonly storage: string;
  readonly status: MessageStatus;
  /** The parts to write. */
  readonly pdus: readonly string[];
}

export interface RestorePlan {
  readonly placements: readonly Placement[];
  /** How many messages the phone holds already. */
  readonly present: number;
  /** How many are reports or broken PDUs, which phones do not take. */
  readonly skipped: number;
}

export async function checkRoom(phone: Phone, placements: readonly Placement[]): Promise<void> {
  for (const storage of new Set(placements.map((each) => each.storage))) {
    const needed = placements.flatMap((each) => (each.storage === storage ? each.pdus : [])).length;
    const { used, capacity } = await openStore(phone, storage);
    if (used === null || capacity === null || needed <= capacity - used) continue;
    throw new PalmError(
      'memory-full',
      `${storage} has room for ${count(capacity - used, 'part')}, not for ${needed}`,
      {
        hint: 'Delete messages, or name another store with --storage.',
      },
    );
  }
}

/** Writes every part, or takes back those it wrote. */
export async function place(phone: Phone, { storage, status, pdus }: Placement): Promise<StoredPdu[]> {
  const written: StoredPdu[] = [];
  const takeBack = async (): Promise<void> => {
    for (const stored of written) await deleteStored(phone, stored);
  };
  const keep = phone.onClose('a message that was half written', takeBack);
  for (const pdu of pdus) {
    const { index } = await writeStored(phone, pdu, status, storage);
    if (index !== null) written.push({ storage, index, status, pdu });
  }
  keep();
  return written;
}

/** Each message goes to `store`, else to the one it came from, else to the phone's choice. */
export async function planRestore(
  phone: Phone,
  messages: readonly ArchivedMessage[],
  store: string | null,
): Promise<RestorePlan> {
  await usePduMode(phone);
  const usual = await useWriteStore(phone, store);
  const writable = (await offeredStores(phone))[1] ?? [];
  // Phones put their own centre in front of what they store.
  const withoutCentre = (pdu: string): string => pdu.slice(-tpduLength(pdu) * 2);
  const held = (await listStored(phone)).map(({ pdu }) => withoutCentre(pdu));
  const isMissing = (pdu: string): boolean => {
    const at = held.findIndex((other) => samePdu(other, withoutCentre(pdu)));
    if (at >= 0) held.splice(at, 1);
    return at < 0;
  };
  const plan = { placements: [] as Placement[], present: 0, skipped: 0 };
  for (const { storage, status, pdus } of messages) {
    const missing = pdus.filter(isMissing);
    const types = pdus.map((pdu) => tryDecodePdu(pdu)?.type);
    if (missing.length === 0) plan.present++;
    else if (types.some((type) => type !== 'deliver' && type !== 'submit')) plan.skipped++;
    else {
      plan.placements.push({
        storage: store === null && storage !== null && writable.includes(storage) ? storage : usual,
        status: status ?? (types[0] === 'submit' ? 'unsent' : 'read'),
        pdus: missing,
      });
    }
  }
  await checkRoom(phone, plan.placements);
  return plan;
}
