// The code that a phone is waiting for, and entering it: 3GPP TS 27.007, 8.3.
import { PalmError } from '../../error.ts';
import { Backoff } from '../../timing.ts';
import type { Phone } from '../phone.ts';
import { readAttempts } from '../pin-attempts.ts';
import { enterCode, type SecretKind } from '../pin-entry.ts';
import { needSim, readSimState, type CodeKind, type SimState } from '../sim.ts';
import { leaveUcs2, replaceCode, type CodeSource } from './codes.ts';
import { facilityOfCode, secretOf } from './facilities.ts';
import { peekLock } from './locks.ts';

export interface SecurityStatus {
  readonly state: SimState;
  /** The code that is wanted, in the standard's words: `SIM PIN`, `PH-NET PUK`. */
  readonly waitingFor: string | null;
  /** Whether the SIM asks for its PIN at the start. */
  readonly pinRequest: boolean | null;
  readonly attempts: Readonly<Record<Lowercase<CodeKind>, number | null>>;
}

export interface Unlocked {
  /** What was entered; null when nothing was asked for. */
  readonly entered: SecretKind | null;
  readonly state: SimState;
}

const SETTLE_LIMIT = 60_000;

/** The lock behind each of the phone's own codes. */
const PHONE_LOCKS: Readonly<Record<string, string>> = {
  SIM: 'PS',
  FSIM: 'PF',
  NET: 'PN',
  NETSUB: 'PU',
  SP: 'PP',
  CORP: 'PC',
};

/** Enters nothing. */
export async function readSecurityStatus(phone: Phone): Promise<SecurityStatus> {
  const state = await stateOf(phone);
  const hasSim = state !== 'missing';
  const left = hasSim ? await readAttempts(phone, ['PIN', 'PUK', 'PIN2', 'PUK2']) : null;
  const code = /^(\w+)-required$/.exec(state)?.[1];
  return {
    state,
    waitingFor:
      state === 'phone-locked' ? await phoneCodeWanted(phone) : code ? `SIM ${code.toUpperCase()}` : null,
    pinRequest: state === 'pin-required' || (hasSim ? await peekLock(phone, 'SC') : null),
    attempts: {
      pin: left?.PIN ?? null,
      puk: left?.PUK ?? null,
      pin2: left?.PIN2 ?? null,
      puk2: left?.PUK2 ?? null,
    },
  };
}

/** Enters the PIN, PIN2 or phone password that is asked for, and waits until it has been taken. */
export async function unlock(phone: Phone, codes: CodeSource): Promise<Unlocked> {
  const state = await settle(phone, 'busy');
  const wanted = state === 'phone-locked' ? await phoneCodeWanted(phone) : null;
  const kind =
    state === 'pin-required'
      ? 'PIN'
      : state === 'pin2-required'
        ? 'PIN2'
        : wanted?.endsWith('PIN')
          ? passwordFor(wanted)
          : null;
  // PIN2 is of no use to a job that only wants a working SIM.
  const source = kind && codes.current(kind);
  if (!source || (kind === 'PIN2' && source.code === null && !source.ask)) {
    await needSim(phone);
    return { entered: null, state };
  }
  await leaveUcs2(phone);
  await enterCode(phone, { kind, ...source, command: (code) => `AT+CPIN="${code}"` });
  return conclude(phone, kind, state);
}

/** Enters the PUK or PUK2 that is needed, with the PIN that it sets. */
export async function unblock(phone: Phone, codes: CodeSource): Promise<Unlocked> {
  let state = await settle(phone, 'busy');
  if (state === 'ready' && (await readAttempts(phone, ['PIN2'])).PIN2 === 0) {
    // +CPIN takes PUK2 only after a command has failed for want of it.
    await phone.attempt(`AT+CLCK="FD",${Number(await peekLock(phone, 'FD'))}`, { once: true });
    state = await stateOf(phone);
  }
  const wanted = state === 'phone-locked' ? await phoneCodeWanted(phone) : null;
  const kinds =
    state === 'puk-required'
      ? ({ proof: 'PUK', replaced: 'PIN' } as const)
      : state === 'puk2-required'
        ? ({ proof: 'PUK2', replaced: 'PIN2' } as const)
        : wanted?.endsWith('PUK') &&
          ({ proof: 'unblocking password', replaced: passwordFor(wanted) } as const);
  if (!kinds) {
    if (!state.endsWith('-required')) await needSim(phone);
    throw new PalmError('not-allowed', 'nothing is blocked, so no PUK was sent', {
      hint: '`palm sty status` shows what the SIM asks for.',
    });
  }
  await leaveUcs2(phone);
  await replaceCode(phone, codes, kinds, (puk, pin) => `AT+CPIN="${puk}","${pin}"`);
  return conclude(phone, kinds.proof, state);
}

function passwordFor(wanted: string): SecretKind {
  const lock = PHONE_LOCKS[/^PH[-_](\w+) /.exec(wanted)?.[1] ?? ''];
  return lock ? secretOf(facilityOfCode(lock)) : 'phone password';
}

async function phoneCodeWanted(phone: Phone): Promise<string | null> {
  const reply = await phone.attempt('AT+CPIN?', { mayEndOn: /^\+CPIN:/, once: true });
  return reply?.rows.at(-1)?.text(0)?.toUpperCase() ?? null;
}

async function stateOf(phone: Phone): Promise<SimState> {
  const state = await readSimState(phone);
  if (state === null) throw new PalmError('unsupported', 'the phone does not say what state its SIM is in');
  return state;
}

async function settle(phone: Phone, ...passing: readonly SimState[]): Promise<SimState> {
  const patience = new Backoff(phone.options.timeout ?? SETTLE_LIMIT, phone.signal);
  for (;;) {
    const state = await stateOf(phone);
    if (!passing.includes(state) || !(await patience.next())) return state;
    phone.progress({ stage: 'Waiting for the SIM' });
  }
}

/** Some modems go on asking for a while after a good code, which must not be sent again. */
async function conclude(phone: Phone, entered: SecretKind, before: SimState): Promise<Unlocked> {
  const state = await settle(phone, 'busy', before);
  if (state === 'ready' || state === 'pin2-required' || state === 'puk2-required') return { entered, state };
  const code =
    state === 'missing' || state === 'failure' || state === 'busy' ? (`sim-${state}` as const) : state;
  throw new PalmError(code, `the ${entered} was taken, but the SIM is not ready: ${state}`, {
    hint: '`palm sty status` shows what the SIM asks for.',
  });
}
