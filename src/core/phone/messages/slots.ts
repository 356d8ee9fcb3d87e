// One stored PDU at a time: 3GPP TS 27.005, 3.5.4, 4.2 and 4.4.
import { hasCode, PalmError } from '../../error.ts';
import {
  MESSAGE_STATUSES,
  slotName,
  type MessageStatus,
  type Slot,
  type StoredPdu,
} from '../../sms/message.ts';
import { tpduLength } from '../../sms/pdu.ts';
import type { Phone } from '../phone.ts';
import { readEntries, samePdu } from './entries.ts';
import { isPlainRefusal, usePduMode } from './mode.ts';
import { readingMode } from './peeking.ts';
import { useStore, useWriteStore } from './stores.ts';

const SLOT_TIMEOUT = 15_000;

/** Null for an empty slot. The phone marks what it shows as read. */
export async function readStored(phone: Phone, { storage, index }: Slot): Promise<StoredPdu | null> {
  await usePduMode(phone);
  await useStore(phone, storage);
  try {
    const [entry] = readEntries(
      await phone.send(`AT+CMGR=${index}${readingMode(phone)}`, { timeout: SLOT_TIMEOUT }),
      '+CMGR',
    );
    return entry?.pdu ? { storage, index, status: entry.status, pdu: entry.pdu } : null;
  } catch (error) {
    if (hasCode(error, 'invalid-index', 'not-found')) return null;
    throw error;
  }
}

/** What a slot holds after a delete. Modems have many ways to refuse an empty one. */
export function readCleared(phone: Phone, slot: Slot): Promise<StoredPdu | null> {
  return readStored(phone, slot).catch((error: unknown) => {
    if (isPlainRefusal(error)) return null;
    throw error;
  });
}

export function stillThere(slot: Slot): PalmError {
  return new PalmError('verify-failed', `the phone said that it deleted ${slotName(slot)}, but still has it`);
}

/** Only for a slot that has just been read. */
export async function deleteSlot(phone: Phone, { storage, index }: Slot): Promise<void> {
  await useStore(phone, storage);
  await phone.send(`AT+CMGD=${index}`, { timeout: SLOT_TIMEOUT, once: true });
}

/** Deletes a PDU after reading it again. False, with nothing deleted, when its slot holds it no longer. */
export async function deleteStored(phone: Phone, stored: Slot & { readonly pdu: string }): Promise<boolean> {
  const present = await readStored(phone, stored);
  if (!present || !samePdu(present.pdu, stored.pdu)) return false;
  await deleteSlot(phone, stored);
  return true;
}

/** With no store named, the phone's own choice is used. The index is null where the phone does not say. */
export async function writeStored(
  phone: Phone,
  pdu: string,
  status: MessageStatus,
  store: string | null,
): Promise<{ storage: string; index: number | null }> {
  await usePduMode(phone);
  const storage = await useWriteStore(phone, store);
  let written = false;
  const reply = await phone.send(`AT+CMGW=${tpduLength(pdu)},${MESSAGE_STATUSES.indexOf(status)}`, {
    body: pdu,
    beforeBody: () => void (written = true),
    timeout: SLOT_TIMEOUT,
  });
  if (!written) throw new PalmError('bad-reply', 'the phone answered AT+CMGW without asking for the message');
  return { storage, index: reply.rows.at(-1)?.int(0) ?? null };
}
