// Entering a code without ever blocking the SIM behind the user's back.
import { hasCode, isRefusal, PalmError } from '../error.ts';
import { forgetCode, noteCode, recallCode, type SimIdentity } from '../store/refused-codes.ts';
import { count } from '../text/words.ts';
import { readIccid, readImei } from './identity.ts';
import type { Phone } from './phone.ts';
import { readAttempts } from './pin-attempts.ts';
import type { CodeKind } from './sim.ts';

export const CODE_TIMEOUT = 30_000;

export interface CodeEntry {
  readonly kind: CodeKind;
  /** Null to ask the person at the terminal. */
  readonly code: string | null;
  /** Whether a person has just typed or confirmed the code, which lifts the guards. */
  readonly attended?: boolean;
  /** The command that carries the code. */
  command(code: string): string;
}

export function checkCode(kind: CodeKind, code: string): void {
  const isPuk = kind.startsWith('PUK');
  if (!(isPuk ? /^\d{8}$/ : /^\d{4,8}$/).test(code)) {
    throw new PalmError('bad-input', `a ${kind} has ${isPuk ? '8' : '4 to 8'} digits; this one was not sent`);
  }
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

/** Sends a code once. Unattended, a code that this SIM refused before, or its last attempt, is withheld. */
export async function enterCode(phone: Phone, entry: CodeEntry): Promise<void> {
  const { kind } = entry;
  const { ask } = phone.secrets;
  const required = `${kind.toLowerCase() as Lowercase<CodeKind>}-required` as const;
  if (entry.code !== null) checkCode(kind, entry.code);
  else if (!ask) throw new PalmError(required, `the SIM asks for its ${kind}`);
  const left = (await readAttempts(phone))[kind];
  const code = entry.code ?? (await ask?.(kind, left)) ?? '';
  checkCode(kind, code);
  const sim: SimIdentity = { iccid: await readIccid(phone), imei: await readImei(phone) };
  const earlier = recallCode(sim, kind, code);
  if (entry.code !== null && !entry.attended) withholdIfUnsafe(kind, left, earlier);

  // Noted first: a run that is killed before the reply must not try the same code again.
  await noteCode(sim, kind, code, earlier ?? 'unanswered');
  try {
    await phone.send(entry.command(code), { timeout: CODE_TIMEOUT, once: true });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    if (hasCode(error, 'sim-busy', 'sim-missing', 'unsupported', 'not-allowed')) {
      if (!earlier) await forgetCode(sim, kind, code);
      throw error;
    }
    await noteCode(sim, kind, code, 'refused');
    const remaining = left === null ? '' : `; ${count(Math.max(left - 1, 0), 'attempt')} left`;
    const { device, code: cause } = error as PalmError;
    const blocked = cause === 'puk-required' || cause === 'puk2-required';
    throw new PalmError(blocked ? cause : 'pin-wrong', `the SIM refused the ${kind}${remaining}`, { device });
  }
  await forgetCode(sim, kind, code);
}

function withholdIfUnsafe(
  kind: CodeKind,
  left: number | null,
  earlier: 'refused' | 'unanswered' | null,
): void {
  const hint =
    kind === 'PIN' ? null : `Check the ${kind}, then run the command on a terminal and type it there.`;
  const withhold = (reason: string): PalmError =>
    new PalmError('pin-withheld', `the ${kind} was not sent: ${reason}`, { hint });
  if (earlier === 'refused') throw withhold('the SIM refused it before');
  // A full count shows that the try which went unanswered cost nothing.
  const full = kind.startsWith('PUK') ? 10 : 3;
  if (earlier === 'unanswered' && left !== full) throw withhold('an earlier try of it got no answer');
  if (left !== null && left <= 1) throw withhold('one more wrong try would block the SIM');
}
