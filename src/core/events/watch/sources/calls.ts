// One event for each change of a call. The list of calls rules; the announcements fill in where it says nothing.
import { tryListCalls } from '../../../phone/calls/list.ts';
import {
  enableCallNotices,
  onCallNotice,
  onIncomingCall,
  RING_GAP,
  type IncomingCall,
} from '../../../phone/calls/notices.ts';
import type { CallChange } from '../event.ts';
import type { Source, Turn } from '../source.ts';

const POLL_DURING_CALL = 500;
/** Longer than `onIncomingCall` waits for the caller's number. */
const AFTER_NOTICE = 250;

const rings = ({ state }: CallChange): boolean => state === 'incoming' || state === 'waiting';
const sameNumber = (a: string | null, b: string | null): boolean =>
  a === null || b === null || a.slice(-7) === b.slice(-7);

function isSameCall(before: CallChange, now: CallChange): boolean {
  // Phones give an ended call's id to the next one.
  if (before.direction !== now.direction || (rings(now) && !rings(before))) return false;
  return (before.id === null || before.id === now.id) && sameNumber(before.number, now.number);
}

function announced({ number, withheld, mode, waiting }: IncomingCall): CallChange {
  const state = waiting ? 'waiting' : 'incoming';
  const unlisted = { id: null, conference: false, name: null, missed: false };
  return { state, number, direction: 'incoming', mode, withheld, ...unlisted };
}

export class CallSource implements Source {
  readonly kinds = ['call'] as const;
  readonly needsSim = true;
  private known: CallChange[] = [];
  /** Announced since the last look. */
  private arrivals: CallChange[] = [];
  /** What was last announced, which is all that is known of a call that is not listed. */
  private lastNotice = { kind: 'ended', at: 0 };

  listen(turn: Turn): void {
    onIncomingCall(turn.phone, (call) => {
      this.arrivals.push(announced(call));
      this.planLook(turn, 0);
    });
    onCallNotice(turn.phone, ({ kind }) => {
      this.lastNotice = { kind, at: performance.now() };
      this.planLook(turn, kind === 'ended' || kind === 'answered' ? 0 : AFTER_NOTICE);
    });
  }

  setUp({ phone }: Turn): Promise<void> {
    return enableCallNotices(phone);
  }

  async poll(turn: Turn): Promise<void> {
    const calls = await tryListCalls(turn.phone);
    // A listing that fails says nothing of the calls that it showed before.
    const listed =
      calls?.map(({ state, number, ...call }) => ({
        state,
        number,
        ...call,
        withheld: false,
        missed: false,
      })) ?? this.known.filter(({ id }) => id !== null && this.lastNotice.kind !== 'ended');
    const arrivals = this.arrivals.splice(0);
    const isIn = (these: readonly CallChange[], call: CallChange): boolean =>
      these.some((each) => isSameCall(call, each));
    const now = [
      ...listed.map((call) => this.withCaller(call, arrivals)),
      ...this.known.flatMap((call) => (call.id === null && !isIn(listed, call) ? this.unlisted(call) : [])),
      ...arrivals.filter((call) => !isIn(listed, call) && !isIn(this.known.filter(rings), call)),
    ];
    this.tellChanges(turn, now);
    if (now.length > 0) this.planLook(turn, POLL_DURING_CALL, false);
  }

  private planLook(turn: Turn, after: number, urgent = true): void {
    turn.plan('look', () => this.poll(turn), { after, urgent });
  }

  /** Some phones name the caller only in the announcement. */
  private withCaller(call: CallChange, arrivals: readonly CallChange[]): CallChange {
    const earlier = [...arrivals, ...this.known].find((each) => isSameCall(each, call));
    return { ...call, number: call.number ?? earlier?.number ?? null, withheld: earlier?.withheld ?? false };
  }

  private unlisted(call: CallChange): CallChange[] {
    const { kind, at } = this.lastNotice;
    if (kind === 'answered') return [{ ...call, state: 'active' }];
    return kind === 'ended' || (rings(call) && performance.now() - at > RING_GAP) ? [] : [call];
  }

  private tellChanges({ tell }: Turn, now: CallChange[]): void {
    for (const call of this.known.filter((before) => !now.some((each) => isSameCall(before, each))))
      tell({ event: 'call', ...call, state: 'ended', missed: rings(call) });
    for (const call of now) {
      const before = this.known.find((each) => isSameCall(each, call));
      if (before?.state !== call.state) tell({ event: 'call', ...call });
    }
    this.known = now;
  }
}
