// The stored messages, for a reader who is only looking and must not change which are unread.
import { joinMessages, type Message } from '../../sms/message.ts';
import type { Phone } from '../phone.ts';
import { NOT_UNREAD } from './find.ts';
import { listStored } from './listing.ts';
import { startPeeking } from './peeking.ts';
import { countStores, messageStores } from './stores.ts';

export interface BrowseOptions {
  /** Opens unread messages even on a phone that then marks them read. */
  readonly openUnread: boolean;
  readonly strict: boolean;
}

export interface Browsed {
  readonly messages: readonly Message[];
  /** The parts that were passed over, as unread. Null where the phone does not count. */
  readonly unopened: number | null;
  /** The messages that the phone marked read. */
  readonly marked: number;
}

export async function browseMessages(phone: Phone, { openUnread, strict }: BrowseOptions): Promise<Browsed> {
  const peeks = await startPeeking(phone);
  const opensAll = peeks || openUnread;
  const stored = await listStored(phone, { strict, statuses: opensAll ? undefined : NOT_UNREAD });
  const messages = joinMessages(stored);
  const held = opensAll ? stored.length : await countParts(phone);
  return {
    messages,
    unopened: held === null ? null : Math.max(0, held - stored.length),
    marked: peeks ? 0 : messages.filter(({ status }) => status === 'unread').length,
  };
}

async function countParts(phone: Phone): Promise<number | null> {
  const stores = await messageStores(phone);
  const counts = (await countStores(phone)).flatMap(({ storage, used }) =>
    stores.includes(storage) && used !== null ? [used] : [],
  );
  return counts.length === 0 ? null : counts.reduce((sum, used) => sum + used);
}
