// A session with one phone: it turns refusals into errors, waits out a busy SIM, and puts back what it changed.
import type { AtChannel } from '../at/channel.ts';
import { meansUnknown, refusal } from '../at/errors.ts';
import { restarted } from '../at/exchange.ts';
import type { Fields } from '../at/fields.ts';
import { commandName, hasNoValues, isBootCode } from '../at/lines.ts';
import type { Reply, Request } from '../at/request.ts';
import { hasCode, isRefusal, PalmError, toPalmError } from '../error.ts';
import { NO_PROGRESS, type Progress } from '../progress.ts';
import { Backoff, delay } from '../timing.ts';
import type { CharsetName } from './charset.ts';
import { needSim, NO_SECRETS, type Secrets } from './sim.ts';

/** How long a SIM may take to start. */
export const SIM_BUSY_LIMIT = 60_000;
/** How long putting the phone back may take after a failure or a cancel. */
const CLEANUP_LIMIT = 8000;
const CLEANUP_HANDSHAKE_LIMIT = 3000;
const MOST_RESTARTS = 2;
const READS = /\?$|^AT\+(CPBR|CPBF|CMGL|CMGR|CSQ|CG?M[IMR]|CGSN|CIMI)\b/;

const isKnown = (test: Reply): boolean => test.ok || !meansUnknown(refusal(test.command, test.final));

export interface PhoneOptions {
  readonly signal: AbortSignal;
  readonly progress?: Progress;
  readonly warn?: (text: string) => void;
  readonly secrets?: Secrets;
  /** The character set that the phone really uses, whatever it lists. */
  readonly charset?: CharsetName;
  /** The user's time-out for any one reply. */
  readonly timeout?: number;
  /** Sends nothing but what is asked for: not even the command that turns numbered errors on. */
  readonly bare?: boolean;
}

export interface SendOptions extends Omit<Request, 'signal'> {
  /** Never sent a second time, whatever the reply: for a PIN, or a dial. */
  readonly once?: boolean;
}

/** Something set for this session only. */
export interface Change {
  /** Run again if the phone restarts. */
  apply(): Promise<unknown>;
  /** Null where the earlier value is not known. */
  readonly restore: (() => Promise<unknown>) | null;
}

export class Phone {
  /** Aborted by a cancel, and when the link is lost. While the phone is put back, by a time limit. */
  signal: AbortSignal;
  progress: Progress;
  /** What the session has learnt and need not ask again. A restart of the phone empties it. */
  readonly known = new Map<string, unknown>();
  private readonly changes = new Map<string, Change>();
  private readonly settings = new Map<string, string | null>();
  private restarts = 0;
  private setUpFor = 0;

  constructor(
    readonly channel: AtChannel,
    readonly options: PhoneOptions,
  ) {
    this.signal = AbortSignal.any([options.signal, channel.lost]);
    this.progress = options.progress ?? NO_PROGRESS;
    channel.onUnsolicited(({ line }) => isBootCode(line) && this.restarts++);
  }

  get secrets(): Secrets {
    return this.options.secrets ?? NO_SECRETS;
  }

  warn(text: string): void {
    this.options.warn?.(text);
  }

  /** Waits until the phone answers, and has it number its errors. */
  async start(): Promise<void> {
    await this.channel.synchronize(this.signal);
    this.setUpFor = this.restarts;
    if (this.options.bare || !/^\+CMEE: *0/.test(this.channel.marker ?? '')) return;
    // Left on: it only makes errors more exact, and the next run saves a command.
    await this.channel.send('AT+CMEE=1', { signal: this.signal });
  }

  /** Sends a command, and throws unless it succeeds. */
  async send(command: string, options: SendOptions = {}): Promise<Reply> {
    try {
      return await this.sendPatiently(command, options);
    } catch (error) {
      if (!hasCode(error, 'refused') || options.body !== undefined) throw error;
      const name = commandName(command);
      const isPlain = error.device === 'ERROR';
      if (name === null || !(isPlain || hasNoValues(command))) throw error;
      const test = await this.testForm(name).catch(() => null);
      // Some modems give every form of a command that they lack one numbered error, such as 100, "unknown".
      if (!test || isKnown(test) || !(isPlain || test.final === error.device)) throw error;
      throw new PalmError('unsupported', `the phone does not support AT${name}`, { device: error.device });
    }
  }

  /** Like `send`, but null when the phone refuses. For what a phone may lack. */
  async attempt(command: string, options: SendOptions = {}): Promise<Reply | null> {
    try {
      return await this.sendPatiently(command, options);
    } catch (error) {
      if (isRefusal(error)) return null;
      throw error;
    }
  }

  /** The fields of the one line that a query gives. */
  async query(command: string, options?: SendOptions): Promise<Fields> {
    return (await this.send(command, options)).row;
  }

  /** Whether the phone knows a command, such as `+CMUT`, by its test form. */
  async supports(name: string): Promise<boolean> {
    return isKnown(await this.testForm(name));
  }

  async remember<T>(key: string, learn: () => Promise<T>): Promise<T> {
    if (!this.known.has(key)) this.known.set(key, await learn());
    return this.known.get(key) as T;
  }

