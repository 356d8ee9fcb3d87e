// Every PDU that the phone holds: by +CMGL where that can be trusted, else slot by slot.
import { hasCode } from '../../error.ts';
import { MESSAGE_STATUSES, type MessageStatus, type StoredPdu } from '../../sms/message.ts';
import { count } from '../../text/words.ts';
import type { Phone } from '../phone.ts';
import { readEntries, samePdu, type Entry } from './entries.ts';
import { isPlainRefusal, usePduMode } from './mode.ts';
import { readStored } from './slots.ts';
import { countStore, messageStores, openStore, type StoreUsage } from './stores.ts';

const ALL = 4;
/** The longest silence within a listing. */
const LISTING_TIMEOUT = 30_000;
/** How far a scan goes where the phone gives no capacity, and at most. */
const USUAL_CAPACITY = 255;
const LONGEST_SCAN = 2000;
/** Sagem numbers the phone's own memory from here. */
const HIGH_BASE = 900;

export interface ListOptions {
  /** Left out, all that hold messages or reports. */
  readonly stores?: readonly string[];
  /** Asks for no other status where the phone allows, so that unread messages can stay unread. */
  readonly statuses?: readonly MessageStatus[];
}

/** `whole` is false when the phone refused or fell silent; what came before that is kept for its statuses. */
async function askListing(
  phone: Phone,
  { storage, used }: StoreUsage,
  stats: readonly number[],
): Promise<{ entries: Entry[]; whole: boolean }> {
  const entries: Entry[] = [];
  if (phone.known.has('listing hangs')) return { entries, whole: false };
  let done = 0;
  const onLine = (line: string): void => {
    if (line.includes('+CMGL:'))
      phone.progress({ stage: `Reading ${storage}`, done: ++done, total: used || undefined });
  };
  try {
    for (const stat of stats) {
      entries.push(
        ...readEntries(await phone.send(`AT+CMGL=${stat}`, { timeout: LISTING_TIMEOUT, onLine }), '+CMGL'),
      );
    }
    return { entries, whole: true };
  } catch (error) {
    if (hasCode(error, 'timeout')) phone.known.set('listing hangs', true);
    else if (!isPlainRefusal(error)) throw error;
    return { entries, whole: false };
  }
}

/** Undefined when the phone refuses to read the slot. */
async function tryReading(
  phone: Phone,
  storage: string,
  index: number,
): Promise<StoredPdu | null | undefined> {
  try {
    return await readStored(phone, { storage, index });
  } catch (error) {
    if (isPlainRefusal(error)) return undefined;
    throw error;
  }
}

/** The indexes that may be in use, the likeliest first. */
async function indexesToScan(phone: Phone, { storage, used, capacity }: StoreUsage): Promise<number[]> {
  const span = (first: number, last: number): number[] =>
    Array.from({ length: Math.min(last - first + 1, LONGEST_SCAN) }, (_, offset) => first + offset);
  const row = (await phone.attempt('AT+CMGD=?'))?.rows.at(-1);
  const range = row?.range(0);
  const stated = range ? span(...range).filter((index) => row?.allows(0, index)) : [];
  const size = capacity ?? USUAL_CAPACITY;
  const high = storage === 'ME' && used !== null ? span(HIGH_BASE, HIGH_BASE + size) : [];
  return [...new Set([...stated, ...span(0, size), ...high])];
}

async function scan(phone: Phone, usage: StoreUsage): Promise<StoredPdu[]> {
  const { storage, used } = usage;
  const found: StoredPdu[] = [];
  if (used === 0) return found;
  for (const index of await indexesToScan(phone, usage)) {
    phone.progress({ stage: `Reading ${storage}`, done: found.length, total: used ?? undefined });
    const stored = await tryReading(phone, storage, index);
    if (stored && found.push(stored) === used) break;
  }
  return found;
}

/** A scan's indexes with the listing's statuses, since listing made every message read. */
function merge(scanned: readonly StoredPdu[], listed: readonly StoredPdu[]): StoredPdu[] {
  const unmatched = [...listed];
  const merged = scanned.map((stored) => {
    const at = unmatched.findIndex(({ pdu }) => samePdu(pdu, stored.pdu));
    return at < 0 ? stored : { ...stored, ...unmatched.splice(at, 1)[0], index: stored.index };
  });
  return [...merged, ...unmatched].sort((a, b) => a.index - b.index);
}

/** Some phones list by indexes that their other commands do not know; the last entry shows it. */
async function indexesHold(phone: Phone, last: StoredPdu | undefined): Promise<boolean> {
  const read = last && (await tryReading(phone, last.storage, last.index));
  return !last || read === undefined || (read !== null && samePdu(read.pdu, last.pdu));
}

async function listStore(
  phone: Phone,
  storage: string,
  statuses?: readonly MessageStatus[],
): Promise<StoredPdu[]> {
  // A count of 0 is no reason to skip the listing: some modems count late.
  const usage = await openStore(phone, storage);
  const stats = statuses?.map((status) => MESSAGE_STATUSES.indexOf(status)) ?? [ALL];
  const { entries, whole } = await askListing(phone, usage, stats);
  const numbered = entries.flatMap(({ index, status, pdu }) =>
    index === null || pdu === null ? [] : [{ storage, index, status, pdu }],
  );
  const listed = [...new Map(numbered.map((stored) => [`${stored.index} ${stored.pdu}`, stored])).values()];
  const isShort = statuses === undefined && entries.length < (usage.used ?? 0);
  if (whole && !isShort && (await indexesHold(phone, listed.at(-1)))) return listed;

  const counted = await countStore(phone, storage);
  const found = merge(await scan(phone, counted), listed);
  const unread = (counted.used ?? 0) - Math.max(found.length, entries.length);
  if (unread > 0) phone.warn(`${storage} counts ${count(unread, 'message')} that the phone would not show`);
  return found;
}

/** Never deletes. The phone marks the unread messages that it shows as read. */
export async function listStored(phone: Phone, { stores, statuses }: ListOptions = {}): Promise<StoredPdu[]> {
  await usePduMode(phone);
  const stored: StoredPdu[] = [];
  for (const storage of stores ?? (await messageStores(phone))) {
    try {
      stored.push(...(await listStore(phone, storage, statuses)));
    } catch (error) {
      // Many modems list a store of reports that the SIM in them does not have.
      if (stores || storage !== 'SR' || !isPlainRefusal(error)) throw error;
    }
  }
  return stored;
}
