// Entering a code without ever blocking the SIM behind the user's back.
import type { ErrorCode } from '../error-table.ts';
import { hasCode, isRefusal, PalmError } from '../error.ts';
import {
  acceptCode,
  countSpentAttempts,
  forgetCode,
  noteCode,
  recallCode,
  type CodeOutcome,
  type SimIdentity,
} from '../store/refused-codes.ts';
import { count } from '../text/words.ts';
import { readIccid, readImei } from './identity.ts';
import type { Phone } from './phone.ts';
import { readAttempts } from './pin-attempts.ts';
import type { CodeKind } from './sim.ts';

const CODE_TIMEOUT = 30_000;

/** The passwords of the network and of the phone block after a few wrong tries too, but nothing counts them. */
export type SecretKind = CodeKind | `${string} password`;

export interface CodeEntry {
  readonly kind: SecretKind;
  /** Null to ask the person at the terminal. */
  readonly code: string | null;
  /** Asks a person, in place of the session's own way. */
  readonly ask?: ((attemptsLeft: number | null) => Promise<string>) | null;
  /** The command that carries the code. It is called only once the code is cleared to go. */
  command(code: string): string | Promise<string>;
}

/** Refusals that come before the code is looked at. */
const UNTRIED: readonly ErrorCode[] = ['sim-busy', 'sim-missing', 'no-network'];
/** Refusals that some modems give for a wrong code too, which only a counter gives away. */
const AMBIGUOUS: readonly ErrorCode[] = ['unsupported', 'not-allowed'];

export function isSimCode(kind: SecretKind): kind is CodeKind {
  return !kind.endsWith('password');
}

/** `label` is what the message calls the code. */
export function checkCode(kind: SecretKind, code: string, label: string = kind): void {
  const [least, most] = kind.startsWith('PUK')
    ? [8, 8]
    : [4, isSimCode(kind) ? 8 : kind === 'barring password' ? 4 : 16];
  if (/^\d+$/.test(code) && code.length >= least && code.length <= most) return;
  const digits = least === most ? least : `${least} to ${most}`;
  throw new PalmError('bad-input', `a ${label} has ${digits} digits; this one was not sent`);
}

export function enterPin(phone: Phone): Promise<void> {
  phone.progress({ stage: 'Unlocking the SIM' });
  return enterCode(phone, {
    kind: 'PIN',
    code: phone.secrets.stored('PIN'),
    command: (pin) => `AT+CPIN="${pin}"`,
  });
}

/** Sends a command that carries PIN2, from the environment or the terminal. */
export function enterPin2(phone: Phone, command: (pin2: string) => string): Promise<void> {
  return enterCode(phone, { kind: 'PIN2', code: phone.secrets.stored('PIN2'), command });
}

/**
 * Sends a code once. A stored code that this SIM refused before, or that would be its last attempt, is
 * withheld: then only a code that a person types is sent.
 */
export async function enterCode(phone: Phone, entry: CodeEntry): Promise<void> {
  const { kind } = entry;
  if (entry.code !== null) checkCode(kind, entry.code);
  else if (!askerOf(phone, entry)) throw missing(kind);
  const left = await attemptsLeft(phone, kind);
  const sim = await identify(phone);
  const code = await chooseCode(phone, entry, sim, left);
  const command = await entry.command(code);
  const earlier = recallCode(sim, kind, code);

  // Noted first: a run that is killed before the reply must not try the same code again.
  await noteCode(sim, kind, code, earlier ?? 'unanswered');
  try {
    await phone.send(command, { timeout: CODE_TIMEOUT, once: true });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const { device, code: cause } = error;
    if (cause === 'network-timeout') throw error;
    // A phone that asks for a code has +CPIN, even if it lacks the test form, and no counter says otherwise.
    const isPlainNo = left === null && device === 'ERROR' && command.startsWith('AT+CPIN=');
    const isUnclear = !isPlainNo && (UNTRIED.includes(cause) || AMBIGUOUS.includes(cause));
    if (!isUnclear) await noteCode(sim, kind, code, 'refused');
    const after = left === null ? null : await attemptsLeft(phone, kind);
    const cost = left === null || after === null ? null : left - after;
    if (isUnclear && (cost ?? 0) <= 0) {
      if (!earlier && (cost !== null || UNTRIED.includes(cause))) await forgetCode(sim, kind, code);
      throw error;
    }
    if (isUnclear) await noteCode(sim, kind, code, 'refused');
    const remaining = after === null ? '' : `; ${count(after, 'attempt')} left`;
    const blocked = hasCode(error, 'puk-required', 'puk2-required');
    const message = isSimCode(kind) ? `the SIM refused the ${kind}${remaining}` : `the ${kind} was refused`;
    throw new PalmError(blocked ? cause : 'pin-wrong', message, { device });
  }
  await acceptCode(sim, kind, code);
}

