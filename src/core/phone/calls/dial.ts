// Placing a voice call and following it: V.250, 6.3.1, and 3GPP TS 27.007, 6.2.
import { hasCode, PalmError } from '../../error.ts';
import { formatDuration } from '../../text/duration.ts';
import { Backoff } from '../../timing.ts';
import type { Phone } from '../phone.ts';
import { needRadio } from '../radio.ts';
import { needSim } from '../sim.ts';
import { DIAL_TIMEOUT, dialCommand, sendDial, type DialStyle } from './dial-command.ts';
import { explainFailure } from './failure.ts';
import { endCalls, hangUpBlindly } from './hang-up.ts';
import { tryListCalls, type Call } from './list.ts';
import { onCallNotice, type CallNotice } from './notices.ts';
import { sendTones } from './tones.ts';

export interface DialOptions extends DialStyle {
  /** Returns only once the far end has answered. */
  readonly untilAnswered?: boolean;
  /** Hangs up after this many milliseconds of ringing, or as soon as the far end answers. */
  readonly ringFor?: number;
  /** Needs no SIM, and only a cancel hangs it up. */
  readonly emergency?: boolean;
  /** Sent once the far end has answered. */
  readonly tones?: string;
  /** Hangs up this many milliseconds after the answer and the tones. */
  readonly duration?: number;
}

export interface DialResult {
  readonly number: string;
  readonly id: number | null;
  /** How far the call got. `dialing` is all that a phone which cannot list its calls lets one know. */
  readonly status: 'dialing' | 'ringing' | 'answered';
  /** Whether the call is over. */
  readonly ended: boolean;
}

const POLL_INTERVAL = 500;
/** How long a modem may take to list a call that it has accepted. */
const LISTING_WAIT = 3000;
/** How long after a call has left the list its result code may come. */
const RESULT_WAIT = 200;
/** What a network is allowed for reaching the far end, where the modem does not say that it rings. */
const SET_UP_ALLOWANCE = 5000;
const SET_UP_LIMIT = 30_000;

/** One call that this session placed. */
class PlacedCall {
  id: number | null = null;
  status: DialResult['status'] = 'dialing';
  ended = false;
  /** Whether the phone lists its calls. */
  readonly listed: boolean;
  private endNotice: Extract<CallNotice, { kind: 'ended' }> | null = null;
  private acceptedAt = Infinity;
  private ringingSince: number | null = null;

  constructor(
    private readonly phone: Phone,
    private readonly before: readonly Call[] | null,
  ) {
    this.listed = before !== null;
  }

  hear(notice: CallNotice): void {
    if (notice.kind === 'answered') this.status = 'answered';
    if (notice.kind === 'ended' && !this.endNotice?.cause) this.endNotice = notice;
  }

  accepted(): void {
    this.acceptedAt = performance.now();
  }

  /** Polls until the condition holds or the call ends; false when the time is up first. */
  async follow(limit: number, condition: () => boolean = () => false): Promise<boolean> {
    const patience = new Backoff(limit, this.phone.signal, POLL_INTERVAL);
    do {
      await this.look();
      if (this.ended || condition()) return true;
    } while (await patience.next());
    return false;
  }

  async ring(milliseconds: number): Promise<void> {
    await this.follow(this.listed ? SET_UP_LIMIT : SET_UP_ALLOWANCE, () => this.status !== 'dialing');
    if (this.ended || (this.listed && this.status === 'dialing')) return;
    const rung = this.ringingSince === null ? 0 : performance.now() - this.ringingSince;
    await this.follow(milliseconds - rung, () => this.status === 'answered');
  }

  get isUnaccounted(): boolean {
    return this.id === null && this.endNotice === null;
  }

  async hangUp(evenIfEnded = false): Promise<void> {
    if (this.ended && !evenIfEnded) return;
    const calls = await tryListCalls(this.phone);
    const own = calls && this.find(calls);
    if (own) await endCalls(this.phone, [own], calls);
    // A call that is not listed yet may still be on its way.
    else if (!calls || (this.id === null && calls.length === 0)) await hangUpBlindly(this.phone);
    this.ended = true;
  }

  async failure(): Promise<PalmError> {
    if (!this.endNotice) await this.phone.pause(RESULT_WAIT);
    return explainFailure(this.phone, this.endNotice?.line ?? null, this.endNotice?.cause ?? null);
  }

