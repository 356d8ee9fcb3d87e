// The commands of V.250, and the identity of 3GPP TS 27.007, 5.
import { defineSection, syntaxError, type CommandForms, type Modem, type Service } from '../service.ts';
import { isUnlocked } from './sim.ts';

export const LINE = defineSection('line', () => ({
  echo: true,
  verbose: true,
  quiet: false,
  /** +CMEE. */
  errors: 0,
  /** The S-registers, and the basic commands that only keep a number, such as L and &D. */
  registers: new Map<string, number>(),
}));

/** The IMEI has the test prefix 00, which no real phone has. */
export const IDENTITY = defineSection('identity', () => ({
  manufacturer: 'Palm',
  model: 'Virtual Phone',
  revision: '1.0',
  imei: '001904010000004',
}));

const REGISTER_DEFAULTS = { S0: 0, S2: 43, S3: 13, S4: 10, S5: 8, S6: 2, S7: 60, S8: 2, S10: 15, S12: 50 };
const KEPT_NUMBERS = { L: 3, M: 3, X: 4, P: 0, T: 0, '&C': 2, '&D': 3, '&K': 6, '&W': 1 };

function digit(rest: string, most: number): number {
  if (Number(rest) > most) throw syntaxError();
  return Number(rest);
}

function flag(key: 'echo' | 'verbose' | 'quiet'): CommandForms {
  return { run: (modem, rest) => void (modem.session(LINE)[key] = digit(rest, 1) === 1) };
}

function register(name: string, initial: number): CommandForms {
  return {
    set: (modem, args) => void modem.session(LINE).registers.set(name, args.int(0, 0, 255)),
    read: (modem) => String(modem.session(LINE).registers.get(name) ?? initial).padStart(3, '0'),
  };
}

function keptNumber(name: string, most: number): CommandForms {
  return { run: (modem, rest) => void modem.session(LINE).registers.set(name, digit(rest, most)) };
}

function identity(name: string, key: keyof ReturnType<typeof IDENTITY.initial>): CommandForms {
  return {
    run(modem) {
      const value = modem.state(IDENTITY)[key];
      if (modem.quirk('identity-prefixes') === null) return value;
      if (key === 'revision') return [`Revision: ${value}  `, '01-01-04'];
      return key === 'imei' ? `${name}: IMEI${value}` : `${name}: "${value}"`;
    },
  };
}

function resetLine(modem: Modem): void {
  if (modem.quirk('atz-needs-pin') !== null && !isUnlocked(modem)) throw syntaxError();
  modem.resetSettings();
}

function each<T>(
  table: Record<string, T>,
  make: (name: string, value: T) => CommandForms,
): Service['commands'] {
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [name, make(name, value)]));
}

export const BASIC: Service = {
  commands: {
    E: flag('echo'),
    V: flag('verbose'),
    Q: flag('quiet'),
    Z: { run: resetLine },
    '&F': { run: resetLine },
    I: { run: (modem) => Object.values(modem.state(IDENTITY)).slice(0, 3) },
    ...each(REGISTER_DEFAULTS, register),
    ...each(KEPT_NUMBERS, keptNumber),
    ...each(
      { '+CGMI': 'manufacturer', '+CGMM': 'model', '+CGMR': 'revision', '+CGSN': 'imei' } as const,
      identity,
    ),
    ...each(
      { '+GMI': 'manufacturer', '+GMM': 'model', '+GMR': 'revision', '+GSN': 'imei' } as const,
      identity,
    ),
    '+GCAP': { run: () => '+GCAP: +CGSM' },
    '+CMEE': {
      set: (modem, args) => void (modem.session(LINE).errors = args.int(0, 0, 2, 0)),
      read: (modem) => `+CMEE: ${modem.session(LINE).errors}`,
      test: '+CMEE: (0-2)',
    },
  },
  quirks: {
    'identity-prefixes': 'gives its identity with prefixes, quotes, padding and several lines',
    'atz-needs-pin': 'refuses ATZ until the PIN is in',
  },
};
