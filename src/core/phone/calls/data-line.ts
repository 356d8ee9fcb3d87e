// A connected data call as a pipe, and the escape that leaves it (V.250, 6.3.7).
import { PalmError, toPalmError } from '../../error.ts';
import type { Port } from '../../serial/port.ts';
import { formatDuration } from '../../text/duration.ts';
import { delay } from '../../timing.ts';
import type { Phone } from '../phone.ts';
import { DataInflow } from './data-inflow.ts';

/** Three of the character, with silence for `guard` milliseconds before and after, return a modem to commands. */
export interface Escape {
  readonly character: number;
  readonly guard: number;
}

export interface PipeOptions {
  readonly input: AsyncIterable<Uint8Array>;
  readonly output: (bytes: Buffer) => void;
  /** Once the input has ended, the silence after which the call is ended. */
  readonly linger: number;
  /** The longest that the call may last. */
  readonly limit?: number;
}

export interface PipeResult {
  readonly endedBy: 'input' | 'far-end' | 'limit';
  readonly sent: number;
  readonly received: number;
  /** Whether input was left that had been read but not sent. */
  readonly complete: boolean;
}

const ESCAPE_TRIES = 3;
/** What a modem may take for its OK, beyond the guard time. */
const ESCAPE_WAIT = 1500;
/** How long flow control may hold a write up. */
const STALL_LIMIT = 60_000;
/** The milliseconds of line time that one write fills. What is in flight when a call drops reaches the modem as commands. */
const SLICE_TIME = 50;
const UNPACED_SLICE = 256;

export function isConnect(final: string): boolean {
  return final.startsWith('CONNECT');
}

export class DataLine {
  private stream: Port | null = null;
  private unsent: Uint8Array = Buffer.alloc(0);
  private inputEnded = false;
  private reading = false;
  private failure: PalmError | null = null;
  private sent = 0;
  private lastByte: number | undefined;
  /** When the line will have carried all that was written. */
  private drainedAt = performance.now();
  private wake = (): void => undefined;

  constructor(
    private readonly phone: Phone,
    private readonly escape: Escape,
    private readonly rate: number | null,
    private readonly hangUp: () => Promise<void>,
  ) {}

  /** Runs the call to its end. Whatever happens, the line is left in command mode. */
  async pipe(options: PipeOptions): Promise<PipeResult> {
    const inflow = new DataInflow((bytes) => {
      try {
        options.output(bytes);
      } catch (error) {
        this.failure ??= toPalmError(error);
      }
    });
    const onAbort = (): void => this.wake();
    this.phone.signal.addEventListener('abort', onAbort);
    this.open(inflow);
    let endedBy: PipeResult['endedBy'];
    try {
      endedBy = await this.run(inflow, options);
    } catch (error) {
      await this.leave(inflow).catch(() => undefined);
      throw error;
    } finally {
      this.phone.signal.removeEventListener('abort', onAbort);
    }
    await this.leave(inflow);
    await this.hangUp();
    if (this.failure) throw this.failure;
    return { endedBy, sent: this.sent, received: inflow.received, complete: this.unsent.length === 0 };
  }

  /** A little more than the modem's own, whose clock is not ours. */
  private get guard(): number {
    return this.escape.guard * 1.2 + 50;
  }

  private open(inflow: DataInflow): void {
    this.stream = this.phone.channel.openStream();
    const data = (chunk: Buffer): void => {
      inflow.push(chunk);
      this.wake();
    };
    this.stream.listen({ data, lost: () => this.wake() });
  }

  private async run(
    inflow: DataInflow,
    { input, linger, limit = Infinity }: PipeOptions,
  ): Promise<PipeResult['endedBy']> {
    const chunks = input[Symbol.asyncIterator]();
    const deadline = performance.now() + limit;
    for (;;) {
      this.phone.signal.throwIfAborted();
      if (this.failure) throw this.failure;
      this.read(chunks);
      const now = performance.now();
      if (now >= deadline) return 'limit';
      let due = Infinity;
      if (inflow.suspect) {
        due = Math.max(this.drainedAt, inflow.lastArrival) + this.guard;
        if (now >= due && (await this.hasDropped(inflow))) return 'far-end';
      } else if (this.unsent.length > 0) {
        due =
          this.drainedAt +
          (this.wouldEscape() && this.lastByte === this.escape.character ? this.guard : -SLICE_TIME);
        if (now >= due) await this.sendSlice();
      } else if (this.inputEnded) {
        due = Math.max(this.drainedAt, inflow.lastArrival) + linger;
        if (now >= due) return 'input';
      }
      if (now < due) await this.sleep(Math.min(due, deadline) - now);
    }
  }

