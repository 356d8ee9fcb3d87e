// Sends what is due. Several flushes may run at once, on one port or on many.
import type { PalmError } from '../../error.ts';
import { stopsSending } from '../../phone/messages/send.ts';
import type { Phone } from '../../phone/phone.ts';
import { isSameSim } from '../../store/refused-codes.ts';
import type { OnDamage } from '../files.ts';
import { asInterrupted, hasPart, toOutboxMessage, type Entry, type OutboxMessage } from './entry.ts';
import { changeEntry, ifUnclaimed, isWaiting, readEntries, readEntryOrReport } from './store.ts';
import {
  DEFAULT_RETRIES,
  identifySender,
  transmit,
  type RetryPolicy,
  type Transmission,
} from './transmit.ts';

/** When to look again at a message that another run, or another SIM, has to send. */
const OTHERS_PAUSE = 60_000;

export interface FlushOptions {
  readonly onDamage: OnDamage;
  /** Called for each message that was tried, or that a killed run left unknown. */
  readonly onResult: (message: OutboxMessage, error: PalmError | null) => void | Promise<void>;
  /** Runs before each message. False ends the flush there, to give up the port. */
  readonly proceed?: (next: OutboxMessage) => boolean | Promise<boolean>;
  readonly policy?: RetryPolicy;
  /** Left out, every message that is due. */
  readonly ids?: readonly string[];
}

export interface Flushed {
  /** When the next flush has work, in milliseconds since 1970; null for an empty queue. */
  readonly nextDue: number | null;
  /** Messages that were begun through another SIM, which must finish them for the parts to join. */
  readonly elsewhere: readonly string[];
}

const dueTime = ({ due }: Entry): number => (due === null ? Infinity : Date.parse(due));

function earliest(times: readonly number[]): number | null {
  const time = times.reduce((least, each) => Math.min(least, each), Infinity);
  return time === Infinity ? null : time;
}

/** When the next message falls due, which may be past; null for an empty queue. Needs no phone. */
export function nextDue(onDamage: OnDamage): number | null {
  return earliest(readEntries(['waiting'], onDamage).map(dueTime));
}

/** The messages that a flush would try now, in the order in which it would. */
export function dueEntries(onDamage: OnDamage): Entry[] {
  const now = Date.now();
  return readEntries(['waiting'], onDamage)
    .filter((entry) => dueTime(entry) <= now)
    .sort((a, b) => dueTime(a) - dueTime(b));
}

/** Marks as unknown what killed runs left on its way, and gives those messages. Needs no phone. */
export async function markInterrupted(onDamage: OnDamage): Promise<OutboxMessage[]> {
  const marked: OutboxMessage[] = [];
  for (const entry of readEntries(['waiting'], onDamage)) {
    if (isWaiting(entry) && !hasPart(entry, 'sending')) continue;
    await ifUnclaimed(entry.id, async () => {
      const before = readEntryOrReport(entry.id, onDamage);
      // Writing it also moves a finished entry that a kill left among the waiting.
      const after = before && (await changeEntry(entry.id, asInterrupted));
      if (after && hasPart(before, 'sending')) marked.push(toOutboxMessage(after));
    });
  }
  return marked;
}

async function sendIfDue(
  phone: Phone,
  id: string,
  options: FlushOptions,
): Promise<Transmission | 'elsewhere' | null> {
  const { onDamage, policy = DEFAULT_RETRIES } = options;
  const entry = readEntryOrReport(id, onDamage);
  // One that was interrupted a moment ago is left for the next flush to mark and report.
  if (!entry || dueTime(entry) > Date.now() || hasPart(entry, 'sending')) return null;
  const begunOn = hasPart(entry, 'sent', 'unknown') ? entry.phone : null;
  if (begunOn && !isSameSim(begunOn, await identifySender(phone))) return 'elsewhere';
  return transmit(phone, entry, policy, onDamage);
}

/** Throws, after reporting the message in hand, when no message can go: the rest stay due. */
export async function flushDue(phone: Phone, options: FlushOptions): Promise<Flushed> {
  const { onDamage, onResult, proceed, ids } = options;
  for (const message of await markInterrupted(onDamage)) await onResult(message, null);
  const elsewhere: string[] = [];
  const passed = new Set<string>();
  for (const entry of dueEntries(onDamage).filter(({ id }) => ids?.includes(id) ?? true)) {
    phone.signal.throwIfAborted();
    if (proceed && !(await proceed(toOutboxMessage(entry)))) break;
    const outcome = await ifUnclaimed(entry.id, () => sendIfDue(phone, entry.id, options));
    if (outcome === 'elsewhere') elsewhere.push(entry.id);
    if (outcome === null || outcome === 'elsewhere') {
      passed.add(entry.id);
      continue;
    }
    await onResult(toOutboxMessage(outcome.entry), outcome.error);
    if (outcome.error && stopsSending(outcome.error)) throw outcome.error;
  }
  const later = Date.now() + OTHERS_PAUSE;
  const times = readEntries(['waiting'], () => undefined).map((entry) =>
    Math.max(dueTime(entry), passed.has(entry.id) ? later : 0),
  );
  return { nextDue: earliest(times), elsewhere };
}
