// Sends under a key: whatever went, or may have gone, under that key never goes again.
import { PalmError } from '../../error.ts';
import type { Phone } from '../../phone/phone.ts';
import { sameNumber } from '../../sms/address.ts';
import type { Encoded } from '../../sms/encode.ts';
import type { OnDamage } from '../files.ts';
import { asInterrupted, hasPart, statusOf, type Entry } from './entry.ts';
import { idOfKey, newEntry, type Timing } from './queue.ts';
import { asItStands, readEntry, withClaim, withOutboxLock, writeEntry } from './store.ts';
import { DEFAULT_RETRIES, transmit, type Transmission } from './transmit.ts';

export interface KeyedOutcome extends Transmission {
  /** The key had been used, and nothing was done. */
  readonly repeat: boolean;
}

/** Whether a repeat has nothing to do. After a plain failure it has: it tries again. */
function settles(earlier: Entry, number: string): boolean {
  const status = statusOf(earlier);
  if (status === 'failed') return false;
  if (sameNumber(earlier.number, number)) return status !== 'partial';
  throw new PalmError('usage', `the key "${earlier.key}" belongs to a message to ${earlier.number}`, {
    hint: 'Give each message a key of its own.',
  });
}

/** The message that makes a send with this key a repeat, if any. */
export async function findRepeat(key: string, number: string): Promise<Entry | null> {
  const earlier = readEntry(idOfKey(key));
  const entry = earlier && (await asItStands(earlier));
  // One that is on its way is no answer yet: it may still fail.
  return entry && !hasPart(entry, 'sending') && settles(entry, number) ? entry : null;
}

/** Needs the claim. A message that is partly out keeps its own parts, or they would not join. */
function register(key: string, message: Encoded, timing: Timing | null): Promise<KeyedOutcome> {
  return withOutboxLock(async () => {
    const stored = readEntry(idOfKey(key));
    const earlier = stored && asInterrupted(stored);
    if (earlier && earlier !== stored) await writeEntry(earlier);
    if (earlier && settles(earlier, message.number)) return { entry: earlier, error: null, repeat: true };
    const fresh = newEntry(message, key, timing);
    const entry =
      earlier && hasPart(earlier, 'sent')
        ? { ...earlier, due: fresh.due, alarm: fresh.alarm, attempts: 0 }
        : fresh;
    return { entry: await writeEntry(entry), error: null, repeat: false };
  });
}

export function enqueueKeyed(
  key: string,
  message: Encoded,
  timing: Timing,
  signal?: AbortSignal,
): Promise<KeyedOutcome> {
  return withClaim(idOfKey(key), () => register(key, message, timing), signal);
}

/** Sends now. The outbox keeps the record, but no flush takes the message up. */
export function sendKeyed(
  phone: Phone,
  key: string,
  message: Encoded,
  onDamage: OnDamage,
): Promise<KeyedOutcome> {
  const send = async (): Promise<KeyedOutcome> => {
    const registered = await register(key, message, null);
    if (registered.repeat) return registered;
    return { ...(await transmit(phone, registered.entry, DEFAULT_RETRIES, onDamage)), repeat: false };
  };
  return withClaim(idOfKey(key), send, phone.signal);
}
