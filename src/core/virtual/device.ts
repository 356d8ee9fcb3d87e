// The virtual phone as a whole: its state, its lines, and the events that fall due while it runs.
import fs from 'node:fs';
import path from 'node:path';
import { toPalmError, type PalmError } from '../error.ts';
import { delay } from '../timing.ts';
import { Line } from './line.ts';
import { PacedOutput } from './pacing.ts';
import { QUIRKS } from './quirks.ts';
import type { CommandForms, ExtraLine } from './service.ts';
import { SERVICES } from './services/index.ts';
import { PhoneState, SCHEDULE } from './state.ts';

export interface VirtualPhoneOptions {
  /** Null keeps the state in memory. */
  readonly file: string | null;
  readonly baud?: number;
  /** The milliseconds that each command takes. */
  readonly latency?: number;
  /** Beside those that the state holds. */
  readonly quirks?: Readonly<Record<string, string>>;
}

/** The cable's other end. */
export interface Cable {
  send(bytes: Buffer): void;
  /** With an error when the phone itself broke down, as on a full disk. */
  hangUp(failure: PalmError | null): void;
}

/** Where the folder cannot be watched, this is how soon an injected event is noticed. */
const POLL = 2000;
/** One byte to each tick of the pacing clock. */
const TRICKLE_BAUD = 10_000;

const COMMANDS = new Map(SERVICES.flatMap(({ commands }) => Object.entries(commands)));
const EVENTS = new Map(SERVICES.flatMap(({ events = {} }) => Object.entries(events)));

export class VirtualPhone {
  readonly state: PhoneState;
  readonly quirks = new Map<string, string>();
  /** The cable's line first, then the multiplexer's. */
  readonly lines: Line[] = [];
  private readonly main: Line;
  private readonly stopped = new AbortController();
  private output: PacedOutput;
  private cable: Cable | null = null;
  private poweredOn = false;
  private committed: (() => void)[] | null = null;
  private timer: NodeJS.Timeout | undefined;
  private watcher: fs.FSWatcher | undefined;

  private constructor(readonly options: VirtualPhoneOptions) {
    this.state = new PhoneState(options.file);
    this.output = this.paced(options.baud);
    this.main = new Line(this, (bytes) => this.output.send(bytes));
    this.lines.push(this.main);
  }

  static async start(options: VirtualPhoneOptions): Promise<VirtualPhone> {
    const phone = new VirtualPhone(options);
    await phone.state.transact(() => {
      const quirks = { ...phone.state.section(QUIRKS).active, ...options.quirks };
      for (const [name, value] of Object.entries(quirks)) phone.quirks.set(name, value);
    });
    if (phone.quirks.has('split-bytes')) phone.output = phone.paced(options.baud ?? TRICKLE_BAUD);
    phone.main.resetSettings();
    await phone.transact(() => SERVICES.forEach((service) => service.onPowerOn?.(phone.main)));
    phone.watch();
    return phone;
  }

  get isRunning(): boolean {
    return !this.stopped.signal.aborted;
  }

  /** Plugs a cable in, in place of the one before. The line keeps its settings, as a modem does. */
  connect(cable: Cable | null): void {
    this.cable = cable;
    this.output.discard();
    if (cable && !this.poweredOn) this.main.powerOn();
    this.poweredOn ||= cable !== null;
  }

  receive(bytes: Buffer): void {
    if (this.isRunning) this.main.receive(bytes);
  }

  async stop(): Promise<void> {
    this.stopped.abort();
    clearTimeout(this.timer);
    this.watcher?.close();
    this.connect(null);
    await this.state.idle();
  }

  command(name: string): CommandForms | undefined {
    return COMMANDS.get(name);
  }

  /** Runs the events that are due and then the work, as one change of the state. */
  async transact<T>(work: () => T): Promise<T> {
    const committed: (() => void)[] = [];
    let next = Infinity;
    const result = await this.state.transact(() => {
      this.committed = committed;
      try {
        this.runDueEvents();
        const value = work();
        next = this.state.section(SCHEDULE).events[0]?.at ?? Infinity;
        return value;
      } finally {
        this.committed = null;
      }
    });
    for (const action of committed) action();
    clearTimeout(this.timer);
    const wait = Math.min(next - Date.now(), POLL);
    if (this.isRunning) this.timer = setTimeout(() => this.look(), Math.max(wait, 0));
    return result;
  }

  /** Nothing is announced until it has been stored. */
  afterCommit(action: () => void): void {
    if (this.committed) this.committed.push(action);
    else action();
  }

  /** A failure of the phone itself drops the link, with its cause. */
  guard(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.isRunning && this.hangUp(toPalmError(error)));
  }

  async pause(milliseconds: number): Promise<void> {
    if (milliseconds > 0) await delay(milliseconds, this.stopped.signal);
  }

  openLine(send: (bytes: Buffer) => void): ExtraLine {
    const line = new Line(this, send);
    line.resetSettings();
    this.lines.push(line);
    return {
      receive: (bytes) => line.receive(bytes),
      close: () => void (this.lines.includes(line) && this.lines.splice(this.lines.indexOf(line), 1)),
    };
  }

  /** Within a transaction. */
  restart(): void {
    this.lines.splice(1);
    this.main.interrupt();
    this.main.resetSettings();
    for (const service of SERVICES) service.onRestart?.(this.main);
    this.main.announce('RDY');
  }

  hangUp(failure: PalmError | null = null): void {
    const { cable } = this;
    this.connect(null);
    this.lines.splice(1);
    this.main.interrupt();
    cable?.hangUp(failure);
  }

  private paced(baud: number | undefined): PacedOutput {
    return new PacedOutput((bytes) => this.cable?.send(bytes), baud);
  }

  private runDueEvents(): void {
    const { events } = this.state.section(SCHEDULE);
    for (let [due] = events; due && due.at <= Date.now() && this.isRunning; [due] = events) {
      events.shift();
      EVENTS.get(due.event)?.(this.main.lines[0] ?? this.main, due.data as never);
    }
  }

  private look(): void {
    if (this.isRunning) this.guard(this.transact(() => undefined));
  }

  private watch(): void {
    const { file } = this.options;
    if (file === null) return;
    try {
      this.watcher = fs.watch(path.dirname(file), (_, name) => name === path.basename(file) && this.look());
      this.watcher.on('error', () => this.watcher?.close());
    } catch {
      // The poll remains.
    }
  }
}
