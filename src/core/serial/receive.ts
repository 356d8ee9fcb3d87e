// Receives until a count, a pattern or a time, as SrmReceive does. It keeps nothing but a short tail.
import { PalmError, toPalmError } from '../error.ts';
import { formatDuration } from '../text/duration.ts';
import type { Port } from './port.ts';

export interface Ending {
  readonly count?: number;
  /** Matched against the bytes, one to a character. */
  readonly pattern?: Buffer | RegExp;
  /** In milliseconds, as are the next two. */
  readonly duration?: number;
  readonly idle?: number;
  /** How long the pattern may take to come; with only a count, each byte. */
  readonly timeout?: number;
}

export type EndedBy = 'count' | 'pattern' | 'time' | 'idle';

/** How far back a regular expression can see. */
const PATTERN_WINDOW = 4096;

export class Receiver {
  received = 0;
  /** Aborted once the reception is over, with the error if it failed. */
  readonly over: AbortSignal;
  private readonly end = new AbortController();
  private tail = '';
  private readonly timers: NodeJS.Timeout[] = [];
  /** The timers that each byte restarts. */
  private readonly silences: NodeJS.Timeout[] = [];

  constructor(
    private readonly ending: Ending,
    private readonly sink: (bytes: Buffer) => void,
  ) {
    this.over = this.end.signal;
  }

  /** One reception may listen to several ports in turn, as a background owner does. */
  listenTo(port: Port, onLost?: (error: PalmError) => void): void {
    port.listen({
      data: (chunk) => this.take(chunk),
      lost: (error) => {
        this.stop(error.within(`after ${this.received} bytes`));
        onLost?.(error);
      },
    });
  }

  /** Starts the clocks, and resolves when the reception is over. Time that ends short of a goal is an error. */
  async run(signal: AbortSignal): Promise<EndedBy> {
    const { count, pattern, duration, idle, timeout } = this.ending;
    const hasGoal = count !== undefined || pattern !== undefined;
    const after = (limit: number | undefined, cause: EndedBy, timers: NodeJS.Timeout[]): void => {
      if (limit === undefined || this.over.aborted) return;
      timers.push(setTimeout(() => this.stop(hasGoal ? this.missed(limit) : cause), limit));
    };
    after(duration, 'time', this.timers);
    after(idle, 'idle', this.silences);
    after(timeout, 'time', pattern === undefined ? this.silences : this.timers);
    const cancel = (): void => this.stop(toPalmError(signal.reason));
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel);
    if (!this.over.aborted) await new Promise((resolve) => this.over.addEventListener('abort', resolve));
    signal.removeEventListener('abort', cancel);
    if (this.over.reason instanceof PalmError) throw this.over.reason;
    return this.over.reason as EndedBy;
  }

  private take(chunk: Buffer): void {
    if (this.over.aborted) return;
    const counted = chunk.subarray(0, (this.ending.count ?? Infinity) - this.received);
    const matched = this.findPattern(counted);
    const kept = counted.subarray(0, matched ?? counted.length);
    this.received += kept.length;
    try {
      this.sink(kept);
    } catch (error) {
      return this.stop(toPalmError(error));
    }
    for (const timer of this.silences) timer.refresh();
    if (matched !== null) this.stop('pattern');
    else if (this.received === this.ending.count) this.stop('count');
  }

  /** How much of the chunk it takes to complete the pattern. */
  private findPattern(chunk: Buffer): number | null {
    const { pattern } = this.ending;
    if (pattern === undefined) return null;
    const seen = this.tail.length;
    const text = this.tail + chunk.toString('latin1');
    if (pattern instanceof RegExp) {
      this.tail = text.slice(-PATTERN_WINDOW);
      const match = pattern.exec(text);
      return match && Math.max(0, match.index + match[0].length - seen);
    }
    this.tail = text.slice(-pattern.length);
    const index = text.indexOf(pattern.toString('latin1'));
    return index < 0 ? null : index + pattern.length - seen;
  }

  private missed(limit: number): PalmError {
    const { count, pattern } = this.ending;
    const what = pattern
      ? `the pattern was not among ${this.received} bytes`
      : `${this.received} of ${count} bytes came`;
    return new PalmError('timeout', `${what} when ${formatDuration(limit)} had passed`, {
      hint: 'Check the line settings, or allow more time.',
      palm: 'serErrTimeOut',
    });
  }

  private stop(outcome: EndedBy | PalmError): void {
    for (const timer of [...this.timers.splice(0), ...this.silences.splice(0)]) clearTimeout(timer);
    this.end.abort(outcome);
  }
}
