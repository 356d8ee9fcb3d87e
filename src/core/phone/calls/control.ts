// Answering, holding and joining calls: V.250, 6.3.5, and 3GPP TS 27.007, 7.13.
// One +CHLD value does different things in different states, so each action checks the state first.
import { PalmError } from '../../error.ts';
import { formatDuration } from '../../text/duration.ts';
import type { Phone } from '../phone.ts';
import { needRadio } from '../radio.ts';
import { needSim } from '../sim.ts';
import { sendDial } from './dial-command.ts';
import { CONTROL_TIMEOUT, endCalls, hangUpBlindly } from './hang-up.ts';
import { awaitCalls, isRinging, listRealCalls, tryListCalls, type Call, type CallState } from './list.ts';
import { enableCallNotices, onIncomingCall, type IncomingCall } from './notices.ts';

/** How long the list may lag behind a command that the phone accepted. */
const SETTLE_LIMIT = 5000;
/** A phone that cannot list its calls is listened to for one round of rings at least. */
const ONE_RING = 6000;
const LISTEN_INTERVAL = 50;

/** A ringing call, on a phone that cannot list it, has no id. */
export type RingingCall = Omit<Call, 'id'> & { readonly id: number | null };

/** The call that is ringing, or that begins to within the time. */
export async function findRinging(phone: Phone, listen = 0): Promise<RingingCall> {
  // With the radio off or the SIM locked, no call would ever come.
  if (listen > 0) await needRadio(phone);
  await needSim(phone);
  if (listen > 0) phone.progress({ stage: 'Waiting for a call' });
  const listed = (await tryListCalls(phone)) !== null;
  const call = listed
    ? await awaitCalls(phone, listen, (calls) => calls.find(isRinging))
    : await hearRinging(phone, Math.max(listen, ONE_RING));
  if (call) return call;
  throw new PalmError(
    'not-found',
    listen > 0 ? `no call came within ${formatDuration(listen)}` : 'no call is ringing',
  );
}

/** A call that is running goes on hold. */
export async function answer(phone: Phone, call: RingingCall): Promise<RingingCall> {
  if (call.mode === 'data' || call.mode === 'fax') {
    throw new PalmError('not-allowed', `a ${call.mode} call is ringing, not a voice call`, {
      hint: '`palm dtc answer` takes a data call, and `palm spc reject` turns any call away.',
    });
  }
  if (call.state === 'waiting') await phone.send('AT+CHLD=2', { timeout: CONTROL_TIMEOUT, once: true });
  else await sendDial(phone, 'ATA', {});
  if (call.id === null) return { ...call, state: 'active' };
  const isAnswered = ({ id, state }: Call): boolean => id === call.id && state === 'active';
  const answered = await awaitCalls(phone, SETTLE_LIMIT, (calls) => calls.find(isAnswered));
  if (answered) return answered;
  throw new PalmError('no-carrier', 'the call ended before it was answered');
}

export async function reject(phone: Phone, { id }: RingingCall): Promise<void> {
  if (id === null) return hangUpBlindly(phone);
  const calls = await listRealCalls(phone);
  await endCalls(
    phone,
    calls.filter((call) => call.id === id && isRinging(call)),
    calls,
  );
}

export async function hold(phone: Phone): Promise<Call[]> {
  const { calls, active, held } = await sortCalls(phone);
  if (active.length === 0 && held.length > 0) return calls;
  if (active.length === 0) throw new PalmError('not-found', 'there is no call to put on hold');
  if (held.length > 0)
    throw inTheWay('another call is on hold already', '`palm spc swap` changes between the two.');
  return exchange(phone, calls);
}

/** With an id, that call becomes the active one even if another has to go on hold for it. */
export async function resume(phone: Phone, id?: number): Promise<Call[]> {
  const { calls, active, held } = await sortCalls(phone);
  const isMeant = (call: Call): boolean => id === undefined || call.id === id;
  if (!held.some(isMeant)) {
    if (active.some(isMeant)) return calls;
    throw new PalmError('not-found', id === undefined ? 'no call is on hold' : `call ${id} is not on hold`);
  }
  if (id === undefined && active.length > 0)
    throw inTheWay('another call is active', '`palm spc swap` changes between the two.');
  return exchange(phone, calls);
}

export async function swap(phone: Phone): Promise<Call[]> {
  return exchange(phone, await oneOfEach(phone, 'swap'));
}

export async function conference(phone: Phone): Promise<Call[]> {
  const calls = await oneOfEach(phone, 'join');
  return control(phone, '3', calls, ({ state }) => (state === 'held' ? 'active' : state));
}

/** Talks to one party of a conference, with the rest on hold. */
export async function talkPrivately(phone: Phone, id: number): Promise<Call[]> {
  const { calls, active } = await sortCalls(phone);
  if (active.length < 2 || !active.some((call) => call.id === id)) {
    throw new PalmError('not-found', `call ${id} is not part of an active conference`);
  }
  return control(phone, `2${id}`, calls, (call) =>
    call.state === 'active' && call.id !== id ? 'held' : call.state,
  );
}

async function hearRinging(phone: Phone, limit: number): Promise<RingingCall | null> {
  const heard: IncomingCall[] = [];
  await enableCallNotices(phone);
  const stop = onIncomingCall(phone, (call) => heard.push(call));
  try {
    for (const end = performance.now() + limit; heard.length === 0 && performance.now() < end;) {
      await phone.pause(LISTEN_INTERVAL);
    }
  } finally {
    stop();
  }
  const [call] = heard;
  if (!call) return null;
  const { mode, number, waiting } = call;
  return {
    id: null,
    direction: 'incoming',
    state: waiting ? 'waiting' : 'incoming',
    mode,
    conference: false,
    number,
    name: null,
  };
}

async function sortCalls(phone: Phone): Promise<Record<'calls' | 'active' | 'held', Call[]>> {
  const calls = await listRealCalls(phone);
  const inState = (wanted: CallState): Call[] => calls.filter(({ state }) => state === wanted);
  return { calls, active: inState('active'), held: inState('held') };
}

async function oneOfEach(phone: Phone, action: string): Promise<Call[]> {
  const { calls, active, held } = await sortCalls(phone);
  if (active.length > 0 && held.length > 0) return calls;
  throw new PalmError('not-found', `there must be an active call and one on hold to ${action}`);
}

function exchange(phone: Phone, calls: readonly Call[]): Promise<Call[]> {
  if (calls.some(isRinging))
    throw inTheWay('a call is waiting, which this would answer', 'Answer or reject it first.');
  return control(phone, '2', calls, ({ state }) =>
    state === 'active' ? 'held' : state === 'held' ? 'active' : state,
  );
}

/** Sends +CHLD once, and waits until each call that it should move has its new state. */
async function control(
  phone: Phone,
  code: string,
  before: readonly Call[],
  expected: (call: Call) => CallState,
): Promise<Call[]> {
  await phone.send(`AT+CHLD=${code}`, { timeout: CONTROL_TIMEOUT, once: true });
  const moved = before.filter((call) => expected(call) !== call.state);
  const hasMoved = (calls: Call[]): boolean =>
    moved.every((call) => calls.find(({ id }) => id === call.id)?.state === expected(call));
  const after = await awaitCalls(phone, SETTLE_LIMIT, (calls) => hasMoved(calls) && calls);
  if (after) return after;
  throw new PalmError('verify-failed', 'the phone said OK, but the calls did not change as asked', {
    hint: '`palm spc list` shows how they stand.',
  });
}

function inTheWay(message: string, hint: string): PalmError {
  return new PalmError('not-allowed', message, { hint });
}
