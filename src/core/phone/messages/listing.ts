// Every PDU that the phone holds: by +CMGL where that can be trusted, else slot by slot.
import { hasCode, PalmError } from '../../error.ts';
import { MESSAGE_STATUSES, type MessageStatus, type StoredPdu } from '../../sms/message.ts';
import { count } from '../../text/words.ts';
import type { Phone } from '../phone.ts';
import { readEntries, samePdu, type Entry } from './entries.ts';
import { isPlainRefusal, usePduMode } from './mode.ts';
import { readingMode } from './peeking.ts';
import { readStored } from './slots.ts';
import { countStore, messageStores, openStore, selectedStores, type StoreUsage } from './stores.ts';

/** The key under which a session notes that +CMGL gets no answer. */
export const LISTING_HANGS = 'listing hangs';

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
  /** Messages that the phone will not show are an error, not a warning. */
  readonly strict?: boolean;
}

/** `failure` is set when the phone refused or fell silent. */
async function askListing(
  phone: Phone,
  { storage, used }: StoreUsage,
  stats: readonly number[],
): Promise<{ entries: Entry[]; failure: PalmError | null }> {
  const entries: Entry[] = [];
  const hang = phone.known.get(LISTING_HANGS);
  if (hang instanceof PalmError) return { entries, failure: hang };
  let done = 0;
  const onLine = (line: string): void => {
    if (line.includes('+CMGL:'))
      phone.progress({ stage: `Reading ${storage}`, done: ++done, total: used || undefined });
  };
  try {
    for (const stat of stats) {
      entries.push(
        ...readEntries(
          await phone.send(`AT+CMGL=${stat}${readingMode(phone)}`, { timeout: LISTING_TIMEOUT, onLine }),
          '+CMGL',
        ),
      );
    }
    return { entries, failure: null };
  } catch (error) {
    if (hasCode(error, 'timeout')) phone.known.set(LISTING_HANGS, error);
    else if (!isPlainRefusal(error)) throw error;
    return { entries, failure: error };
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

function fallShort(phone: Phone, { strict }: ListOptions, shortfall: string): void {
  if (!strict) return phone.warn(shortfall);
  throw new PalmError('verify-failed', shortfall, { hint: '--ignore-count takes those that it does show.' });
}

async function listStore(phone: Phone, usage: StoreUsage, options: ListOptions): Promise<StoredPdu[]> {
  const { storage } = usage;
  const { statuses } = options;
  const stats = statuses?.map((status) => MESSAGE_STATUSES.indexOf(status)) ?? [ALL];
  // A count of 0 is no reason to skip the listing: some modems count late.
  const { entries, failure } = await askListing(phone, usage, stats);
  const numbered = entries.flatMap(({ index, status, pdu }) =>
    index === null || pdu === null ? [] : [{ storage, index, status, pdu }],
  );
  const listed = [...new Map(numbered.map((stored) => [`${stored.index} ${stored.pdu}`, stored])).values()];
  const fillers = entries.length - numbered.length;
  const isShort = statuses === undefined && listed.length + fillers < (usage.used ?? 0);
  if (!failure && !isShort && (await indexesHold(phone, listed.at(-1)))) return listed;

  const counted = await countStore(phone, storage);
  const found = merge(await scan(phone, counted), listed);
  // Some modems refuse to list a store that is empty.
  const mayBeEmpty =
    counted.used === null ? hasCode(failure, 'invalid-index', 'not-found') : counted.used === 0;
  if (failure && found.length === 0 && !mayBeEmpty) throw failure;
  const hidden = (counted.used ?? 0) - found.length - fillers;
  if (hidden > 0)
    fallShort(phone, options, `${storage} counts ${count(hidden, 'message')} that the phone would not show`);
  return found;
}

/** Never deletes. The phone marks the unread messages that it shows as read. */
export async function listStored(phone: Phone, options: ListOptions = {}): Promise<StoredPdu[]> {
  await usePduMode(phone);
  const stored: StoredPdu[] = [];
  const names = options.stores ?? (await messageStores(phone));
  const selected = await selectedStores(phone);
  // Ending on the store that was selected saves the commands that would count it and put it back.
  const isLast = (name: string): number => Number(name === selected[0]);
  const refusals = new Map<string, PalmError>();
  for (const storage of names.toSorted((a, b) => isLast(a) - isLast(b))) {
    try {
      const usage = await openStore(phone, storage);
      const listed = await listStore(phone, usage, options);
      // A phone that counts nothing may say OK to any name, and show its one store under each.
      const isMirror = ({ index, pdu }: StoredPdu): boolean =>
        usage.used === null && stored.some((each) => each.index === index && each.pdu === pdu);
      stored.push(...listed.filter((each) => !isMirror(each)));
    } catch (error) {
      if (options.stores || selected.includes(storage) || !isPlainRefusal(error)) throw error;
      // Many modems offer a store of reports that the SIM in them does not have.
      if (storage !== 'SR') refusals.set(storage, error);
    }
  }
  const isNoneListed = names.every((storage) => storage === 'SR' || refusals.has(storage));
  for (const [storage, error] of refusals) {
    if (isNoneListed) throw error;
    fallShort(phone, options, `cannot list ${storage}: ${error.message}`);
  }
  return stored.sort((a, b) => names.indexOf(a.storage) - names.indexOf(b.storage));
}
