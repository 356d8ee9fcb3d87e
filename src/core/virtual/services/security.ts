// Facility locks, call barring and their passwords: 3GPP TS 27.007, 7.4 and 7.5.
import type { Arguments } from '../arguments.ts';
import { cme, defineSection, syntaxError, type Answer, type Modem, type Service } from '../service.ts';
import { wordIn, wordOut } from './charset.ts';
import { isRegistered } from './network/coverage.ts';
import { entriesOf } from './phonebook/memory.ts';
import { PHONE_LOCK, requirePin2, requireSim, SIM, verifyCode } from './sim.ts';

const BARRINGS = ['AO', 'OI', 'OX', 'AI', 'IR'] as const;
type Barring = (typeof BARRINGS)[number];

const GROUPS: Readonly<Record<string, readonly Barring[]>> = {
  AB: BARRINGS,
  AG: ['AO', 'OI', 'OX'],
  AC: ['AI', 'IR'],
};
const FACILITIES = ['SC', 'FD', 'PS', ...BARRINGS, ...Object.keys(GROUPS)];
const HOME_PREFIX = '+44';
const BARRING_ATTEMPTS = 3;

const LOCKS = defineSection('locks', () => ({
  fixedDialling: false,
  /** The classes that each barring applies to, as bits. */
  barred: { AO: 0, OI: 0, OX: 0, AI: 0, IR: 0 },
  barringPassword: '0000',
  barringAttempts: BARRING_ATTEMPTS,
}));

export function requireNetwork(modem: Modem): void {
  requireSim(modem, 'CME');
  if (!isRegistered(modem)) throw cme(30);
}

/** One line for each class that is on, or one for all when none is. */
export function classLines(name: string, bits: number): string[] {
  const classes = [1, 2, 4, 8, 16, 32, 64, 128].filter((bit) => bits & bit);
  return classes.length > 0 ? classes.map((bit) => `${name}: 1,${bit}`) : [`${name}: 0,7`];
}

export function isOutgoingBarred(modem: Modem, number: string, classBit: number): boolean {
  const { barred } = modem.state(LOCKS);
  const isAbroad = /^(\+|00)/.test(number) && !number.replace(/^00/, '+').startsWith(HOME_PREFIX);
  return ((barred.AO | (isAbroad ? barred.OI | barred.OX : 0)) & classBit) !== 0;
}

export function isIncomingBarred(modem: Modem, classBit: number): boolean {
  return (modem.state(LOCKS).barred.AI & classBit) !== 0;
}

export function failsFixedDialling(modem: Modem, number: string): boolean {
  return (
    modem.state(LOCKS).fixedDialling &&
    !entriesOf(modem, 'FD').some((entry) => number.startsWith(entry.number))
  );
}

function verifyBarringPassword(modem: Modem, given: string): void {
  const locks = modem.state(LOCKS);
  const isRight = locks.barringAttempts > 0 && given === locks.barringPassword;
  locks.barringAttempts = isRight ? BARRING_ATTEMPTS : Math.max(locks.barringAttempts - 1, 0);
  if (!isRight) throw cme(16);
}

function verifyPhoneCode(modem: Modem, given: string): void {
  if (given !== modem.state(PHONE_LOCK).code) throw cme(16);
}

function bar(modem: Modem, facility: string, mode: number, args: Arguments): Answer {
  const { barred } = modem.state(LOCKS);
  const group = GROUPS[facility];
  if (group && mode !== 0) throw cme(3);
  requireNetwork(modem);
  if (mode === 2) return classLines('+CLCK', barred[facility as Barring]);
  const classes = args.int(3, 1, 255, 7);
  verifyBarringPassword(modem, wordIn(modem, args.string(2)));
  for (const name of group ?? [facility as Barring])
    barred[name] = mode === 1 ? barred[name] | classes : barred[name] & ~classes;
}

function lock(modem: Modem, args: Arguments): Answer {
  const [facility, mode] = [wordIn(modem, args.string(0)), args.int(1, 0, 2)];
  const password = (): string => wordIn(modem, args.string(2));
  if (!FACILITIES.includes(facility)) throw cme(4);
  if (facility === 'PS') {
    const phoneLock = modem.state(PHONE_LOCK);
    if (mode === 2) return `+CLCK: ${Number(phoneLock.enabled)}`;
    verifyPhoneCode(modem, password());
    Object.assign(phoneLock, { enabled: mode === 1, entered: true });
  } else if (facility === 'SC') {
    const sim = modem.state(SIM);
    requireSim(modem, 'CME');
    if (mode === 2) return `+CLCK: ${Number(sim.pinEnabled)}`;
    if (sim.pinEnabled === (mode === 1)) throw cme(3);
    verifyCode(modem, 'pin', password());
    sim.pinEnabled = mode === 1;
  } else if (facility === 'FD') {
    requireSim(modem, 'CME');
    if (mode === 2) return `+CLCK: ${Number(modem.state(LOCKS).fixedDialling)}`;
    if (args.has(2)) verifyCode(modem, 'pin2', password());
    else requirePin2(modem);
    modem.state(LOCKS).fixedDialling = mode === 1;
  } else return bar(modem, facility, mode, args);
}

function changePassword(modem: Modem, args: Arguments): void {
  const [facility = '', old = '', fresh = ''] = [0, 1, 2].map((index) => wordIn(modem, args.string(index)));
  if (!/^\d{4,8}$/.test(fresh)) throw syntaxError();
  if (facility === 'SC' || facility === 'P2') {
    const code = facility === 'SC' ? 'pin' : 'pin2';
    requireSim(modem, 'CME');
    if (code === 'pin' && !modem.state(SIM).pinEnabled) throw cme(3);
    verifyCode(modem, code, old);
    modem.state(SIM).codes[code] = fresh;
  } else if (facility === 'PS') {
    verifyPhoneCode(modem, old);
    modem.state(PHONE_LOCK).code = fresh;
  } else {
    if (facility === 'FD' || !FACILITIES.includes(facility)) throw cme(4);
    requireNetwork(modem);
    verifyBarringPassword(modem, old);
    modem.state(LOCKS).barringPassword = fresh;
  }
}

export const SECURITY_SERVICES: readonly Service[] = [
  {
    commands: {
      '+CLCK': {
        set: lock,
        test: (modem) => `+CLCK: (${FACILITIES.map((name) => wordOut(modem, name)).join()})`,
      },
      '+CPWD': { set: changePassword, test: '+CPWD: ("SC",8),("P2",8),("PS",8),("AB",4)' },
    },
  },
];
