// Tones sent to the far end: 3GPP TS 27.007, C.2.11 and C.2.12.
import { hasCode, isRefusal, PalmError, toPalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { tryListCalls } from './list.ts';

/** The unit of +VTD, in milliseconds. */
export const TONE_UNIT = 100;
/** What a comma waits, as in a dial string. */
const PAUSE = 2000;
const TONE_TIMEOUT = 30_000;
const MOST_TONES = 256;

/** The standard's form, the quoted one that some modules insist on, and Huawei's. */
const FORMS: readonly ((key: string, call: number) => string)[] = [
  (key) => `AT+VTS=${key}`,
  (key) => `AT+VTS="${key}"`,
  (key, call) => `AT^DTMF=${call},${key}`,
];

/** The keys are not repeated in an error, since they are often a PIN. */
export function parseTones(typed: string): string {
  const keys = typed.replace(/[\s-]/g, '').toUpperCase();
  if (!/^[\d*#A-D,]+$/.test(keys))
    throw new PalmError('bad-input', 'tones are 0-9, *, #, A-D, and a comma for a pause');
  if (keys.length > MOST_TONES)
    throw new PalmError('too-large', `at most ${MOST_TONES} tones are sent at a time`);
  return keys;
}

/** Each key goes out once. A failure after the first says how many were sent. */
export async function sendTones(phone: Phone, keys: string): Promise<number> {
  const calls = await tryListCalls(phone);
  const active = calls?.find(({ state }) => state === 'active');
  if (calls && !active) throw new PalmError('not-found', 'there is no active call to send tones in');
  const total = keys.replaceAll(',', '').length;
  let forms = (await phone.supports('+VTS')) ? FORMS : FORMS.toReversed();
  let sent = 0;
  for (const key of keys) {
    try {
      if (key === ',') await phone.pause(PAUSE);
      else forms = await sendTone(phone, forms, key, active?.id ?? 1);
    } catch (error) {
      if (sent === 0 || phone.options.signal.aborted) throw error;
      throw new PalmError(
        'partial',
        `only ${sent} of ${total} tones were sent: ${toPalmError(error).message}`,
      );
    }
    if (key !== ',') phone.progress({ stage: 'Sending tones', done: ++sent, total });
  }
  return sent;
}

/** Returns the form that worked, as the only one left to try. */
async function sendTone(phone: Phone, forms: typeof FORMS, key: string, call: number): Promise<typeof FORMS> {
  let refused: PalmError | null = null;
  for (const form of forms) {
    try {
      await phone.send(form(key, call), { timeout: TONE_TIMEOUT, once: true });
      return [form];
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (!refused || hasCode(refused, 'unsupported')) refused = error;
    }
  }
  throw toPalmError(refused);
}
