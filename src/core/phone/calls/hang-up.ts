// Ending calls, and making sure that they have ended: 3GPP TS 27.007, 6.5, 6.20 and 7.13.
import { isRefusal, PalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { awaitCalls, isRinging, tryListCalls, type Call } from './list.ts';

/** For a command that waits for the network. */
export const CONTROL_TIMEOUT = 30_000;
/** How long a call may stay listed after the phone agreed to end it. */
const RELEASE_WAIT = 2000;

/** Ends the chosen calls, or all, and returns them; null where the phone cannot list its calls. */
export async function hangUp(phone: Phone, chosen?: (call: Call) => boolean): Promise<Call[] | null> {
  const calls = await tryListCalls(phone);
  if (calls === null) {
    if (chosen)
      throw new PalmError('unsupported', 'the phone cannot list its calls, so it can only end them all');
    await hangUpBlindly(phone);
    return null;
  }
  const doomed = calls.filter(chosen ?? (() => true));
  await endCalls(phone, doomed, calls);
  return doomed;
}

export async function hangUpBlindly(phone: Phone): Promise<void> {
  if (!(await phone.attempt('AT+CHUP', { timeout: CONTROL_TIMEOUT }))) await goOnHook(phone);
}

/** Ends some of `all`, by each command in turn that could do it, until they are gone. */
export async function endCalls(phone: Phone, doomed: readonly Call[], all: readonly Call[]): Promise<void> {
  const send = (command: string): Promise<unknown> => phone.send(command, { timeout: CONTROL_TIMEOUT });
  const isDoomed = (call: Call): boolean =>
    doomed.some(({ id, direction }) => id === call.id && direction === call.direction);
  let left = doomed;
  const oneByOne = async (): Promise<void> => {
    for (const call of left) await send(isRinging(call) ? 'AT+CHLD=0' : `AT+CHLD=1${call.id}`);
  };
  // +CHUP and ATH would take the other calls with them.
  const ways = all.every(isDoomed) ? [() => send('AT+CHUP'), () => goOnHook(phone), oneByOne] : [oneByOne];
  let refused: PalmError | null = null;
  for (const way of ways) {
    if (left.length === 0) return;
    const failure = await way().then(
      () => null,
      (error: unknown) => (isRefusal(error) ? error : Promise.reject(error as Error)),
    );
    refused ??= failure;
    await awaitCalls(
      phone,
      failure ? 0 : RELEASE_WAIT,
      (calls) => (left = calls.filter(isDoomed)).length === 0,
    );
  }
  if (left.length === 0) return;
  throw new PalmError('refused', `the phone did not end call ${left.map(({ id }) => id).join(', ')}`, {
    device: refused?.device ?? 'OK',
  });
}

async function goOnHook(phone: Phone): Promise<void> {
  // Under +CVHU=1 a modem answers ATH with OK and keeps the voice call.
  const mode = (await phone.attempt('AT+CVHU?'))?.rows.at(-1)?.int(0);
  const changed = mode === 1 && (await phone.attempt('AT+CVHU=0')) !== null;
  await phone.send('ATH', { timeout: CONTROL_TIMEOUT });
  if (changed) await phone.attempt('AT+CVHU=1');
}
