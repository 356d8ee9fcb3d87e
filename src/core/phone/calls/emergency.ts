// Which numbers reach help: 3GPP TS 22.101, 10.1.1, and TS 27.007, 8.11 and 8.67.
import { isRefusal, toPalmError } from '../../error.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { readBook } from '../phonebook/read.ts';
import { readSimState } from '../sim.ts';

export interface EmergencyNumber {
  readonly number: string;
  readonly name: string | null;
  readonly source: 'standard' | 'phone' | 'network' | 'user';
}

/** Every phone treats these as emergency numbers, with a SIM or without. */
export const STANDARD_NUMBERS = ['112', '911'] as const;

/** By the bits of the service category (3GPP TS 24.008, 10.5.4.33). */
const CATEGORIES = ['Police', 'Ambulance', 'Fire brigade', 'Marine guard', 'Mountain rescue'];

/** The public emergency numbers of the world have two or three digits, so these are dialled with no look-up. */
export function looksPublic(number: string): boolean {
  return /^\d{2,3}$/.test(number);
}

/** Each number once. Enters no PIN: a locked SIM only adds none of its own. */
export async function readEmergencyNumbers(phone: Phone): Promise<EmergencyNumber[]> {
  const standard = STANDARD_NUMBERS.map((number) => ({ number, name: null, source: 'standard' as const }));
  const all = [...standard, ...(await fromNetwork(phone)), ...(await fromBook(phone))];
  return all.filter((each, at) => all.findIndex(({ number }) => number === each.number) === at);
}

async function fromNetwork(phone: Phone): Promise<EmergencyNumber[]> {
  const reply = await phone.attempt('AT+CEN?', { prefixes: ['+CEN2'], once: true });
  return (reply?.rows ?? []).flatMap((row) => {
    const number = decodeIfUcs2Hex(row.text(1) ?? '');
    const name = CATEGORIES.filter((_, bit) => (row.int(0) ?? 0) & (1 << bit)).join(', ') || null;
    return /^\d+$/.test(number) ? { number, name, source: 'network' as const } : [];
  });
}

async function fromBook(phone: Phone): Promise<EmergencyNumber[]> {
  if (((await readSimState(phone)) ?? 'ready') !== 'ready') return [];
  try {
    const { entries } = await readBook(phone, 'EN', { ignoreCount: true });
    return entries.map(({ number, name }) => ({ number, name: name || null, source: 'phone' }));
  } catch (error) {
    if (isRefusal(error) || toPalmError(error).code === 'unsupported') return [];
    throw error;
  }
}
