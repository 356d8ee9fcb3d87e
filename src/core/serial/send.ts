// Sends a stream of bytes, as SrmSend and SrmSendWait do, without ever waiting for ever.
import { PalmError, toPalmError } from '../error.ts';
import { formatDuration } from '../text/duration.ts';
import { lineTime, type LineSettings, type Port } from './port.ts';

export interface SendOptions {
  readonly line: LineSettings;
  /** The pause after each byte, where the port is paced. */
  readonly pace?: number;
  /** How long the far end may hold the data back, in milliseconds. */
  readonly ctsTimeout?: number;
  readonly signal: AbortSignal;
  readonly onSent?: (bytes: number) => void;
}

const DEFAULT_CTS_TIMEOUT = 10_000;
const PIECE = 4096;
/** The most that can be on its way: in a device's buffers, and in those of a TCP connection. */
const [DEVICE_BACKLOG, NETWORK_BACKLOG] = [32 * 1024, 8 * 1024 * 1024];
const LONGEST_TIMER = 2 ** 30;

export class Sender {
  sent = 0;
  /** When a line that is never held back will have carried all that was written. */
  private clearAt = 0;

  constructor(
    private readonly port: Port,
    private readonly options: SendOptions,
  ) {}

  async write(bytes: Uint8Array): Promise<void> {
    const { line, pace = 0, onSent } = this.options;
    const size = pace ? 1 : PIECE;
    const most = lineTime(line, this.port.finish ? NETWORK_BACKLOG : DEVICE_BACKLOG);
    for (let offset = 0; offset < bytes.length; offset += size) {
      const piece = bytes.subarray(offset, offset + size);
      this.clearAt = performance.now() + Math.min(this.backlog + lineTime(line, piece.length), most) + pace;
      await this.guard(() => this.port.write(piece));
      this.sent += piece.length;
      onSent?.(this.sent);
    }
  }

  /** Resolves once the bytes have left a device. */
  drain(): Promise<void> {
    return this.guard(async () => this.port.drain?.());
  }

  /** Like `drain`, for a run that wants no reply: it waits for a server as well. */
  async finish(): Promise<void> {
    await this.drain();
    await this.guard(async () => this.port.finish?.(Math.min(this.backlog, LONGEST_TIMER)), 1000);
  }

  private get backlog(): number {
    return Math.max(0, this.clearAt - performance.now());
  }

  /** Not Promise.race: that would keep every step alive for as long as the signal lives. */
  private async guard(step: () => Promise<void>, allowance = 0): Promise<void> {
    const { signal, ctsTimeout = DEFAULT_CTS_TIMEOUT } = this.options;
    let timer: NodeJS.Timeout | undefined;
    let abort = (): void => undefined;
    try {
      signal.throwIfAborted();
      await new Promise<void>((resolve, reject) => {
        abort = () => reject(toPalmError(signal.reason));
        signal.addEventListener('abort', abort);
        const limit = Math.min(this.backlog + ctsTimeout, LONGEST_TIMER) + allowance;
        timer = setTimeout(() => reject(this.stalled(ctsTimeout)), limit);
        step().then(resolve, reject);
      });
    } catch (error) {
      // What is still queued must not go out after palm has reported a failure.
      if (this.port.drain) await this.port.flush?.().catch(() => undefined);
      throw error;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }

  private stalled(limit: number): PalmError {
    return new PalmError('timeout', `${this.port.name} has taken no data for ${formatDuration(limit)}`, {
      hint: 'The far end holds it back. Check --flow and the cable, or allow more with --cts-timeout.',
      palm: 'serErrTimeOut',
    });
  }
}
