// Sends queued messages as they fall due.
import fs from 'node:fs';
import { toPalmError } from '../../../error.ts';
import { flushDue, type FlushOptions } from '../../../mail/outbox/flush.ts';
import { outboxPath } from '../../../mail/outbox/store.ts';
import type { Source, Turn } from '../source.ts';

/** How soon a message that was queued just now is noticed. */
const LOOK_EVERY = 1000;
/** The queue is read this often even if its folder seems unchanged, and this long after a failure. */
const LONGEST_REST = 30_000;

function folderStamp(): number {
  return fs.statSync(outboxPath('waiting'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export class OutboxSource implements Source {
  readonly kinds = ['outbox'] as const;
  readonly needsSim = false;
  readonly isVital = true;
  private stamp = NaN;
  private dueAt = 0;

  constructor(private readonly options: Pick<FlushOptions, 'onDamage' | 'onResult' | 'proceed'>) {}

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

  private flush({ phone, shouldMakeWay }: Turn): ReturnType<typeof flushDue> {
    let isFirst = true;
    const proceed: FlushOptions['proceed'] = async (next) => {
      // One always goes, or a stream of arrivals would hold the queue up for ever.
      if (!isFirst && shouldMakeWay()) return false;
      isFirst = false;
      return (await this.options.proceed?.(next)) ?? true;
    };
    return flushDue(phone, { ...this.options, proceed });
  }
}
