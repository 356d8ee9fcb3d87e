// One command on its way: which lines answer it, and when it has taken too long.
import { PalmError, toPalmError } from '../error.ts';
import { formatDuration } from '../text/duration.ts';
import { commandLabel } from './errors.ts';
import { commandName, hasPrefix, isBootCode, isFinal, isKnownUnsolicited } from './lines.ts';
import { Reply, type Request } from './request.ts';

const DEFAULT_TIMEOUT = 5000;
const PROMPT_TIMEOUT = 10_000;
/** How long an OK that may never come is waited for. */
const MISSING_OK_WAIT = 300;
/** How long a modem that announced a restart has to answer after all. */
const RESTART_WAIT = 2000;
/** Longer once a body has gone, since giving up leaves it unknown whether a message was sent. */
const RESTART_WAIT_AFTER_BODY = 20_000;
/** A body cannot be taken back, so a cancel waits this long to learn what became of it. */
const CANCEL_GRACE = 5000;
/** The most that one reply may hold, in bytes. */
const REPLY_LIMIT = 8 * 1024 * 1024;

export const CTRL_Z = '\x1a';
export const ESC = '\x1b';

export interface Wire {
  write(text: string): Promise<void>;
  /** Called at the final line, before any byte after it is read. */
  finished(final: string): void;
}

export class Exchange {
  readonly result: Promise<Reply>;
  /** Whether the modem gave its final line, so that nothing more will come of this command. */
  complete = false;
  private stage: 'prompt' | 'preparing' | 'result' | 'over';
  private readonly lines: string[] = [];
  private readonly prefixed: string[] = [];
  private readonly prefixes: readonly string[];
  /** The lines of a text-mode body, but the last, whose echo has not come yet. */
  private readonly unechoed: Set<string>;
  private size = 0;
  private bodySent = false;
  private sawRestart = false;
  private graceTimer: NodeJS.Timeout | undefined;
  private timer: NodeJS.Timeout | undefined;
  private settle: (outcome: Reply | PalmError) => void = () => undefined;

  constructor(
    readonly command: string,
    private readonly request: Request,
    private readonly wire: Wire,
    /** The user's own time-out. */
    private readonly override: number | undefined,
  ) {
    const name = commandName(command);
    this.prefixes = request.prefixes ?? (name ? [name] : []);
    this.unechoed = new Set(request.body?.split(/[\r\n]+/).slice(0, -1));
    this.stage = request.body === undefined ? 'result' : 'prompt';
    this.result = new Promise((resolve, reject) => {
      this.settle = (outcome) => (outcome instanceof Reply ? resolve(outcome) : reject(outcome));
    });
  }

  get wantsPrompt(): boolean {
    return this.stage === 'prompt';
  }

  /** Whether the modem may be waiting for a body that will not come. */
  get bodyWithheld(): boolean {
    return this.request.body !== undefined && !this.bodySent && !this.complete;
  }

  get isUnanswered(): boolean {
    return this.lines.length === 0;
  }

  start(): void {
    this.request.signal?.addEventListener('abort', this.cancel);
    this.transmit(`${this.command}\r`);
  }

  /** False when the line is no part of this exchange. */
  offer(line: string): boolean {
    if (this.stage === 'over') return false;
    if (this.isEcho(line)) return true;
    if (isFinal(line, this.command)) this.finish(line);
    else if (this.wantsPrompt && line.startsWith('>')) this.prompted();
    else if (this.isReplyLine(line)) this.keep(line);
    else {
      if (isBootCode(line)) this.noteRestart();
      this.endSoonOn(line);
      return false;
    }
    return true;
  }

  prompted(): void {
    this.stage = 'preparing';
    clearTimeout(this.timer);
    const send = async (): Promise<void> => {
      await this.request.beforeBody?.();
      if (this.stage !== 'preparing') return;
      this.stage = 'result';
      this.bodySent = true;
      this.transmit(`${this.request.body}${CTRL_Z}`);
    };
    send().catch((error: unknown) => this.fail(toPalmError(error)));
  }

