// The doctor's checks on a phone that answers. Each only asks: no PIN is entered and no radio switched on.
import type { ErrorCode } from '../error-table.ts';
import { hasCode, PalmError } from '../error.ts';
import { readCentre } from './messages/centre.ts';
import { readSelection } from './messages/stores.ts';
import { readRegistration, type RegistrationState } from './network/registration.ts';
import { MOST_BARS, readSignal } from './network/signal.ts';
import type { Phone } from './phone.ts';
import { explainSim } from './probe.ts';
import { isRadioOn } from './radio.ts';
import { needSim } from './sim.ts';

/** What a check found. One that fails throws instead, with the fix as its hint. */
export interface Finding {
  readonly status: 'ok' | 'warning' | 'skipped';
  readonly detail: string;
  readonly fix?: string;
}

const WEAK_BARS = 1;
/** A long message takes a slot for each part. */
const FEW_SLOTS = 3;
const ANTENNA = 'Check that the antenna is on, and move it towards a window.';
const NOT_SAID: Finding = { status: 'skipped', detail: 'the phone does not say' };

const UNREGISTERED: Partial<Record<RegistrationState, readonly [ErrorCode, string, string]>> = {
  denied: [
    'network-refused',
    'the network refuses this SIM',
    'Ask the operator whether the SIM is active and may roam.',
  ],
  searching: ['no-network', 'still searching for a network', `Wait a minute. ${ANTENNA}`],
  'emergency-only': [
    'network-refused',
    'emergency calls only',
    'Ask the operator whether the SIM is active here.',
  ],
};

export function ok(detail: string): Finding {
  return { status: 'ok', detail };
}

async function refuseRadioOff(phone: Phone): Promise<void> {
  if ((await isRadioOn(phone)) !== false) return;
  throw new PalmError('no-network', 'the radio is off', { hint: 'Switch it on with `palm pow level full`.' });
}

/** `hasPin` says that other commands have a PIN to enter. */
export async function checkSim(phone: Phone, hasPin: boolean): Promise<Finding> {
  const state = await explainSim(phone);
  if (state === null) return NOT_SAID;
  await needSim(phone).catch(async (error: unknown) => {
    // Many modems take the power from the SIM along with the radio.
    if (hasCode(error, 'sim-missing', 'sim-failure')) await refuseRadioOff(phone);
    if (!hasCode(error, 'pin-required')) throw error;
    throw new PalmError(error.code, error.message, {
      hint: hasPin
        ? 'The doctor enters no PIN. `palm status` enters the one that you have set.'
        : 'Run `palm sty unlock`. For unattended runs, set pin-file or PALM_PIN.',
    });
  });
  return ok('ready');
}

export async function checkRegistration(phone: Phone): Promise<Finding> {
  const registration = await readRegistration(phone);
  if (registration?.registered)
    return ok([registration.state, registration.technology].filter(Boolean).join(', '));
  await refuseRadioOff(phone);
  if (registration === null) return NOT_SAID;
  const [code, message, hint] = UNREGISTERED[registration.state] ?? [
    'no-network',
    'not registered with any network',
    `${ANTENNA}\n\`palm nwk select auto\` has it choose a network again.`,
  ];
  throw new PalmError(code, message, { hint });
}

export async function checkSignal(phone: Phone): Promise<Finding> {
  const signal = await readSignal(phone);
  if (signal === null) return NOT_SAID;
  if (signal.bars === null) return { status: 'warning', detail: 'none is measured', fix: ANTENNA };
  const detail = `${signal.dbm} dBm, ${signal.bars} of ${MOST_BARS} bars`;
  return signal.bars <= WEAK_BARS
    ? { status: 'warning', detail: `weak: ${detail}`, fix: ANTENNA }
    : ok(detail);
}

export async function checkCentre(phone: Phone): Promise<Finding> {
  const centre = await readCentre(phone);
  if (centre === '') throw new PalmError('no-smsc', 'no SMS centre is set');
  return centre === null ? NOT_SAID : ok(centre);
}

export async function checkStorage(phone: Phone): Promise<Finding> {
  // New messages go to the last of the stores that are selected.
  const { storage, used = null, capacity = null } = (await readSelection(phone)).at(-1) ?? {};
  if (used === null || capacity === null) return NOT_SAID;
  const fix = 'Move the messages to this machine with `palm sms receive`.';
  if (used >= capacity) {
    throw new PalmError(
      'memory-full',
      `${storage} is full (${used} of ${capacity}), so no message can arrive`,
      { hint: fix },
    );
  }
  const detail = `${capacity - used} of ${capacity} free in ${storage}`;
  return capacity - used <= FEW_SLOTS ? { status: 'warning', detail: `only ${detail}`, fix } : ok(detail);
}
