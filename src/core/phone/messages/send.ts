// Sends one part, and tells what became of it: 3GPP TS 27.005, 4.3. A part that may have gone is never repeated.
import { parseCodedError } from '../../at/errors.ts';
import { parseFields } from '../../at/fields.ts';
import { hasCode, isRefusal, PalmError, toPalmError } from '../../error.ts';
import { firstOctet, FLAG, tpduLength } from '../../sms/pdu.ts';
import { Backoff } from '../../timing.ts';
import { SIM_BUSY_LIMIT, type Phone } from '../phone.ts';
import { needRadio } from '../radio.ts';
import { readCentre } from './centre.ts';
import { storeReports } from './indications.ts';
import { useMessageMode } from './mode.ts';
import type { Submission } from './text-mode.ts';

const SEND_TIMEOUT = 180_000;
const SEARCH_LIMIT = 30_000;
const SEARCHING = 2;
const REGISTERED = [1, 5, 6, 7];

export type PartOutcome =
  /** The reference is null where the phone gives none. */
  | { readonly status: 'sent'; readonly reference: number | null }
  /** It certainly did not go. `temporary` says that a later try may work. */
  | { readonly status: 'failed'; readonly error: PalmError; readonly temporary: boolean }
  /** It may have gone. The error is the cause, such as a time-out. */
  | { readonly status: 'unknown'; readonly error: PalmError };

export interface SendHooks {
  /**
   * Runs at the phone's prompt, just before the PDU is written. If it throws, nothing is sent. It runs again
   * if the phone refuses the part while it is still starting.
   */
  readonly beforeCommit?: () => void | Promise<void>;
}

/** A refusal that names no cause: plain ERROR, +CMS ERROR: 500, or a vendor's own number. */
function isUnexplained(error: PalmError): boolean {
  if (error.code !== 'refused' || error.device === null) return false;
  const number = parseCodedError(error.device)?.number ?? null;
  return number === null || number === 100 || number >= 500;
}

function isTemporary(error: PalmError): boolean {
  if (error.code === 'refused') return isUnexplained(error);
  return !['invalid-number', 'invalid-text', 'network-refused', 'unsupported', 'bad-input'].includes(
    error.code,
  );
}

/** Whether the error lies with the phone or the run, so that no other message would go either. */
export function stopsSending(error: PalmError): boolean {
  return (
    (error.exit !== 1 && error.exit !== 6) || ['no-smsc', 'write-failed', 'internal'].includes(error.code)
  );
}

/** Gets the phone ready for these PDUs. Throws, with nothing sent, when it cannot send them. */
export async function prepareToSend(phone: Phone, pdus: readonly string[]): Promise<void> {
  await needRadio(phone);
  if ((await useMessageMode(phone)) === 'text')
    pdus.forEach((await import('./text-mode.ts')).checkTextModeCarries);
  if (pdus.some((pdu) => firstOctet(pdu) & FLAG.report)) await storeReports(phone);
}

async function submissionOf(phone: Phone, pdu: string): Promise<Submission> {
  await prepareToSend(phone, [pdu]);
  if ((await useMessageMode(phone)) === 'pdu') return { command: `AT+CMGS=${tpduLength(pdu)}`, body: pdu };
  return (await import('./text-mode.ts')).prepareTextSubmission(phone, pdu);
}

async function submit(phone: Phone, pdu: string, hooks: SendHooks): Promise<PartOutcome> {
  const seen = { committed: false, accepted: false, reference: null as number | null };
  try {
    const { command, body } = await submissionOf(phone, pdu);
    await phone.send(command, {
      body,
      timeout: SEND_TIMEOUT,
      mayEndOn: /^\+CMGS:/,
      async beforeBody() {
        await hooks.beforeCommit?.();
        seen.committed = true;
      },
      onLine(line) {
        if (!seen.committed || !line.startsWith('+CMGS:')) return;
        [seen.accepted, seen.reference] = [true, parseFields(line).int(0)];
      },
    });
    if (!seen.committed)
      throw new PalmError('bad-reply', 'the phone answered AT+CMGS without asking for the message');
  } catch (thrown) {
    const error = toPalmError(thrown);
    // The network's time-out is one on its acknowledgement, which may be all that was lost.
    const mayHaveGone = seen.committed && (!isRefusal(error) || error.code === 'network-timeout');
    if (!seen.accepted) {
      return mayHaveGone
        ? { status: 'unknown', error }
        : { status: 'failed', error, temporary: isTemporary(error) };
    }
  }
  return { status: 'sent', reference: seen.reference };
}

/** Waits, once in a session, for a phone that is looking for its network. True when it has then found it. */
async function foundNetwork(phone: Phone): Promise<boolean> {
  if (phone.known.has('waited for network')) return false;
  phone.known.set('waited for network', true);
  const patience = new Backoff(phone.options.timeout ?? SEARCH_LIMIT, phone.signal);
  const state = async (): Promise<number | null> =>
    (await phone.attempt('AT+CREG?'))?.rows.at(-1)?.int(1) ?? null;
  let now = await state();
  if (now !== SEARCHING) return false;
  phone.progress({ stage: 'Waiting for the network' });
  while (now === SEARCHING && (await patience.next())) now = await state();
  return now !== null && REGISTERED.includes(now);
}

/** Never throws: every failure, a cancel included, is an outcome. */
export async function sendPart(phone: Phone, pdu: string, hooks: SendHooks = {}): Promise<PartOutcome> {
  const patience = new Backoff(phone.options.timeout ?? SIM_BUSY_LIMIT, phone.signal);
  for (;;) {
    const outcome = await submit(phone, pdu, hooks);
    if (outcome.status !== 'failed') return outcome;
    const { error } = outcome;
    try {
      if (error.code === 'sim-busy' && (await patience.next())) continue;
      if ((isUnexplained(error) || error.code === 'no-network') && (await foundNetwork(phone))) continue;
      // An empty centre is no fault until a send fails: LTE modems can do without one.
      if (!isUnexplained(error) || !pdu.startsWith('00') || (await readCentre(phone)) !== '') return outcome;
      return {
        ...outcome,
        error: new PalmError('no-smsc', 'the phone has no SMS centre', { device: error.device }),
      };
    } catch (later) {
      return hasCode(later, 'cancelled', 'terminated') ? { ...outcome, error: later } : outcome;
    }
  }
}
