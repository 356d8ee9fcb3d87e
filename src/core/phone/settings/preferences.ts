// The settings that are one number each: 3GPP TS 27.007, 7.7 and 8.20 to 8.23.
import { PalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { NETWORK_TIMEOUT } from '../service-class.ts';

export interface Level {
  readonly level: number;
  /** Null where the phone does not say. */
  readonly min: number | null;
  readonly max: number | null;
}

export const CALLER_ID_MODES = ['default', 'hide', 'show'] as const;
const SUBSCRIPTIONS = [
  'always-shown',
  'always-hidden',
  null,
  'hidden-by-default',
  'shown-by-default',
] as const;

export interface CallerId {
  readonly mode: (typeof CALLER_ID_MODES)[number];
  /** What the network makes of it; null when that is not known. */
  readonly subscription: (typeof SUBSCRIPTIONS)[number];
  /** Whether the far end sees the number; null when that is not known. */
  readonly shown: boolean | null;
}

/** Sets the value, if one is given, and reads it back. */
export async function exchangeNumber(phone: Phone, name: string, wanted?: number): Promise<number> {
  if (wanted !== undefined) await phone.send(`AT${name}=${wanted}`);
  const reply = await phone.send(`AT${name}?`);
  const value = reply.row.int(0);
  if (value === null) throw reply.unreadable();
  if (wanted === undefined || value === wanted) return value;
  throw new PalmError('verify-failed', `the phone said OK, but ${name} is ${value}, not ${wanted}`);
}

/** The same for a level, which is checked against the phone's own range first. */
export async function exchangeLevel(
  phone: Phone,
  name: string,
  wanted?: number | 'min' | 'max',
): Promise<Level> {
  const [min = null, max = null] = (await phone.attempt(`AT${name}=?`))?.rows.at(-1)?.range(0) ?? [];
  const level = wanted === 'min' ? min : wanted === 'max' ? max : wanted;
  if (level === null) throw new PalmError('unsupported', `the phone does not give the range of ${name}`);
  if (level !== undefined && (level < (min ?? level) || level > (max ?? level))) {
    throw new PalmError('out-of-range', `this phone takes ${min} to ${max} for ${name}, not ${level}`);
  }
  return { level: await exchangeNumber(phone, name, level), min, max };
}

export async function exchangeCallerId(phone: Phone, wanted?: CallerId['mode']): Promise<CallerId> {
  const options = { timeout: NETWORK_TIMEOUT };
  if (wanted) await phone.send(`AT+CLIR=${CALLER_ID_MODES.indexOf(wanted)}`, options);
  const reply = await phone.send('AT+CLIR?', options);
  const mode = CALLER_ID_MODES[reply.row.int(0) ?? -1];
  if (!mode) throw reply.unreadable();
  const subscription = SUBSCRIPTIONS[reply.row.int(1) ?? -1] ?? null;
  const decides = subscription?.startsWith('always') || mode === 'default';
  const shown = decides ? (subscription?.includes('shown') ?? null) : mode === 'show';
  if (wanted && mode !== wanted)
    throw new PalmError('verify-failed', `the phone said OK, but kept "${mode}"`);
  if (wanted && wanted !== 'default' && shown !== (wanted === 'show')) {
    throw new PalmError(
      'network-refused',
      `with this subscription the number is always ${shown ? 'shown' : 'hidden'}`,
    );
  }
  return { mode, subscription, shown };
}
