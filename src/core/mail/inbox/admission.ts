// Takes PDUs into the inbox, each once.
import { localIso } from '../../date/iso.ts';
import type { OnDamage } from '../files.ts';
import type { PhoneId } from '../phone-id.ts';
import { partIdentity } from './assembly.ts';
import { fileWhole, finishFiling } from './filing.ts';
import { withInboxLock } from './folder.ts';
import { readMessageFile, type ReceivedPdu } from './messages.ts';
import { newReceiptName, readReceipts, saveReceipt, type Receipt } from './receipts.ts';
import { couldBe, inSameSlot, isHeldBy, recognise } from './recognition.ts';

/** A listing can come up short, so a receipt outlives the first one that lacks its PDU by this long. */
const MISSING_LIMIT = 86_400_000;
/** How many of the latest messages are searched for the original of a repeated part. */
const REPEAT_REACH = 50;

export interface Sighting {
  readonly pdus: readonly ReceivedPdu[];
  /** Whether these are all that the phone holds. */
  readonly isListing: boolean;
  /** Picks the PDUs to take. The others stay on the phone. */
  readonly wanted?: (pdu: ReceivedPdu) => boolean;
  /** Asked only when there is something to compare. */
  readonly identify: () => Promise<PhoneId>;
}

export interface Admission {
  /** The messages that became whole. */
  readonly ids: readonly number[];
  /** The receipt of each PDU that was wanted. */
  readonly receipts: readonly Receipt[];
}

/** Whether a copy of this PDU is known in another slot, so that only a listing can tell if it is new. */
export function mayHaveMoved(pdu: ReceivedPdu, phone: PhoneId, onDamage: OnDamage): boolean {
  return readReceipts(onDamage).some(
    (receipt) => isHeldBy(receipt, phone) && couldBe(receipt, pdu) && !inSameSlot(receipt, pdu),
  );
}

function knownParts(receipts: readonly Receipt[], last: number): Set<string | null> {
  const known = receipts.filter(({ waiting }) => waiting).map(({ pdu, phone }) => partIdentity(pdu, phone));
  for (let id = last; id > Math.max(0, last - REPEAT_REACH); id--) {
    const message = readMessageFile(id, () => undefined);
    if (message) known.push(...message.parts.map(({ pdu }) => partIdentity(pdu, message.phone)));
  }
  return new Set(known);
}

function seenAgain(receipt: Receipt, { storage, index, status }: ReceivedPdu): Receipt {
  const seenRead = receipt.seenRead || status === 'read';
  const isUnchanged = receipt.storage === storage && receipt.index === index && receipt.seenRead === seenRead;
  return isUnchanged && receipt.left === null
    ? receipt
    : { ...receipt, storage, index, seenRead, left: null };
}

function missed(receipt: Receipt): Receipt {
  if (receipt.left === null) return { ...receipt, left: localIso() };
  return Date.now() - Date.parse(receipt.left) > MISSING_LIMIT ? { ...receipt, onPhone: false } : receipt;
}

async function record(sighting: Sighting, phone: PhoneId | null, onDamage: OnDamage): Promise<Admission> {
  const last = await finishFiling(onDamage);
  const before = readReceipts(onDamage);
  if (!phone) return { ids: await fileWhole(before, last, onDamage), receipts: [] };

  const all = new Map(before.map((receipt) => [receipt.name, receipt]));
  const put = async (receipt: Receipt): Promise<Receipt> => {
    if (all.get(receipt.name) !== receipt) await saveReceipt(receipt);
    all.set(receipt.name, receipt);
    return receipt;
  };
  let parts: Set<string | null> | undefined;
  const receiptFor = (pdu: ReceivedPdu): Receipt => {
    const identity = partIdentity(pdu.pdu, phone);
    const repeat = identity !== null && (parts ??= knownParts(before, last)).has(identity);
    parts?.add(identity);
    const state = { onPhone: true, left: null, seenRead: pdu.status === 'read', waiting: true, repeat };
    return { name: newReceiptName(all.size), received: localIso(), phone, ...pdu, ...state };
  };

  const { pdus, isListing, wanted = () => true } = sighting;
  const held = before.filter(
    (receipt) => isHeldBy(receipt, phone) && (isListing || pdus.some((pdu) => inSameSlot(receipt, pdu))),
  );
  const pairs = recognise(pdus, held);
  const receipts: Receipt[] = [];
  for (const pdu of pdus.filter(wanted)) {
    const known = pairs.get(pdu);
    receipts.push(await put(known ? seenAgain(known, pdu) : receiptFor(pdu)));
  }
  const paired = new Set(pairs.values());
  for (const receipt of held.filter((each) => !paired.has(each))) {
    // Kept any longer, it would pass a later message with the same bytes off as its own.
    const isReplaced = pdus.some(
      (pdu) => inSameSlot(receipt, pdu) && (receipt.left !== null || receipt.pdu === pdu.pdu),
    );
    if (isReplaced) await put({ ...receipt, onPhone: false });
    else if (isListing) await put(missed(receipt));
  }
  return { ids: await fileWhole([...all.values()], last, onDamage), receipts };
}

/** When this returns, every wanted PDU is on disk and may leave the phone. */
export async function admit(sighting: Sighting, onDamage: OnDamage): Promise<Admission> {
  const needsPhone = sighting.pdus.length > 0 || readReceipts(onDamage).some(({ onPhone }) => onPhone);
  const phone = needsPhone ? await sighting.identify() : null;
  return withInboxLock(() => record(sighting, phone, onDamage));
}