  private find(calls: readonly Call[]): Call | undefined {
    // An emergency call ends the others, and may take the id of one.
    const isNew = (call: Call): boolean =>
      !this.before?.some(({ id, number }) => id === call.id && number === call.number);
    return calls.find(
      (call) => call.direction === 'outgoing' && (this.id === null ? isNew(call) : call.id === this.id),
    );
  }

  private async look(): Promise<void> {
    const calls = this.listed ? await tryListCalls(this.phone) : null;
    const own = calls && this.find(calls);
    if (own) {
      this.id = own.id;
      if (own.state === 'active' || own.state === 'held') this.status = 'answered';
      if (own.state === 'alerting')
        [this.status, this.ringingSince] = ['ringing', this.ringingSince ?? performance.now()];
      this.phone.progress({
        stage: { dialing: 'Dialling', ringing: 'Ringing', answered: 'Connected' }[this.status],
      });
    } else {
      const overdue = this.id !== null || performance.now() - this.acceptedAt > LISTING_WAIT;
      this.ended = this.endNotice !== null || (calls !== null && overdue);
    }
  }
}

/** Dials once. A call that fails, runs out of time or is cancelled is hung up; other calls are left alone. */
export async function dial(phone: Phone, number: string, options: DialOptions = {}): Promise<DialResult> {
  const command = `${dialCommand(number, options)};`;
  await needRadio(phone);
  if (options.emergency) {
    try {
      return await dialOnce(phone, number, command, options);
    } catch (error) {
      // The phone does not take it for an emergency number, and has placed no call.
      if (!hasCode(error, 'pin-required', 'sim-busy')) throw error;
    }
  }
  await needSim(phone);
  return dialOnce(phone, number, command, options);
}

async function dialOnce(
  phone: Phone,
  number: string,
  command: string,
  options: DialOptions,
): Promise<DialResult> {
  const call = new PlacedCall(phone, await tryListCalls(phone));
  const stopListening = onCallNotice(phone, (notice) => call.hear(notice));
  const keep = phone.onClose('the line', () => call.hangUp());
  try {
    await place(phone, call, command, options);
    keep();
    return { number, id: call.id, status: call.status, ended: call.ended };
  } catch (error) {
    // After a cancel nothing can be sent until the session closes, which then hangs up.
    if (phone.signal.aborted) throw error;
    if (options.emergency) keep();
    else await call.hangUp().then(keep, () => undefined);
    throw error;
  } finally {
    stopListening();
  }
}

async function place(phone: Phone, call: PlacedCall, command: string, options: DialOptions): Promise<void> {
  const { ringFor, tones, duration } = options;
  const untilAnswered = options.untilAnswered || (tones ?? duration) !== undefined;
  phone.progress({ stage: 'Dialling' });
  try {
    // Some modems answer a dial only when the far end does, so its time has to hold the ringing too.
    const patience = ringFor === undefined ? undefined : ringFor + SET_UP_ALLOWANCE;
    if (!(await sendDial(phone, command, { patience }))) return await call.hangUp();
  } catch (error) {
    call.ended = error instanceof PalmError && error.device !== null;
    throw error;
  }
  call.accepted();
  const limit = phone.options.timeout ?? DIAL_TIMEOUT;
  if (ringFor !== undefined) await call.ring(ringFor);
  else if (!untilAnswered) await call.follow(limit, () => call.id !== null || !call.listed);
  else if (!(await call.follow(limit, () => call.status === 'answered'))) {
    const hint = options.emergency ? 'The call goes on; `palm emc hangup` ends it.' : null;
    if (!call.listed)
      throw new PalmError('unsupported', 'the phone does not say when a call is answered', { hint });
    throw new PalmError('no-answer', `nobody answered within ${formatDuration(limit)}`, { hint });
  }
  if (call.ended && call.status !== 'answered') {
    const failure = await call.failure();
    // Neither listed nor said to have ended, it may be running unseen.
    if (call.isUnaccounted && !options.emergency) await call.hangUp(true);
    // A gate or a relay that is rung to switch it declines the call.
    const hasRung = call.status === 'ringing' && hasCode(failure, 'line-busy', 'no-answer', 'no-carrier');
    if (ringFor === undefined || !hasRung) throw failure;
  }
  if (tones !== undefined) await sendTones(phone, tones);
  if (duration !== undefined) await call.follow(duration);
  else if (ringFor === undefined) return;
  await call.hangUp();
  if (call.listed && call.status === 'dialing') {
    throw new PalmError('outcome-unknown', 'the phone never said that the far end rang', {
      hint: 'Check the signal; the call was hung up.',
    });
  }
}
