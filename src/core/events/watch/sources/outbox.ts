// Sends queued messages as they fall due.
import fs from 'node:fs';
import { toPalmError } from '../../../error.ts';
import { ringAlarms } from '../../../mail/outbox/alarms.ts';
import { flushDue, type Flushed, type FlushOptions } from '../../../mail/outbox/flush.ts';
import { outboxPath } from '../../../mail/outbox/store.ts';
import type { Source, Turn } from '../source.ts';

/** How soon a message that was queued just now is noticed. */
const LOOK_EVERY = 1000;
/** The queue is read this often even if its folder seems unchanged, and this long after a failure. */
const LONGEST_REST = 30_000;

function folderStamp(): number {
  return fs.statSync(outboxPath('waiting'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export interface OutboxOptions extends Pick<FlushOptions, 'onDamage' | 'onResult'> {
  readonly onAlarm: (alarm: object) => void;
}

export class OutboxSource implements Source {
  readonly kinds = ['outbox'] as const;
  readonly needsSim = false;
  readonly isVital = true;
  private stamp = NaN;
  private dueAt = 0;

  constructor(private readonly options: OutboxOptions) {}

  setUp(turn: Turn): Promise<void> {
    if (turn.isFresh) this.dueAt = 0;
    turn.plan('flush', () => this.look(turn));
    return Promise.resolve();
  }

  private async look(turn: Turn): Promise<void> {
    turn.plan('flush', () => this.look(turn), { after: LOOK_EVERY });
    const stamp = folderStamp();
    if (stamp === this.stamp && Date.now() < this.dueAt) return;
    this.stamp = stamp;
    try {
      const { nextDue } = await this.flush(turn);
      this.dueAt = Math.min(nextDue ?? Infinity, Date.now() + LONGEST_REST);
      if (this.dueAt <= Date.now()) turn.plan('flush', () => this.look(turn));
    } catch (error) {
      // What stopped one message would stop the next.
      [this.stamp, this.dueAt] = [folderStamp(), Date.now() + LONGEST_REST];
      throw toPalmError(error);
    }
  }

  private async flush({ phone, shouldMakeWay }: Turn): Promise<Flushed> {
    const { onDamage, onResult, onAlarm } = this.options;
    await ringAlarms(onDamage, onAlarm);
    let begun = 0;
    // One always goes, or a stream of arrivals would hold the queue up for ever.
    return flushDue(phone, { onDamage, onResult, proceed: () => begun++ === 0 || !shouldMakeWay() });
  }
}