  /** Keeps one read of the input going while there is nothing to send. */
  private read(chunks: AsyncIterator<Uint8Array>): void {
    if (this.reading || this.inputEnded || this.unsent.length > 0) return;
    this.reading = true;
    void chunks
      .next()
      .then(
        (next) => (next.done ? (this.inputEnded = true) : (this.unsent = next.value)),
        (error: unknown) =>
          (this.failure = new PalmError(
            'read-failed',
            `cannot read the input: ${toPalmError(error).message}`,
          )),
      )
      .finally(() => {
        this.reading = false;
        this.wake();
      });
  }

  /** Such data go a byte at a time, too far apart to count as the escape. */
  private wouldEscape(): boolean {
    return this.unsent.length <= 3 && this.unsent.every((byte) => byte === this.escape.character);
  }

  private async sendSlice(): Promise<void> {
    const paced =
      this.rate === null ? UNPACED_SLICE : Math.max(4, Math.round((this.rate * SLICE_TIME) / 10_000));
    const slice = this.unsent.subarray(0, this.wouldEscape() ? 1 : paced);
    await this.write(slice, this.phone.signal, this.phone.options.timeout ?? STALL_LIMIT);
    this.unsent = this.unsent.subarray(slice.length);
    this.sent += slice.length;
    this.lastByte = slice.at(-1);
    // Lets what has arrived meanwhile be seen, a NO CARRIER above all.
    await new Promise(setImmediate);
  }

  /** Paced to the call's rate, ten bits a byte: without flow control a modem drops what it cannot send. */
  private async write(bytes: Uint8Array, signal: AbortSignal, limit: number): Promise<void> {
    const written = new AbortController();
    const stalled = delay(limit, AbortSignal.any([signal, written.signal])).then(() => {
      throw new PalmError('timeout', `the modem took no data for ${formatDuration(limit)}`);
    });
    await Promise.race([this.stream?.write(bytes), stalled]).finally(() => written.abort());
    const lineTime = this.rate === null ? 0 : (bytes.length * 10_000) / this.rate;
    this.drainedAt = Math.max(this.drainedAt, performance.now()) + lineTime;
  }

  private sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.min(milliseconds, STALL_LIMIT));
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  /** Only the modem knows whether a NO CARRIER was its own: a call that it can return to has not dropped. */
  private async hasDropped(inflow: DataInflow): Promise<boolean> {
    const escaped = await this.tryEscape(inflow);
    await this.closeStream(inflow);
    const reply = escaped ? await this.phone.attempt('ATO', { thenStream: isConnect, once: true }) : null;
    if (!reply || !isConnect(reply.final)) return true;
    inflow.acquit();
    this.open(inflow);
    return false;
  }

  /** It goes on after a cancel, since nothing else can end the call. */
  private async tryEscape(inflow: DataInflow): Promise<boolean> {
    const { lost } = this.phone.channel;
    await delay(Math.max(0, this.drainedAt + this.guard - performance.now()), lost);
    inflow.expectEscape();
    await this.write(Buffer.alloc(3, this.escape.character), lost, ESCAPE_WAIT);
    await delay(this.escape.guard, lost);
    const end = performance.now() + ESCAPE_WAIT;
    while (!inflow.hasEscaped && !lost.aborted && performance.now() < end)
      await this.sleep(end - performance.now());
    lost.throwIfAborted();
    return inflow.hasEscaped;
  }

  private async leave(inflow: DataInflow): Promise<void> {
    try {
      for (let tries = 0; this.stream; tries++) {
        if (tries === ESCAPE_TRIES) {
          throw new PalmError('timeout', 'the modem did not leave the data call', {
            hint: 'Most modems hang up when the port closes; check with `palm spc list`.',
          });
        }
        if ((await this.tryEscape(inflow)) || inflow.suspect) break;
      }
      // A modem that answers the escape was in the call, so any NO CARRIER before that was data.
      const wasData = this.stream !== null && inflow.suspect && inflow.hasEscaped;
      await this.closeStream(inflow);
      if (wasData) inflow.acquit();
    } finally {
      await this.closeStream(inflow);
      inflow.close();
    }
  }

  private async closeStream(inflow: DataInflow): Promise<void> {
    if (!this.stream) return;
    inflow.endEscape();
    await this.stream.close();
    this.stream = null;
  }
}
