// Deletes from the phone what the inbox has, so that no kill leaves it unclear which copy a slot holds.
import { localIso } from '../date/iso.ts';
import { PalmError } from '../error.ts';
import { samePdu } from '../phone/messages/entries.ts';
import { isPlainRefusal } from '../phone/messages/mode.ts';
import { deleteSlot, readCleared, readStored, stillThere } from '../phone/messages/slots.ts';
import type { Phone } from '../phone/phone.ts';
import { slotName, type Slot } from '../sms/message.ts';
import type { OnDamage } from './files.ts';
import { withInboxLock } from './inbox/folder.ts';
import { changeReceipt, readReceipt, saveReceipt, type Receipt } from './inbox/receipts.ts';

export type Clearance =
  /** `refilled`: the network had another message waiting for the room. */
  | { readonly outcome: 'deleted' | 'refilled' }
  /** `moved`: its slot holds it no longer, so the next listing must say where it is. */
  | { readonly outcome: 'moved' | 'stuck'; readonly error: PalmError };

async function clearSlot(phone: Phone, receipt: Receipt, slot: Slot, onDamage: OnDamage): Promise<Clearance> {
  const { name, pdu } = receipt;
  const present = await readStored(phone, slot);
  if (!present || !samePdu(present.pdu, pdu)) {
    const error = new PalmError(
      'verify-failed',
      `the phone lists a message at ${slotName(slot)} that it does not have there`,
    );
    return { outcome: 'moved', error };
  }
  const leaving = { left: localIso(), seenRead: present.status === 'read' };
  await withInboxLock(() => changeReceipt(name, leaving, onDamage));
  await deleteSlot(phone, slot);
  // The receipt goes before the check, which would mark a new copy as read and so make it look like the old.
  await withInboxLock(() => changeReceipt(name, { onPhone: false }, onDamage));

  const after = await readCleared(phone, slot);
  if (!after) return { outcome: 'deleted' };
  if (!samePdu(after.pdu, pdu) || (leaving.seenRead && after.status === 'unread'))
    return { outcome: 'refilled' };
  await withInboxLock(() => {
    const current = readReceipt(name, onDamage) ?? { ...receipt, waiting: false };
    return saveReceipt({ ...current, onPhone: true, left: null });
  });
  return { outcome: 'stuck', error: stillThere(slot) };
}

export async function clearFromPhone(phone: Phone, receipt: Receipt, onDamage: OnDamage): Promise<Clearance> {
  const { storage, index } = receipt;
  if (storage === null || index === null) return { outcome: 'deleted' };
  try {
    return await clearSlot(phone, receipt, { storage, index }, onDamage);
  } catch (error) {
    if (!isPlainRefusal(error)) throw error;
    return { outcome: 'stuck', error: error.within(`cannot delete ${slotName({ storage, index })}`) };
  }
}
