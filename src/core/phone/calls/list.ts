// The calls that a phone has: 3GPP TS 27.007, 7.18.
import type { Fields } from '../../at/fields.ts';
import { hasCode, isRefusal } from '../../error.ts';
import { withPlus } from '../../text/dial-number.ts';
import { Backoff } from '../../timing.ts';
import { currentCharset } from '../charset-selection.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone, SendOptions } from '../phone.ts';

const STATES = ['active', 'held', 'dialing', 'alerting', 'incoming', 'waiting'] as const;
/** Of a call that alternates, the part that is running. */
const MODES = ['voice', 'data', 'fax', 'voice', 'voice', 'voice', 'data', 'data', 'fax'] as const;

export type CallState = (typeof STATES)[number];
export type CallMode = (typeof MODES)[number];

export interface Call {
  readonly id: number;
  readonly direction: 'outgoing' | 'incoming';
  readonly state: CallState;
  readonly mode: CallMode | null;
  readonly conference: boolean;
  /** Null when it is withheld or unknown. */
  readonly number: string | null;
  readonly name: string | null;
}

/** How long a listing that fails in the middle of a call is tried again. */
const RETRY_LIMIT = 3000;
const POLL_INTERVAL = 500;

/** A number and its type of address, at this field and the next; null where there is none. */
export function numberAt(row: Fields, index: number): string | null {
  const number = decodeIfUcs2Hex(row.text(index) ?? '').trim();
  return number === '' ? null : withPlus(number, row.int(index + 1));
}

export async function listCalls(phone: Phone, options: SendOptions = {}): Promise<Call[]> {
  const rows = await readRows(phone, options);
  const charset = rows.some((row) => row.text(7)) ? await currentCharset(phone) : null;
  return rows.flatMap((row) => {
    const [id, state] = [row.int(0), STATES[row.int(2) ?? -1]];
    // Some vendors add a state for a call that has just ended.
    if (id === null || state === undefined) return [];
    return {
      id,
      direction: row.int(1) === 1 ? 'incoming' : 'outgoing',
      state,
      mode: MODES[row.int(3) ?? -1] ?? null,
      conference: row.int(4) === 1,
      number: numberAt(row, 5),
      name: charset?.decode(row.text(7) ?? '') || null,
    };
  });
}

/** Without the packet connection, which LTE modules list as a data call with no number. */
export async function listRealCalls(phone: Phone, options: SendOptions = {}): Promise<Call[]> {
  return (await listCalls(phone, options)).filter(
    (call) => call.mode !== 'data' || call.number !== null || isRinging(call),
  );
}

/** Null on a phone that cannot list its calls. It neither enters a PIN nor waits for the SIM. */
export async function tryListCalls(phone: Phone): Promise<Call[] | null> {
  if (phone.known.has('no call list')) return null;
  try {
    return await listRealCalls(phone, { once: true });
  } catch (error) {
    if (hasCode(error, 'unsupported')) phone.known.set('no call list', true);
    if (isRefusal(error)) return null;
    throw error;
  }
}

export function isRinging({ state }: Call): boolean {
  return state === 'incoming' || state === 'waiting';
}

/** Polls until `find` gives something; null when the time is up. */
export async function awaitCalls<T>(
  phone: Phone,
  limit: number,
  find: (calls: Call[]) => T | null | undefined | false,
): Promise<T | null> {
  const patience = new Backoff(limit, phone.signal, POLL_INTERVAL);
  do {
    const found = find(await listRealCalls(phone));
    if (found) return found;
  } while (await patience.next());
  return null;
}

async function readRows(phone: Phone, options: SendOptions): Promise<Fields[]> {
  const patience = new Backoff(RETRY_LIMIT, phone.signal, POLL_INTERVAL);
  for (;;) {
    try {
      return (await phone.send('AT+CLCC', options)).rows;
    } catch (error) {
      if (!hasCode(error, 'refused') || !(await patience.next())) throw error;
    }
  }
}
