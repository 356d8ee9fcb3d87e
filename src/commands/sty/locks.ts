import { argument, defineCommand } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { tellApps } from '../../cli/launch.ts';
import { PalmError } from '../../core/error.ts';
import { unlock } from '../../core/phone/security/authentication.ts';
import {
  BARRINGS,
  FACILITIES,
  isWordForPin,
  parseFacility,
  secretOf,
  type Facility,
} from '../../core/phone/security/facilities.ts';
import {
  changeLock,
  listLocks,
  readLocks,
  type Lock,
  type LockChange,
} from '../../core/phone/security/locks.ts';
import { BARRING_CLASS } from '../cfg/class-option.ts';
import { CODE_FILE, withCodes } from './codes.ts';

const FACILITY = { choices: FACILITIES.map(({ name }) => name), parse: parseFacility };
const BARRING_NAMES = BARRINGS.map(({ name }) => name);
const OPTIONS = { classes: BARRING_CLASS, codeFile: CODE_FILE };
const LOCK_PIN = {
  about: 'Have the SIM ask for its PIN',
  command: 'PALM_PIN=1234 palm sty lock pin-request',
};

export const unlockCommand = defineCommand({
  name: 'unlock',
  summary: 'Enter the PIN, or lift a lock for good',
  description:
    'With no facility, enters the PIN or password that the phone is waiting for.\n' +
    'On a terminal you can type a PIN that unattended runs withhold: one that was\n' +
    'refused before, or the last attempt.',
  arguments: {
    facility: argument('[facility]', 'the lock to lift; see `palm sty facilities`', {
      ...FACILITY,
      parse: parseLockToLift,
    }),
  },
  options: OPTIONS,
  examples: [
    { about: 'Lock the virtual SIM', command: 'palm virtual reset --sim locked' },
    { about: 'Enter its PIN', command: 'PALM_PIN=1234 palm sty unlock' },
    { about: 'Never be asked again', command: 'PALM_PIN=1234 palm sty unlock pin-request' },
  ],
  async run(context, { facility, ...options }) {
    if (facility) return setLock(context, facility, { ...options, locked: false });
    if (options.classes) throw new PalmError('usage', '--class is for call barring');
    const result = await withCodes(context, 'Unlocking', options, unlock);
    context.out.done(
      result,
      result.entered ? `The ${result.entered} was taken` : 'The SIM is unlocked already',
    );
    if (result.entered) await tellApps(context, 'unlock', { facility: null, entered: result.entered });
  },
});

export const lockCommand = defineCommand({
  name: 'lock',
  summary: 'Switch a lock on',
  description: 'The code comes from PALM_PIN, PALM_PIN2 or PALM_PASSWORD, a file or a prompt.',
  arguments: { facility: argument('<facility>', 'a name or a code of `palm sty facilities`', FACILITY) },
  options: OPTIONS,
  examples: [
    LOCK_PIN,
    { about: 'Allow calls only to the FD book', command: 'PALM_PIN2=5678 palm sty lock fixed-dialing' },
  ],
  run: (context, { facility, ...options }) => setLock(context, facility, { ...options, locked: true }),
});

export const facilitiesCommand = defineCommand({
  name: 'facilities',
  alias: 'list',
  summary: 'List what can be locked, and what is',
  description: 'The network is asked about a barring only when it is named; see also `palm sty barring`.',
  arguments: { facility: argument('[facility]', 'only this one', FACILITY) },
  examples: [
    { about: 'List them all', command: 'palm sty facilities' },
    { about: 'Does the SIM ask for its PIN?', command: 'palm sty facilities pin-request --json' },
  ],
  async run(context, { facility }) {
    const locks = await withPhone(context, 'Reading locks', (phone) =>
      facility ? readLocks(phone, facility) : listLocks(phone),
    );
    await context.out.list(locks, [
      { title: 'Facility', value: (lock) => lock.facility },
      { title: 'Code', value: ({ code }) => code },
      { title: 'Locked', value: ({ locked }) => locked },
      { title: 'When locked', value: ({ description }) => description },
    ]);
  },
});

export const barringCommand = defineCommand({
  name: 'barring',
  summary: 'Show or set call barring',
  description: "The network's barring password comes from PALM_PASSWORD, a file or a prompt.",
  arguments: {
    kind: argument('[kind]', BARRING_NAMES.join(', '), {
      choices: BARRING_NAMES,
      parse: parseBarring,
      default: 'all',
    }),
    locked: argument('[state]', 'on or off', { choices: ['on', 'off'], parse: parseState }),
  },
  options: OPTIONS,
  examples: [
    { about: 'Bar calls abroad', command: 'PALM_PASSWORD=0000 palm sty barring international on' },
    { about: 'Ask the network what is barred', command: 'palm sty barring' },
    { about: 'Lift all barring', command: 'PALM_PASSWORD=0000 palm sty barring all off' },
  ],
  async run(context, { kind, locked, ...options }) {
    if (locked !== undefined) return setLock(context, kind, { ...options, locked });
    await showBarring(
      context,
      await withPhone(context, 'Reading call barring', (phone) => readLocks(phone, kind)),
    );
  },
});

async function setLock(
  context: Context,
  facility: Facility,
  { codeFile, ...change }: LockChange & { readonly codeFile?: string },
): Promise<void> {
  const { name } = facility;
  if (facility.isGroup && change.locked)
    throw new PalmError('usage', `"${name}" can only be lifted; bar one kind at a time`);
  if (change.classes && facility.keptBy !== 'network')
    throw new PalmError('usage', '--class is for call barring');
  const result = await withCodes(
    context,
    `Setting ${name}`,
    { codeFile, kind: secretOf(facility) },
    (phone, codes) => changeLock(phone, facility, change, codes),
  );
  const subject = facility.keptBy === 'network' ? `The barring "${name}"` : `The lock "${name}"`;
  context.out.done(
    result,
    `${subject} is ${change.locked ? 'on' : 'off'}${result.changed ? '' : ' already'}`,
  );
  if (!result.changed) return;
  await tellApps(context, change.locked ? 'lock' : 'unlock', { facility: name, entered: secretOf(facility) });
}

/** Whoever types `unlock sim` may only want the PIN entered, and must not lose the lock by it. */
function parseLockToLift(text: string): Facility {
  if (!isWordForPin(text)) return parseFacility(text);
  throw new PalmError('usage', `"unlock ${text}" can mean two things`, {
    hint: '`palm sty unlock` enters the PIN. `palm sty unlock pin-request` stops the SIM asking for it.',
  });
}

function parseBarring(text: string): Facility {
  const facility = parseFacility(text);
  if (facility.keptBy === 'network') return facility;
  throw new PalmError('usage', `"${facility.name}" is not a kind of barring`, {
    hint: 'See `palm sty lock --help`.',
  });
}

/** The text is not repeated: it may be a password that was typed in the wrong place. */
function parseState(text: string): boolean {
  if (/^(on|off)$/i.test(text)) return /^on$/i.test(text);
  throw new PalmError('usage', 'the state of a barring is on or off');
}

function showBarring(context: Context, locks: readonly Lock[]): Promise<void> {
  return context.out.list(locks, [
    { title: 'Kind', value: ({ facility }) => facility },
    { title: 'Barred', value: ({ locked }) => locked },
    { title: 'Classes', value: ({ classes }) => classes?.join() || null },
  ]);
}