  /** Gives a numeric setting such as `+CMGF` a value for this session, if it has another. */
  async useSetting(name: string, wanted: number): Promise<void> {
    const value = String(wanted);
    if (!this.settings.has(name)) {
      const current = (await this.attempt(`AT${name}?`))?.rows.at(-1)?.int(0) ?? null;
      this.settings.set(name, current === null ? null : String(current));
    }
    const before = this.settings.get(name) ?? null;
    const apply = (): Promise<Reply> => this.send(`AT${name}=${value}`);
    // Even a value that was right already has to be set again after a restart.
    if (before === value) this.record(name, { apply, restore: null });
    else
      await this.change(name, {
        apply,
        restore: before === null ? null : () => this.send(`AT${name}=${before}`),
      });
    this.settings.set(name, value);
  }

  /** Applies a change now and undoes it at the end. Of several with one key, the first says how to undo. */
  async change(key: string, change: Change): Promise<void> {
    try {
      await change.apply();
    } catch (error) {
      // A command that got no answer may have taken effect.
      if (!isRefusal(error)) this.record(key, change);
      throw error;
    }
    this.record(key, change);
  }

  /** Notes a change without applying it: a value that the session relies on, or a step for its end. */
  record(key: string, change: Change): void {
    this.changes.set(key, { ...change, restore: this.changes.get(key)?.restore ?? change.restore });
  }

  /** Runs when the session ends, even after a cancel, unless the function returned is called first. */
  onClose(key: string, cleanup: () => Promise<unknown>): () => void {
    this.record(key, { apply: () => Promise.resolve(), restore: cleanup });
    return () => this.changes.delete(key);
  }

  /** Waits, unless the run is cancelled or the link is lost. */
  pause(milliseconds: number): Promise<void> {
    return delay(milliseconds, this.signal);
  }

  /** Tells the session of a restart that the phone may not announce. */
  noteRestart(): void {
    this.restarts++;
  }

  /** Undoes the session's changes, the last first, and leaves the phone ready for the next command. */
  async close(): Promise<void> {
    const limit = new AbortController();
    const timer = setTimeout(() => limit.abort(new PalmError('timeout', 'out of time')), CLEANUP_LIMIT);
    this.signal = AbortSignal.any([limit.signal, this.channel.lost]);
    const changes = [...this.changes].reverse();
    this.changes.clear();
    try {
      if (this.channel.hasAnswered) await this.channel.synchronize(this.signal, CLEANUP_HANDSHAKE_LIMIT);
      for (const [key, { restore }] of changes) {
        await restore?.().catch((error: unknown) => {
          if (!isRefusal(error)) throw error;
          this.warn(`could not put ${key} back: ${error.message}`);
        });
      }
    } catch (error) {
      // The work's own outcome stands: a phone that has gone cannot be put back.
      if (toPalmError(error).code === 'internal') throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  testForm(name: string): Promise<Reply> {
    // The test form of +COPS scans for minutes.
    const command = `AT${name}${name === '+COPS' ? '?' : '=?'}`;
    return this.remember(command, () => this.channel.send(command, { signal: this.signal }));
  }

  private async sendPatiently(command: string, options: SendOptions): Promise<Reply> {
    const patience = new Backoff(this.options.timeout ?? SIM_BUSY_LIMIT, this.signal);
    let repeatable = !options.once;
    const beforeBody = (): void | Promise<void> => {
      repeatable = false;
      return options.beforeBody?.();
    };
    for (let unlocked = false; ;) {
      const reply = await this.sendAcrossRestarts(command, { ...options, beforeBody });
      if (reply.ok) return reply;
      const error = refusal(command, reply.final);
      if (repeatable && error.code === 'pin-required' && !unlocked && this.secrets.stored('PIN') !== null) {
        this.known.delete('sim');
        await needSim(this);
        unlocked = true;
      } else if (repeatable && error.code === 'sim-busy') {
        this.progress({ stage: 'Waiting for the SIM' });
        if (!(await patience.next())) throw error;
      } else throw error;
    }
  }

  /** What a restarted phone answers rests on its default settings, so a read is made again. */
  private async sendAcrossRestarts(command: string, options: SendOptions): Promise<Reply> {
    for (let tries = 0; ; tries++) {
      if (this.setUpFor !== this.restarts) await this.setUpAgain();
      const again = READS.test(command) && !options.once && tries < MOST_RESTARTS;
      try {
        const reply = await this.channel.send(command, { ...options, signal: this.signal });
        if (this.setUpFor === this.restarts || !READS.test(command) || this.changes.size === 0) return reply;
        if (!again) throw restarted();
      } catch (error) {
        if (!again || !hasCode(error, 'phone-restarted')) throw error;
      }
    }
  }

  private async setUpAgain(): Promise<void> {
    const neededSim = this.known.has('sim');
    this.known.clear();
    this.channel.loseStep();
    await this.start();
    if (neededSim) await needSim(this);
    for (const change of [...this.changes.values()]) await change.apply();
  }
}