/** For a code that has just been set: that it was wrong once no longer counts against it. */
export async function trustCode(phone: Phone, kind: SecretKind, code: string): Promise<void> {
  await acceptCode(await identify(phone), kind, code);
}

function identify(phone: Phone): Promise<SimIdentity> {
  return phone.remember('sim identity', async () => ({
    iccid: await readIccid(phone),
    imei: await readImei(phone),
  }));
}

async function attemptsLeft(phone: Phone, kind: SecretKind): Promise<number | null> {
  return isSimCode(kind) ? (await readAttempts(phone, [kind]))[kind] : null;
}

function askerOf({ secrets: { ask } }: Phone, entry: CodeEntry): CodeEntry['ask'] {
  const { kind } = entry;
  return entry.ask ?? (ask && isSimCode(kind) ? (left) => ask(kind, left) : null);
}

function missing(kind: SecretKind): PalmError {
  if (!isSimCode(kind)) {
    const hint = 'Set PALM_PASSWORD, give --code-file, or run the command on a terminal.';
    return new PalmError('usage', `the ${kind} is needed`, { hint });
  }
  const hint = kind.startsWith('PUK')
    ? `Set PALM_${kind}, give --code-file, or run the command on a terminal.`
    : null;
  return new PalmError(
    `${kind.toLowerCase() as Lowercase<CodeKind>}-required`,
    `the SIM asks for its ${kind}`,
    { hint },
  );
}

async function chooseCode(
  phone: Phone,
  entry: CodeEntry,
  sim: SimIdentity,
  left: number | null,
): Promise<string> {
  const { kind, code } = entry;
  const ask = askerOf(phone, entry);
  if (kind === 'PIN2' && left === 0) {
    throw new PalmError('puk2-required', 'PIN2 is blocked', {
      hint: 'Get the PUK2 from the operator and run `palm sty puk`.',
    });
  }
  if (code !== null) {
    const danger = dangerOf(sim, kind, left, recallCode(sim, kind, code));
    if (danger === null) return code;
    const message = `the ${kind} was not sent: ${danger}`;
    const hint =
      kind === 'PIN' ? null : `Check the ${kind}, then run the command on a terminal and type it there.`;
    if (!ask) throw new PalmError('pin-withheld', message, { hint });
    phone.warn(message);
  }
  const typed = (await ask?.(left)) ?? '';
  checkCode(kind, typed);
  return typed;
}

/** Why the code must not go out with nobody watching; null when it may. */
function dangerOf(
  sim: SimIdentity,
  kind: SecretKind,
  left: number | null,
  earlier: CodeOutcome | null,
): string | null {
  if (earlier === 'refused') return isSimCode(kind) ? 'the SIM refused it before' : 'it was refused before';
  // A full count shows that the try which went unanswered cost nothing.
  const full = kind.startsWith('PUK') ? 10 : 3;
  if (earlier === 'unanswered' && left !== full) return 'an earlier try of it got no clear answer';
  if ((left ?? full - countSpentAttempts(sim, kind)) > 1) return null;
  return `one more wrong try ${left === null ? 'might' : 'would'} block ${kind === 'PIN' ? 'the SIM' : 'it'}`;
}
