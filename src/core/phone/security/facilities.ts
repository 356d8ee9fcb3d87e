// What can be locked: the <fac> values of 3GPP TS 27.007, 7.4.
import { PalmError } from '../../error.ts';
import type { SecretKind } from '../pin-entry.ts';

export interface Facility {
  readonly code: string;
  readonly name: string;
  readonly description: string | null;
  readonly keptBy: 'sim' | 'phone' | 'network';
  /** It stands for several kinds of barring, and can only be lifted. */
  readonly isGroup?: true;
}

function kept(keptBy: Facility['keptBy'], rows: readonly (readonly [string, string, string])[]): Facility[] {
  return rows.map(([code, name, description]) => ({ code, name, description, keptBy }));
}

export const FACILITIES: readonly Facility[] = [
  ...kept('sim', [
    ['SC', 'pin-request', 'The SIM asks for its PIN at the start'],
    ['FD', 'fixed-dialing', 'Only numbers of the FD book can be called'],
  ]),
  ...kept('phone', [
    ['PS', 'phone-to-sim', 'The phone asks for a password with another SIM'],
    ['PF', 'first-sim', 'The phone works only with its first SIM'],
    ['CS', 'keypad', 'The keys are locked'],
    ['PN', 'network-lock', "The phone works only with one network's SIMs"],
    ['PU', 'subset-lock', "The phone works only with some of a network's SIMs"],
    ['PP', 'provider-lock', "The phone works only with one provider's SIMs"],
    ['PC', 'corporate-lock', "The phone works only with one company's SIMs"],
    ['NT', 'not-in-adapter', 'Callers who are not in the TA book are barred'],
    ['NM', 'not-in-phone', 'Callers who are not in the ME book are barred'],
    ['NS', 'not-on-sim', 'Callers who are not on the SIM are barred'],
    ['NA', 'not-in-any', 'Callers who are in no book are barred'],
  ]),
  ...kept('network', [
    ['AO', 'outgoing', 'Outgoing calls are barred'],
    ['OI', 'international', 'International calls are barred'],
    ['OX', 'international-except-home', 'International calls are barred, except home'],
    ['AI', 'incoming', 'Incoming calls are barred'],
    ['IR', 'incoming-roaming', 'Incoming calls are barred abroad'],
  ]),
  ...kept('network', [
    ['AB', 'all', 'Every kind of barring'],
    ['AG', 'all-outgoing', 'Every barring of outgoing calls'],
    ['AC', 'all-incoming', 'Every barring of incoming calls'],
  ]).map((facility) => ({ ...facility, isGroup: true as const })),
];

/** It has a password, but nothing to lock. */
const PIN2_FACILITY: Facility = { code: 'P2', name: 'pin2', description: null, keptBy: 'sim' };

export const BARRINGS = FACILITIES.filter(({ keptBy }) => keptBy === 'network');

/** A code that the standard lacks is taken for a lock of the vendor's, kept by the phone. */
export function facilityOfCode(code: string): Facility {
  const known = [...FACILITIES, PIN2_FACILITY].find((facility) => facility.code === code);
  return known ?? { code, name: code, description: null, keptBy: 'phone' };
}

/** What people call `pin-request`. */
export function isWordForPin(text: string): boolean {
  return /^(sim|pin|sim-pin)$/i.test(text);
}

/** By its name, or by the two letters of its code. */
export function parseFacility(text: string): Facility {
  if (isWordForPin(text)) return facilityOfCode('SC');
  const named = FACILITIES.find(({ name }) => name === text.toLowerCase());
  if (named) return named;
  if (/^[A-Z][A-Z\d]$/i.test(text)) return facilityOfCode(text.toUpperCase());
  // The text is not repeated: it may be a PIN that was typed in the wrong place.
  throw new PalmError('usage', 'that is not a facility', {
    hint: '`palm sty facilities` lists them. A PIN comes from PALM_PIN, a file or a prompt, never an argument.',
  });
}

/** The kinds of barring that a facility stands for. */
export function membersOf(facility: Facility): Facility[] {
  const codes = { AB: 'AO OI OX AI IR', AG: 'AO OI OX', AC: 'AI IR' }[facility.code];
  return codes?.split(' ').map(facilityOfCode) ?? [facility];
}

export function secretOf({ code, name, keptBy }: Facility): SecretKind {
  if (keptBy === 'sim') return code === 'SC' ? 'PIN' : 'PIN2';
  return `${keptBy === 'network' ? 'barring' : name} password`;
}
