// Tells the PDUs that the inbox has already from new ones. Two real messages can have the same bytes, so
// each receipt accounts for one copy only.
import { samePdu } from '../../phone/messages/entries.ts';
import { isSameSim } from '../../store/refused-codes.ts';
import type { PhoneId } from '../phone-id.ts';
import type { ReceivedPdu } from './messages.ts';
import type { Receipt } from './receipts.ts';

/** A SIM takes its messages to another phone; the phone's own memory stays when the SIM is changed. */
export function isHeldBy(receipt: Receipt, phone: PhoneId): boolean {
  if (!receipt.onPhone) return false;
  const isSamePhone = receipt.phone.imei && phone.imei ? receipt.phone.imei === phone.imei : null;
  if (receipt.storage === 'ME' && isSamePhone !== null) return isSamePhone;
  return isSameSim(receipt.phone, phone) || (receipt.storage !== 'SM' && isSamePhone === true);
}

/** An unread copy is still the old one unless that had left: users and restarts can make a message unread. */
export function couldBe(receipt: Receipt, { pdu, status }: ReceivedPdu): boolean {
  const isNewCopy = receipt.left !== null && receipt.seenRead && status === 'unread';
  return !isNewCopy && samePdu(receipt.pdu, pdu);
}

export function inSameSlot(first: ReceivedPdu, second: ReceivedPdu): boolean {
  return first.storage === second.storage && first.index === second.index;
}

/** Pairs PDUs with their receipts: in the same slot first, then wherever the phone has moved them. */
export function recognise<T extends ReceivedPdu>(
  seen: readonly T[],
  held: readonly Receipt[],
): Map<T, Receipt> {
  const pairs = new Map<T, Receipt>();
  const free = [...held];
  for (const fits of [inSameSlot, () => true]) {
    for (const pdu of seen.filter((each) => !pairs.has(each))) {
      const at = free.findIndex((receipt) => fits(receipt, pdu) && couldBe(receipt, pdu));
      const [receipt] = at < 0 ? [] : free.splice(at, 1);
      if (receipt) pairs.set(pdu, receipt);
    }
  }
  return pairs;
}
