// The commands that dial or send. Nothing here runs without the user's consent.
import { isRefusal, PalmError, toPalmError } from '../../error.ts';
import type { Answer } from '../../toolkit/answer.ts';
import { bareCommand, type ProactiveCommand } from '../../toolkit/command.ts';
import type { CommandName } from '../../toolkit/names.ts';
import { submissionOf } from '../../toolkit/submission.ts';
import type { Phone } from '../phone.ts';
import type { Toolkit } from './toolkit.ts';

/** Each reads after "this would". */
export const ACTIONS: Partial<Record<CommandName, string>> = {
  'setup-call': 'call',
  'send-sms': 'send a message to',
  'send-ussd': 'send the service code',
  'send-ss': 'send the service code',
  'send-dtmf': 'send the tones',
  'open-channel': 'open a data connection to',
};

export interface Outcome {
  readonly answer: Answer;
  readonly failure?: PalmError;
}

const BUSY_ON_CALL = 0x02;
const BY_HOST: readonly CommandName[] = ['setup-call', 'send-sms', 'send-ussd'];

export function describeAction({ command, number, details }: ProactiveCommand): string {
  const target = number ?? details.host ?? "a destination of the SIM's choice";
  const message = typeof details.message === 'string' ? `: "${details.message}"` : '';
  return `${ACTIONS[command]} ${String(target)}${message}`;
}

/** Many modems send for the SIM without asking, so an item that is marked as leading there needs consent first. */
export function actionBehind({ items, nextActions }: ProactiveCommand, item: number): string | null {
  const next = nextActions[items.findIndex(({ id }) => id === item)];
  // A call is always put to the user.
  return next && next in ACTIONS && next !== 'setup-call' ? describeAction(bareCommand(next)) : null;
}

/** A failure that follows a call or a message must not read as if nothing had happened. */
export function afterAction(command: ProactiveCommand, error: unknown): PalmError {
  const { message, device } = toPalmError(error);
  const hint = 'Running it again would repeat that.';
  return new PalmError('partial', `palm let the SIM ${describeAction(command)}, but then: ${message}`, {
    hint,
    device,
  });
}

export function canCarryOut({ driver }: Toolkit, { command }: ProactiveCommand): boolean {
  return driver.carriesOut ? command in ACTIONS : BY_HOST.includes(command);
}

/** ETSI TS 102 223, 6.11: only some commands may be answered with "user did not accept". */
export function refusalOf({ command }: ProactiveCommand): Answer {
  return { result: command === 'setup-call' || command === 'open-channel' ? 'declined' : 'unable' };
}

function unusable(what: string): Outcome {
  const failure = new PalmError('bad-reply', `the SIM gave ${what} that palm cannot use`);
  return { answer: { result: 'data-not-understood' }, failure };
}

async function call(phone: Phone, { number }: ProactiveCommand): Promise<Outcome> {
  if (number === null || !/^\+?\d+$/.test(number)) return unusable('a number');
  const { tryListCalls } = await import('../calls/list.ts');
  // The consent was for one call, not for holding or ending another.
  if ((await tryListCalls(phone))?.length) {
    const failure = new PalmError('not-allowed', 'the phone is in another call');
    return { answer: { result: 'unable', cause: BUSY_ON_CALL }, failure };
  }
  await (await import('../calls/dial.ts')).dial(phone, number);
  return { answer: { result: 'ok' } };
}

async function sendMessage(phone: Phone, command: ProactiveCommand): Promise<Outcome> {
  const pdu = submissionOf(command);
  if (pdu === null) return unusable('a message');
  const outcome = await (await import('../messages/send.ts')).sendPart(phone, pdu);
  if (outcome.status === 'sent') return { answer: { result: 'ok' } };
  if (outcome.status === 'failed') throw outcome.error;
  throw new PalmError('outcome-unknown', `the SIM's message may have gone out: ${outcome.error.message}`);
}

async function sendUssd(phone: Phone, { number }: ProactiveCommand): Promise<Outcome> {
  if (!number) return unusable('a service code');
  const { UssdDialogue } = await import('../network/ussd.ts');
  const { text } = await (await UssdDialogue.open(phone)).send(number);
  return { answer: { result: 'ok', input: text ?? '' } };
}

/** Does what the SIM asks, once, and gives what to tell it. */
export async function carryOut({ phone, driver }: Toolkit, command: ProactiveCommand): Promise<Outcome> {
  if (driver.carriesOut) return { answer: { result: 'ok' } };
  try {
    if (command.command === 'setup-call') return await call(phone, command);
    return await (command.command === 'send-sms' ? sendMessage : sendUssd)(phone, command);
  } catch (thrown) {
    const failure = toPalmError(thrown);
    // With the link gone or the run cancelled, there is nobody to tell.
    if (phone.signal.aborted || failure.code === 'internal') throw failure;
    return {
      answer: { result: isRefusal(failure) || failure.exit === 1 ? 'network-unable' : 'unable' },
      failure,
    };
  }
}