  fail(error: PalmError): void {
    this.end(error);
  }

  private readonly cancel = (): void => {
    const stop = (): void => this.fail(toPalmError(this.request.signal?.reason));
    if (this.bodySent || this.stage === 'preparing') this.graceTimer = setTimeout(stop, CANCEL_GRACE);
    else stop();
  };

  /** Only the first counts, or a modem that restarts over and over would be waited for without end. */
  private noteRestart(): void {
    if (this.sawRestart) return;
    this.sawRestart = true;
    const wait = this.bodySent ? (this.override ?? RESTART_WAIT_AFTER_BODY) : RESTART_WAIT;
    this.after(wait, () => this.fail(restarted()));
  }

  private transmit(text: string): void {
    // The clock runs during the write too, which flow control can hold up for ever.
    this.awaitResult();
    const { timer } = this;
    this.wire.write(text).then(
      () => this.stage !== 'over' && this.stage !== 'preparing' && this.timer === timer && timer?.refresh(),
      (error: unknown) => this.fail(toPalmError(error)),
    );
  }

  private awaitResult(): void {
    const own = this.wantsPrompt ? PROMPT_TIMEOUT : (this.request.timeout ?? DEFAULT_TIMEOUT);
    const limit = this.override ?? own;
    const message = `no reply to ${commandLabel(this.command)} within ${formatDuration(limit)}`;
    this.after(limit, () => this.fail(new PalmError('timeout', message)));
  }

  private after(milliseconds: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, milliseconds);
  }

  private isEcho(line: string): boolean {
    const text = line.replace(/^[\x1b> ]+|\x1a+$/g, '');
    const { body } = this.request;
    if (text === '') return !line.includes('>') || !this.wantsPrompt;
    if (text.replaceAll(this.command, '') === '') return true;
    if (!this.bodySent || body === undefined) return false;
    // A line of a text-mode message may itself read "OK".
    if (isFinal(line, this.command)) return this.prefixed.length === 0 && this.unechoed.delete(line);
    return text.replaceAll(CTRL_Z, '').replaceAll(body, '') === '' || this.unechoed.delete(text);
  }

  private carriesPrefix(line: string): boolean {
    return this.prefixes.some((prefix) => line.startsWith(prefix) && !/\w/.test(line.charAt(prefix.length)));
  }

  private isReplyLine(line: string): boolean {
    if (this.request.isUnsolicited?.(line)) return false;
    if (this.carriesPrefix(line)) return true;
    return !isKnownUnsolicited(line) && (this.request.anyPrefix === true || !hasPrefix(line));
  }

  private keep(line: string): void {
    this.size += line.length;
    if (this.size > REPLY_LIMIT) {
      const message = `the reply to ${commandLabel(this.command)} is longer than ${REPLY_LIMIT >> 20} MB`;
      return this.fail(new PalmError('reply-too-long', message));
    }
    this.lines.push(line);
    if (this.carriesPrefix(line)) {
      // A modem that repeats one line for ever is making no progress.
      if (this.request.onLine && line !== this.prefixed.at(-1)) this.awaitResult();
      this.prefixed.push(line);
    }
    this.request.onLine?.(line);
    this.endSoonOn(line);
  }

  private endSoonOn(line: string): void {
    if (this.request.mayEndOn?.test(line)) this.after(MISSING_OK_WAIT, () => this.end(this.reply('OK')));
  }

  private reply(final: string): Reply {
    return new Reply(this.command, this.lines, final, this.prefixed);
  }

  private finish(final: string): void {
    this.complete = true;
    this.wire.finished(final);
    this.end(this.reply(final));
  }

  private end(outcome: Reply | PalmError): void {
    this.stage = 'over';
    clearTimeout(this.timer);
    clearTimeout(this.graceTimer);
    this.request.signal?.removeEventListener('abort', this.cancel);
    this.settle(outcome);
  }
}

export function restarted(): PalmError {
  return new PalmError('phone-restarted', 'the phone restarted in the middle of the work');
}
