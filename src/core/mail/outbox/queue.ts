// Puts messages into the outbox, and finds, retries and cancels them. None of this needs a phone.
import { createHash, randomBytes } from 'node:crypto';
import { localIso } from '../../date/iso.ts';
import { PalmError } from '../../error.ts';
import type { Encoded } from '../../sms/encode.ts';
import type { OnDamage } from '../files.ts';
import { asInterrupted, partDelivery, statusOf, type Entry, type OutboxPart } from './entry.ts';
import {
  asItStands,
  changeEntry,
  ID_LENGTH,
  idsIn,
  readEntries,
  readEntry,
  removeFinished,
  withClaim,
  withOutboxLock,
  writeEntry,
} from './store.ts';

const SHORTEST_PREFIX = 4;

let lastOrder = 0;

/** The key names the file, so there is no index to grow or to fall out of step. */
export function idOfKey(key: string): string {
  return createHash('sha256').update(key).digest('hex').slice(0, ID_LENGTH);
}

const unsent = (pdu: string): OutboxPart => ({
  status: 'unsent',
  reference: null,
  pdu,
  time: null,
  statusCode: null,
});

export interface Timing {
  /** When a flush may first send it, in milliseconds since 1970. */
  readonly due: number;
  /** The user chose that time, so it rings an alarm. */
  readonly isScheduled: boolean;
}

/** With no timing, no flush will touch it. */
export function newEntry(
  { number, encoding, pdus }: Encoded,
  key: string | null,
  timing: Timing | null,
): Entry {
  const due = timing && localIso(timing.due);
  lastOrder = Math.max(lastOrder + 1, Date.now() * 1000);
  return {
    id: key === null ? randomBytes(ID_LENGTH / 2).toString('hex') : idOfKey(key),
    key,
    number,
    encoding,
    created: localIso(),
    order: lastOrder,
    due,
    alarm: timing?.isScheduled ? due : null,
    attempts: 0,
    cancelled: false,
    phone: null,
    error: null,
    parts: pdus.map(unsent),
  };
}

export function enqueue(message: Encoded, timing: Timing): Promise<Entry> {
  return withOutboxLock(() => writeEntry(newEntry(message, null, timing)));
}

/** The oldest first. */
export async function listOutbox(onDamage: OnDamage): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const entry of readEntries(['waiting', 'done'], onDamage)) entries.push(await asItStands(entry));
  return entries;
}

/** By its key, its id, or the start of its id. */
export function findEntry(name: string): Promise<Entry> {
  const byKey = readEntry(idOfKey(name));
  if (byKey) return asItStands(byKey);
  const ids =
    name.length < SHORTEST_PREFIX ? [] : idsIn('waiting', 'done').filter((id) => id.startsWith(name));
  if (ids.length > 1)
    throw new PalmError('ambiguous', `${ids.length} messages have an id that begins with ${name}`);
  const entry = ids[0] === undefined ? null : readEntry(ids[0]);
  if (entry) return asItStands(entry);
  throw new PalmError('not-found', `the outbox has no message with the id or key "${name}"`, {
    hint: '`palm sms outbox list` shows the ids.',
  });
}

/** A part that the centre gave up on is as good as unsent. */
const needsResending = (part: OutboxPart): boolean =>
  part.status !== 'sent' || partDelivery(part) === 'failed';

export function asRetried(entry: Entry): Entry {
  if (!entry.parts.some(needsResending)) {
    throw new PalmError('not-allowed', `message ${entry.id} has been sent`, {
      hint: 'There is nothing to retry.',
    });
  }
  const parts = entry.parts.map((part) => (needsResending(part) ? unsent(part.pdu) : part));
  return {
    ...entry,
    due: localIso(),
    alarm: null,
    attempts: 0,
    cancelled: false,
    phone: null,
    error: null,
    parts,
  };
}

export function asCancelled(entry: Entry): Entry {
  if (statusOf(entry) !== 'sent') return { ...asInterrupted(entry), due: null, alarm: null, cancelled: true };
  throw new PalmError('not-allowed', `message ${entry.id} has been sent`, {
    hint: 'It is too late to cancel it.',
  });
}

/** Waits for a run that is sending the message. */
export function changeWhenIdle(
  id: string,
  change: (entry: Entry) => Entry,
  signal?: AbortSignal,
): Promise<Entry> {
  return withClaim(id, () => changeEntry(id, change), signal);
}

/** Forgets finished messages, and with them their keys. */
export function forget(ids: readonly string[]): Promise<void> {
  return withOutboxLock(() => removeFinished(ids));
}
