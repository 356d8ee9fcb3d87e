// The microphone (3GPP TS 27.007, 8.24), and key tones, for which the standard has no command.
import { PalmError } from '../error.ts';
import type { Choice } from './choice.ts';
import type { Phone } from './phone.ts';

export const MUTE: Choice<boolean> = { command: '+CMUT', values: [false, true] };

/** SIMCom's and Quectel's take a list of keys, and stop when given none. SIMCom's newer one sounds one key. */
export const TONE_COMMANDS = ['+CLDTMF', '+QLDTMF', '+CPTONE'];
const SINGLE_TONE = '+CPTONE';
/** In the order of their numbers for +CPTONE, from 1. */
const KEYS = '1234567890ABCD#*';
const MOST_KEYS = 20;
const [SHORTEST, LONGEST] = [100, 10_000];

export function parseKeys(typed: string): string[] {
  const keys = [...typed.toUpperCase().replace(/[ ,-]/g, '')];
  if (keys.length === 0 || !keys.every((key) => KEYS.includes(key)))
    throw new PalmError('bad-input', `"${typed}" is not a row of the keys 0-9, *, # and A-D`);
  if (keys.length > MOST_KEYS)
    throw new PalmError('too-large', `a phone plays at most ${MOST_KEYS} keys at once`);
  return keys;
}

export function checkToneLength(milliseconds: number): number {
  if (milliseconds < SHORTEST || milliseconds > LONGEST)
    throw new PalmError('out-of-range', 'a tone lasts from 100ms to 10s');
  return Math.round(milliseconds / 100) * 100;
}

async function toneCommand(phone: Phone): Promise<string> {
  for (const name of TONE_COMMANDS) if (await phone.supports(name)) return name;
  throw new PalmError('unsupported', 'the phone has no command that plays key tones', {
    hint: 'To send tones into a call, use `palm spc dtmf`.',
  });
}

export async function stopTones(phone: Phone): Promise<void> {
  const name = await toneCommand(phone);
  await phone.send(name === SINGLE_TONE ? `AT${name}=0` : `AT${name}`);
}

/** On the phone's own speaker. */
export async function playTones(phone: Phone, keys: readonly string[], milliseconds: number): Promise<void> {
  const name = await toneCommand(phone);
  const finished = phone.onClose('the tone', () => stopTones(phone));
  if (name === SINGLE_TONE) {
    for (const key of keys) {
      await phone.send(`AT${name}=${KEYS.indexOf(key) + 1}`);
      await phone.pause(milliseconds);
      await stopTones(phone);
    }
  } else {
    // Some answer only when the last tone, and the pause after each, has passed.
    const timeout = 5000 + 2 * keys.length * milliseconds;
    await phone.send(`AT${name}=${milliseconds / 100},"${keys.join()}"`, { timeout });
  }
  finished();
}
