// Messages on the phone, found so that as few others as possible become read on the way.
import { PalmError } from '../../error.ts';
import { matchesFilter, type MessageFilter } from '../../sms/filter.ts';
import {
  MESSAGE_STATUSES,
  slotName,
  toMessage,
  type Message,
  type Slot,
  type StoredPdu,
} from '../../sms/message.ts';
import { groupParts } from '../../sms/group.ts';
import type { Phone } from '../phone.ts';
import { listStored, type ListOptions } from './listing.ts';
import { readStored } from './slots.ts';
import { selectedStores } from './stores.ts';

/** A place as a user names it; with no store, in the one that the phone reads from. */
export interface Place {
  readonly storage: string | null;
  readonly index: number;
}

/** A message with the stored PDUs that make it up. */
export interface Found {
  readonly message: Message;
  readonly parts: readonly StoredPdu[];
}

export const NOT_UNREAD = MESSAGE_STATUSES.filter((status) => status !== 'unread');

const assemble = (stored: readonly StoredPdu[]): Found[] =>
  groupParts(stored).map((parts) => ({ message: toMessage(parts), parts }));

/** The second reading of a slot says "read", so the first one stands. */
function union(first: readonly StoredPdu[], second: readonly StoredPdu[]): StoredPdu[] {
  const earlier = new Map(first.map((stored) => [slotName(stored), stored]));
  return [...new Map([...second.map((stored) => [slotName(stored), stored] as const), ...earlier]).values()];
}

/** Whether a listing with this filter leaves the unread parts unopened, and so unseen. */
export function sparesUnread({ statuses }: MessageFilter): boolean {
  return statuses !== undefined && !statuses.includes('unread');
}

export async function listMessages(
  phone: Phone,
  filter: MessageFilter = {},
  options: Omit<ListOptions, 'statuses'> = {},
): Promise<Found[]> {
  const stored = await listStored(phone, {
    ...options,
    statuses: sparesUnread(filter) ? NOT_UNREAD : undefined,
  });
  return assemble(stored).filter(({ message }) => matchesFilter(message, filter));
}

async function readPlace(phone: Phone, { storage, index }: Place): Promise<StoredPdu> {
  const slot: Slot = { storage: storage ?? (await selectedStores(phone))[0] ?? 'MT', index };
  const stored = await readStored(phone, slot);
  if (stored) return stored;
  throw new PalmError('not-found', `there is no message at ${slotName(slot)}`, {
    hint: '`palm sms list` shows where the messages are.',
  });
}

/** The whole messages that have a part in these places, each once. An empty place is an error. */
export async function findMessages(phone: Phone, places: readonly Place[]): Promise<Found[]> {
  const named: StoredPdu[] = [];
  for (const place of places) named.push(await readPlace(phone, place));
  let stored = union(named.toReversed(), []);
  const wanted = (): Found[] => {
    const all = assemble(stored);
    const holding = (slot: Slot): Found[] =>
      all.filter(({ parts }) => parts.some((part) => slotName(part) === slotName(slot)));
    return [...new Set(named.flatMap(holding))];
  };
  const hasSiblings = ({ message }: Found): boolean => message.partCount > 1;
  // Even parts that look complete together may belong with others, where a reference was reused.
  if (wanted().some(hasSiblings)) stored = union(stored, await listStored(phone, { statuses: NOT_UNREAD }));
  if (wanted().some(({ message }) => !message.complete)) stored = union(stored, await listStored(phone));
  return wanted();
}
