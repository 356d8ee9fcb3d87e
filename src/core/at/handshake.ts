// Brings a modem in an unknown state to the point where the next reply belongs to the next command.
// An OK alone proves nothing, since it may answer an earlier command; a query's own reply does.
import { PalmError, toPalmError } from '../error.ts';
import { formatDuration } from '../text/duration.ts';
import { ESC } from './exchange.ts';
import { isFailure } from './lines.ts';

/** Harmless queries that need no SIM. */
const MARKERS = ['+CMEE', '+CSCS'];
const FIRST_PAUSE = 300;
const LONGEST_PAUSE = 1500;
/** After a final line that proves nothing, silence for this long shows that no other is on its way. */
const QUIET = 150;
/** How long the listing of a run that was killed may go on. */
const LEFTOVER_LIMIT = 60_000;

export interface HandshakeOptions {
  readonly name: string;
  readonly limit: number;
  readonly signal?: AbortSignal;
  write(text: string): Promise<void>;
}

export class Handshake {
  /** The reply that ended the handshake, such as `+CMEE: 1`; null where the modem knows no marker. */
  readonly result: Promise<string | null>;
  isOver = false;
  private settle: (outcome: string | null | PalmError) => void = () => undefined;
  private readonly started = performance.now();
  /** An index into MARKERS; past its end, plain AT. */
  private step = 0;
  private pause = FIRST_PAUSE;
  private marker: string | null = null;
  private lastFinal: string | null = null;
  private answered = false;
  private terse = false;
  private repairing = false;
  private noise = false;
  private timer: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;

  constructor(private readonly options: HandshakeOptions) {
    this.result = new Promise((resolve, reject) => {
      this.settle = (outcome) => (outcome instanceof PalmError ? reject(outcome) : resolve(outcome));
    });
  }

  start(): void {
    this.options.signal?.addEventListener('abort', this.cancel);
    this.deadline = setTimeout(() => this.fail(this.silence()), this.options.limit);
    this.ask();
  }

  /** False when the line is no part of the handshake. */
  offer(line: string): boolean {
    if (this.isOver) return false;
    if (line === 'OK' && this.marker) this.end(this.marker);
    else if (line === 'OK' || isFailure(line)) {
      this.lastFinal = line;
      this.answered = true;
      this.next(QUIET);
    } else if (MARKERS.some((marker) => line.startsWith(`${marker}:`))) this.marker = line;
    else if (line === '0' || line === '4') this.terse = true;
    else if (/^\+(CPBR|CMGL):/.test(line)) {
      if (performance.now() - this.started < LEFTOVER_LIMIT) this.deadline?.refresh();
    } else if (!/^[\x1b> ]*(AT|$)/.test(line)) {
      this.noise = true;
      return false;
    }
    return true;
  }

  fail(error: PalmError): void {
    this.end(error);
  }

  private readonly cancel = (): void => this.fail(toPalmError(this.options.signal?.reason));

  private ask(): void {
    const marker = MARKERS[this.step];
    // A value with no OK, or a digit for one, comes from a modem whose result codes are off or numeric.
    const query = this.terse || this.marker ? 'ATQ0V1' : `AT${marker ? `${marker}?` : ''}`;
    // ESC leaves the SMS prompt, where the query would become part of a message.
    const text = `${this.answered ? '' : `${ESC}\r`}${query}\r`;
    this.repairing = query === 'ATQ0V1';
    [this.terse, this.marker, this.lastFinal] = [false, null, null];
    this.options.write(text).catch((error: unknown) => this.fail(toPalmError(error)));
    this.next(this.pause);
    this.pause = Math.min(this.pause * 2, LONGEST_PAUSE);
  }

  private next(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.lastFinal === 'OK' && this.step === MARKERS.length) return this.end(null);
      if (this.lastFinal && !this.repairing && this.step < MARKERS.length) this.step++;
      this.ask();
    }, milliseconds);
  }

  private silence(): PalmError {
    const { name, limit } = this.options;
    const what = this.noise || this.answered ? 'sends data, but no AT reply came' : 'did not answer';
    return new PalmError('no-reply', `${name} ${what} within ${formatDuration(limit)}`);
  }

  private end(outcome: string | null | PalmError): void {
    this.isOver = true;
    clearTimeout(this.timer);
    clearTimeout(this.deadline);
    this.options.signal?.removeEventListener('abort', this.cancel);
    this.settle(outcome);
  }
}

/**
 * A handshake that repeated its query is answered more than once. This swallows those replies, and the
 * OK of each, until the first command after it has been answered.
 */
export class StrayFilter {
  private okFollows = false;

  /** `command` is the one that awaits its reply, if any. */
  absorbs(line: string, command: string | null): boolean {
    if (line === 'OK') {
      const absorbed = this.okFollows;
      this.okFollows = false;
      return absorbed;
    }
    const marker = MARKERS.find((name) => line.startsWith(`${name}:`) || line.endsWith(`AT${name}?`));
    if (!marker || command?.toUpperCase().replace('=?', '?').includes(`${marker}?`)) return false;
    this.okFollows ||= line.startsWith(marker);
    return true;
  }
}
