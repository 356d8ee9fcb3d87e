// The state of the SIM, and getting it ready: 3GPP TS 27.007, 8.3.
import type { ErrorCode } from '../error-table.ts';
import { isRefusal, PalmError } from '../error.ts';
import { Backoff } from '../timing.ts';
import type { Phone } from './phone.ts';

export type CodeKind = 'PIN' | 'PUK' | 'PIN2' | 'PUK2';

export type SimState =
  | 'ready'
  | 'pin-required'
  | 'puk-required'
  | 'pin2-required'
  | 'puk2-required'
  | 'phone-locked'
  | 'missing'
  | 'failure'
  | 'busy';

/** Where the session gets a PIN from. */
export interface Secrets {
  /** From a file or the environment, where nobody checks it at the time. */
  stored(kind: 'PIN' | 'PIN2'): string | null;
  /** Asks a person; null when there is none. */
  readonly ask: ((kind: CodeKind, attemptsLeft: number | null) => Promise<string>) | null;
}

export const NO_SECRETS: Secrets = { stored: () => null, ask: null };

const SETTLE_LIMIT = 60_000;

const STATES: readonly (readonly [RegExp, SimState])[] = [
  [/^READY/, 'ready'],
  [/^SIM PIN2/, 'pin2-required'],
  [/^SIM PUK2/, 'puk2-required'],
  [/^SIM PIN/, 'pin-required'],
  [/^SIM PUK/, 'puk-required'],
  [/^PH[-_]/, 'phone-locked'],
  [/NOT INSERTED|REMOVED|ABSENT/, 'missing'],
  [/NOT READY|BUSY|WAIT/, 'busy'],
  [/BLOCKED|FAIL|ERROR|WRONG/, 'failure'],
];

/** Each state that stops work, with its error. A SIM that asks for PIN2 or PUK2 works without them. */
const OBSTACLES: Partial<Record<SimState, readonly [ErrorCode, string]>> = {
  'pin-required': ['pin-required', 'the SIM asks for its PIN'],
  'puk-required': ['puk-required', 'the SIM is blocked and asks for its PUK'],
  'phone-locked': ['phone-locked', 'the phone is locked'],
  missing: ['sim-missing', 'there is no SIM in the phone'],
  failure: ['sim-failure', 'the SIM does not work'],
  busy: ['sim-busy', 'the SIM stayed busy'],
};

/** Null where the phone does not say. Asks once, and changes nothing. */
export async function readSimState(phone: Phone): Promise<SimState | null> {
  return (await askSim(phone)).state;
}

/** Returns once the SIM can be used, entering the PIN if it asks and one is at hand. */
export async function needSim(phone: Phone): Promise<void> {
  await phone.remember('sim', async () => {
    let answer = await waitWhile(phone, ['busy']);
    if (answer.state === 'pin-required' && (phone.secrets.stored('PIN') !== null || phone.secrets.ask)) {
      const { enterPin } = await import('./pin-entry.ts');
      await enterPin(phone);
      // Some modems go on asking for a while after a good PIN.
      answer = await waitWhile(phone, ['busy', 'pin-required']);
    }
    const obstacle = answer.state && OBSTACLES[answer.state];
    if (obstacle) throw new PalmError(...obstacle, { device: answer.line });
  });
}

interface SimAnswer {
  readonly state: SimState | null;
  readonly line: string | null;
}

async function askSim(phone: Phone): Promise<SimAnswer> {
  try {
    const reply = await phone.send('AT+CPIN?', { mayEndOn: /^\+CPIN:/, once: true });
    const text = reply.lines.length > 0 ? (reply.row.text(0) ?? '').toUpperCase() : '';
    return {
      state: STATES.find(([pattern]) => pattern.test(text))?.[1] ?? null,
      line: reply.lines.at(-1) ?? null,
    };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const state = Object.entries(OBSTACLES).find(([, [code]]) => code === error.code)?.[0];
    return { state: (state as SimState | undefined) ?? null, line: error.device };
  }
}

async function waitWhile(phone: Phone, passing: readonly SimState[]): Promise<SimAnswer> {
  const patience = new Backoff(phone.options.timeout ?? SETTLE_LIMIT, phone.signal);
  for (;;) {
    const answer = await askSim(phone);
    if (answer.state === null || !passing.includes(answer.state)) return answer;
    phone.progress({ stage: 'Waiting for the SIM' });
    if (!(await patience.next())) return answer;
  }
}
