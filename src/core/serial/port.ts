// The one interface that every driver offers: a byte stream that says when it is gone.
import { PalmError } from '../error.ts';

export interface LineSettings {
  readonly baud: number;
  readonly dataBits: 5 | 6 | 7 | 8;
  readonly parity: 'none' | 'even' | 'odd';
  readonly stopBits: 1 | 2;
  readonly flow: 'none' | 'hardware' | 'software';
}

export const DEFAULT_LINE: LineSettings = {
  baud: 115_200,
  dataBits: 8,
  parity: 'none',
  stopBits: 1,
  flow: 'none',
};

export interface PortListener {
  data(chunk: Buffer): void;
  /** The far end went away. Called at most once, and never after `close`. */
  lost(error: PalmError): void;
}

/** The lines that the far end drives. Null where the port does not report one. */
export interface InputSignals {
  readonly cts: boolean;
  readonly dsr: boolean;
  readonly dcd: boolean;
  readonly ri: boolean | null;
}

export interface OutputSignals {
  readonly dtr?: boolean;
  readonly rts?: boolean;
}

export interface LineErrors {
  readonly framing: number;
  readonly parity: number;
  readonly overrun: number;
  readonly breaks: number;
}

/** What only some ports can do. A method may also throw `port-unsupported`, where the device decides. */
export interface PortControls {
  setBaud?: (baud: number) => Promise<void>;
  readSignals?: () => Promise<InputSignals>;
  /** A line that is left out stays as it is. Opening a port raises both. */
  setSignals?: (signals: OutputSignals) => Promise<void>;
  /** Has DTR and RTS stay as they are when the port is closed. */
  keepSignals?: () => Promise<void>;
  setBreak?: (on: boolean) => Promise<void>;
  /** Null where the system does not count them. */
  lineErrors?: () => LineErrors | null;
  /** Discards what waits in the port's own buffers, in both directions. */
  flush?: () => Promise<void>;
  /** Resolves once what was written has left the port. */
  drain?: () => Promise<void>;
  /** Sends no more, and gives a server up to this many milliseconds to pass on what it has. */
  finish?: (limit: number) => Promise<void>;
}

export interface Port extends PortControls {
  readonly name: string;
  /** Replaces the listener. What arrived before the first one is handed to it. */
  listen(listener: PortListener): void;
  /** Resolves once the system has taken the bytes; rejects when the link is gone. */
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

export interface OpenRequest {
  readonly line: LineSettings;
  readonly signal: AbortSignal;
}

/** What a port specification names, before it is opened. */
export interface Endpoint {
  /** The same for every name of one port. */
  readonly lockKey: string;
  /** Throws `PortBusy` while another program holds the port. */
  open(request: OpenRequest): Promise<Port>;
}

export function linkLost(name: string, cause = 'the far end hung up'): PalmError {
  return new PalmError('link-lost', `the link to ${name} was lost: ${cause}`);
}

/** The milliseconds that this many bytes take on a line. */
export function lineTime({ baud, dataBits, parity, stopBits }: LineSettings, bytes: number): number {
  return (bytes * (1 + dataBits + (parity === 'none' ? 0 : 1) + stopBits) * 1000) / baud;
}

/** "115200 8N1". */
export function describeLine({ baud, dataBits, parity, stopBits }: LineSettings): string {
  return `${baud} ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
}

/** The receiving half of a driver: it holds bytes until somebody listens, and reports a loss once. */
export class Inflow {
  /** Why the port is of no more use; null while it is. */
  ended: PalmError | null = null;
  private listener: PortListener | null = null;
  private early: Buffer[] = [];
  private closed = false;

  constructor(private readonly name: string) {}

  listen(listener: PortListener): void {
    const first = this.listener === null;
    this.listener = listener;
    if (!first) return;
    for (const chunk of this.early.splice(0)) this.listener.data(chunk);
    if (this.ended && !this.closed) this.listener.lost(this.ended);
  }

  push(chunk: Buffer): void {
    if (this.ended) return;
    if (this.listener) this.listener.data(chunk);
    else this.early.push(chunk);
  }

  /** What arrived while nobody listened. */
  takeUnheard(): Buffer {
    return Buffer.concat(this.early.splice(0));
  }

  lose(error: PalmError): void {
    if (this.ended) return;
    this.ended = error;
    this.listener?.lost(error);
  }

  close(): void {
    this.closed = true;
    this.ended ??= linkLost(this.name, 'the port is closed');
  }

  throwIfEnded(): void {
    if (this.ended) throw this.ended;
  }
}
