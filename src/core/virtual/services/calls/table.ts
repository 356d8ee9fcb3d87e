// The calls that the virtual phone has, and those that it had.
import { defineSection, type Modem } from '../../service.ts';
import { logCall } from '../phonebook/memory.ts';

/** In the order of their numbers in +CLCC (3GPP TS 27.007, 7.18). */
export const STATES = ['active', 'held', 'dialing', 'alerting', 'incoming', 'waiting'] as const;
export const MODES = ['voice', 'data', 'fax'] as const;
/** The <class> of each mode (7.4). */
export const CLASSES = { voice: 1, data: 2, fax: 4 };

export interface VirtualCall {
  /** The lowest that was free, as +CHLD counts them. */
  readonly id: number;
  /** Never used again, so that a late event cannot strike a later call. */
  readonly serial: number;
  readonly direction: 'outgoing' | 'incoming';
  readonly mode: (typeof MODES)[number];
  /** Empty when the caller withholds it. */
  readonly number: string;
  state: (typeof STATES)[number];
  conference: boolean;
  /** Unix time in milliseconds. */
  answeredAt: number | null;
  /** The tones that the far end has heard. */
  tones: string;
}

export interface EndedCall extends Pick<VirtualCall, 'direction' | 'mode' | 'number' | 'tones'> {
  /** Null for a call that was not answered. */
  readonly seconds: number | null;
  readonly cause: number;
}

/** 3GPP TS 24.008, table 10.5.123. */
export const CAUSE = { unassigned: 1, barred: 8, normal: 16, busy: 17, noAnswer: 19 } as const;

const MOST_CALLS = 7;
const MOST_ENDED = 50;

export const CALLS = defineSection('calls', () => ({
  current: [] as VirtualCall[],
  /** The oldest first. */
  ended: [] as EndedCall[],
  lastSerial: 0,
  /** The classes of call that may wait during another. */
  waitingClasses: 7,
}));

export function callsIn(modem: Modem, ...states: VirtualCall['state'][]): VirtualCall[] {
  return modem.state(CALLS).current.filter(({ state }) => states.length === 0 || states.includes(state));
}

export function callWithSerial(modem: Modem, serial: number): VirtualCall | undefined {
  return callsIn(modem).find((call) => call.serial === serial);
}

/** Null when the phone has as many calls as it can. */
export function addCall(
  modem: Modem,
  facts: Pick<VirtualCall, 'direction' | 'mode' | 'number' | 'state'>,
): VirtualCall | null {
  const calls = modem.state(CALLS);
  if (calls.current.length >= MOST_CALLS) return null;
  let id = 1;
  while (calls.current.some((call) => call.id === id)) id++;
  const call = { id, serial: ++calls.lastSerial, ...facts, conference: false, answeredAt: null, tones: '' };
  calls.current = [...calls.current, call].sort((a, b) => a.id - b.id);
  return call;
}

export function activate(call: VirtualCall): void {
  call.state = 'active';
  call.answeredAt ??= Date.now();
}

export function endCall(modem: Modem, call: VirtualCall, cause: number = CAUSE.normal): void {
  const calls = modem.state(CALLS);
  const { direction, mode, number, tones, answeredAt } = call;
  const seconds = answeredAt === null ? null : Math.round((Date.now() - answeredAt) / 1000);
  calls.current = calls.current.filter(({ serial }) => serial !== call.serial);
  calls.ended = [...calls.ended, { direction, mode, number, tones, seconds, cause }].slice(-MOST_ENDED);
  logCall(modem, direction === 'outgoing' ? 'DC' : seconds === null ? 'MC' : 'RC', number);
  const [lone, second] = calls.current.filter(({ conference }) => conference);
  if (lone && !second) lone.conference = false;
  if (calls.current.length === 1 && calls.current[0]?.state === 'waiting')
    calls.current[0].state = 'incoming';
  announceProgress(modem, call, 'ended', cause);
}

export function announceToAll(modem: Modem, ...lines: string[]): void {
  for (const line of modem.lines) line.announce(...lines);
}

/** What some vendors' modems say beside the standard's result codes. */
export function announceProgress(
  modem: Modem,
  { id }: VirtualCall,
  step: 'placed' | 'answered' | 'ended',
  cause = 0,
): void {
  const codes: Record<string, Partial<Record<typeof step, string>>> = {
    huawei: { placed: `^ORIG:${id},0`, answered: `^CONN:${id},0`, ended: `^CEND:${id},0,104,${cause}` },
    zte: { answered: 'CONNECT', ended: `HANGUP: ${id}` },
    simcom: { answered: 'VOICE CALL: BEGIN', ended: 'VOICE CALL: END: 000001' },
  };
  const vendor = modem.quirk('call-codes');
  const code = vendor === null ? undefined : codes[vendor || 'huawei']?.[step];
  if (code) announceToAll(modem, code);
}
