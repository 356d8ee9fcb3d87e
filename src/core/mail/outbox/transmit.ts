// Sends the unsent parts of one entry, writing down each step before and after it is taken.
import { localIso } from '../../date/iso.ts';
import { PalmError, toPalmError } from '../../error.ts';
import { sendPart, stopsSending, type PartOutcome } from '../../phone/messages/send.ts';
import type { Phone } from '../../phone/phone.ts';
import { needSim } from '../../phone/sim.ts';
import { needRadio } from '../../phone/radio.ts';
import { firstOctet, FLAG } from '../../sms/pdu.ts';
import type { OnDamage } from '../files.ts';
import { identify, type PhoneId } from '../phone-id.ts';
import { isUnsent, withPart, type Entry } from './entry.ts';
import { expectReport } from './reports.ts';
import { changeEntry } from './store.ts';

export interface RetryPolicy {
  /** How many refusals end a message. */
  readonly attempts: number;
  /** The pause after the first, in milliseconds. It doubles each time. */
  readonly backoff: number;
}

export const DEFAULT_RETRIES: RetryPolicy = { attempts: 10, backoff: 60_000 };
const LONGEST_BACKOFF = 3_600_000;

export interface Transmission {
  readonly entry: Entry;
  /** Why it stopped short, or why a part is unknown. */
  readonly error: PalmError | null;
}

export async function identifySender(phone: Phone): Promise<PhoneId> {
  await needRadio(phone);
  await needSim(phone);
  return identify(phone);
}

function afterRefusal(entry: Entry, temporary: boolean, policy: RetryPolicy): Entry {
  const attempts = entry.attempts + 1;
  if (entry.due === null || !temporary || attempts >= policy.attempts)
    return { ...entry, attempts, due: null };
  const pause = Math.min(policy.backoff * 2 ** (attempts - 1), Math.max(policy.backoff, LONGEST_BACKOFF));
  return { ...entry, attempts, due: localIso(Date.now() + pause) };
}

function withOutcome(entry: Entry, at: number, outcome: PartOutcome, policy: RetryPolicy): Entry {
  const reference = outcome.status === 'sent' ? outcome.reference : null;
  const changed = withPart(entry, at, { status: outcome.status, reference, statusCode: null });
  const due = changed.parts.some(isUnsent) ? entry.due : null;
  if (outcome.status === 'sent') {
    const isInDoubt = changed.parts.some(({ status }) => status === 'unknown');
    return { ...changed, due, attempts: 0, error: isInDoubt ? entry.error : null };
  }
  const { code, message, device } = outcome.error;
  const noted = { ...changed, due, error: { code, message, device } };
  if (outcome.status === 'unknown') return noted;
  // A phone that is absent, locked or cancelled says nothing about the message, and costs it no attempt.
  if (stopsSending(outcome.error)) return withPart(noted, at, { status: 'unsent' });
  return afterRefusal(noted, outcome.temporary, policy);
}

/** Needs the entry's claim. It stops at the first part that fails or is unknown. */
export async function transmit(
  phone: Phone,
  start: Entry,
  policy: RetryPolicy,
  onDamage: OnDamage,
): Promise<Transmission> {
  const sender = await identifySender(phone);
  const { id, number, parts } = start;
  let entry = start;
  for (const [at, part] of parts.entries()) {
    if (!isUnsent(part)) continue;
    phone.progress({ stage: `Sending to ${number}`, done: at, total: parts.length });
    const outcome = await sendPart(phone, part.pdu, {
      async beforeCommit() {
        const sending = { status: 'sending', time: localIso() } as const;
        entry = await changeEntry(id, (now) => ({ ...withPart(now, at, sending), phone: sender }));
      },
    });
    try {
      entry = await changeEntry(id, (now) => withOutcome(now, at, outcome, policy));
      if (outcome.status !== 'sent') return { entry, error: outcome.error };
      if (outcome.reference !== null && firstOctet(part.pdu) & FLAG.report) {
        await expectReport(
          outcome.reference,
          { id, part: at + 1, number, time: localIso(), phone: sender },
          onDamage,
        );
      }
    } catch (error) {
      // What went must still be told, or the user would send it again.
      return { entry: withOutcome(entry, at, outcome, policy), error: toPalmError(error) };
    }
  }
  return { entry, error: null };
}
