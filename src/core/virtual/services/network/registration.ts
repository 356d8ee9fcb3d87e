// Registration in each domain: 3GPP TS 27.007, 7.2, 10.1.20, 10.1.22 and 10.1.47.
import { defineSection, type CommandForms, type Modem, type Service } from '../../service.ts';
import { generation, isRegistered, NETWORK, registrationStatus } from './coverage.ts';
import { announceIndicators } from './indicators.ts';

const NAMES = ['+CREG', '+CGREG', '+CEREG', '+C5GREG'] as const;
type Name = (typeof NAMES)[number];

const REPORTING = defineSection('registration', () => ({
  modes: new Map<Name, number>(),
  /** What the line was last told, so that only changes are announced. */
  told: new Map<Name, string>(),
}));

/** The last mode of each packet domain, which the next run starts with. */
const KEPT = defineSection<{ modes: Partial<Record<Name, number>> }>('packet-registration', () => ({
  modes: {},
}));

export type RegistrationEvent = Partial<
  Pick<ReturnType<typeof NETWORK.initial>, 'status' | 'technology' | 'area' | 'cell' | 'operator'>
>;

function serves(modem: Modem, name: Name): boolean {
  const { attached } = modem.state(NETWORK);
  if (name === '+C5GREG') return attached && generation(modem) === 5;
  if (name === '+CEREG') return attached && generation(modem) === 4;
  if (name === '+CGREG') return attached && generation(modem) < 5;
  return generation(modem) < (modem.quirk('data-only') === null ? 5 : 4);
}

function describe(modem: Modem, name: Name): string {
  const status = serves(modem, name) ? registrationStatus(modem) : 0;
  if ((modem.session(REPORTING).modes.get(name) ?? 0) < 2) return String(status);
  if (status === 0 || !isRegistered(modem))
    return modem.quirk('stale-cell') === null ? String(status) : `${status},"FFFE","FFFFFFFF"`;
  const { area, cell, technology } = modem.state(NETWORK);
  const mark = modem.quirk('creg-unquoted') === null ? '"' : '';
  const hex = (value: number, digits: number): string =>
    mark + value.toString(16).toUpperCase().padStart(digits, '0') + mark;
  const place = name === '+C5GREG' ? [hex(area, 6), hex(cell, 10)] : [hex(area, 4), hex(cell, 8)];
  return [status, ...place, technology].join();
}

/** Tells each line what has changed since it was last told, as its settings ask. */
export function announceRegistration(modem: Modem): void {
  for (const line of modem.lines) {
    const { modes, told } = line.session(REPORTING);
    for (const [name, mode] of modes) {
      const now = describe(line, name);
      if (mode > 0 && told.get(name) !== now) line.announce(`${name}: ${now}`);
      told.set(name, now);
    }
  }
  announceIndicators(modem);
}

function setMode(modem: Modem, name: Name, mode: number): void {
  const { modes, told } = modem.session(REPORTING);
  modes.set(name, mode);
  told.set(name, describe(modem, name));
}

function registration(name: Name): CommandForms {
  return {
    set(modem, args) {
      const mode = args.int(0, 0, 2, 0);
      setMode(modem, name, mode);
      if (name !== '+CREG') modem.state(KEPT).modes[name] = mode;
    },
    read: (modem) => `${name}: ${modem.session(REPORTING).modes.get(name) ?? 0},${describe(modem, name)}`,
    test: `${name}: (0-2)`,
  };
}

export const REGISTRATION_SERVICE: Service = {
  commands: Object.fromEntries(NAMES.map((name) => [name, registration(name)])),
  events: {
    registration(modem, change: RegistrationEvent | null) {
      Object.assign(modem.state(NETWORK), change);
      announceRegistration(modem);
    },
  },
  quirks: {
    'creg-unquoted': 'gives the area and the cell without quotes',
    'stale-cell': 'gives an area, a cell and the operator "Unknown" while unregistered',
    'data-only': 'on LTE, is registered only by +CEREG',
  },
  onPowerOn(modem) {
    for (const name of NAMES) setMode(modem, name, modem.state(KEPT).modes[name] ?? 0);
  },
  onRestart: (modem) => void (modem.state(KEPT).modes = {}),
};
