// Opens a port by its specification, queueing while somebody else has it.
import { acquireLock, Claim, type Holder, type Lock } from '../system/lock.ts';
import { Backoff, delay, Queue } from '../timing.ts';
import { PortBusy } from './busy.ts';
import { driverFor } from './drivers.ts';
import { DEFAULT_LINE, type Endpoint, type LineSettings, type Port } from './port.ts';

export interface OpenOptions {
  readonly line?: Partial<LineSettings>;
  /** How long to queue, in milliseconds. */
  readonly wait?: number;
  /** How long a background owner has to finish its step, however short `wait` is. */
  readonly handover?: number;
  /** The pause after each byte written, in milliseconds. */
  readonly pace?: number;
  /** What other runs are told holds the port. */
  readonly command?: string;
  readonly signal: AbortSignal;
  readonly onWait?: (holder: Holder) => void;
  /** Wraps the open port, to record what passes. */
  readonly trace?: (port: Port, line: LineSettings) => Port;
}

export const DEFAULT_WAIT = 60_000;
/** Other programs do not say when they let go, so they are polled. */
export const LONGEST_POLL = 250;
const HANDOVER = 10_000;

export async function locatePort(spec: string, signal: AbortSignal): Promise<Endpoint> {
  return (await driverFor(spec).load()).locate(spec, signal);
}

/** The lock that a port's background owner holds for as long as it runs, and that foreground runs claim. */
export function backgroundKey({ lockKey }: Endpoint): string {
  return `background:${lockKey}`;
}

export async function openPort(spec: string, options: OpenOptions): Promise<Port> {
  const { wait = DEFAULT_WAIT, handover = HANDOVER, command, signal, onWait } = options;
  const endpoint = await locatePort(spec, signal);
  const patience = new Backoff(wait, signal, LONGEST_POLL);
  const claim = new Claim(backgroundKey(endpoint));
  let lock: Lock | null = null;
  const release = (): void => {
    lock?.release();
    claim.withdraw();
  };
  try {
    const onHeld = (): void => claim.make();
    const outcome = await acquireLock(endpoint.lockKey, { wait, handover, command, signal, onWait, onHeld });
    if (!outcome.lock) throw new PortBusy(spec, outcome.holder);
    lock = outcome.lock;
    for (;;) {
      try {
        return await openLocked(endpoint, options, { release });
      } catch (error) {
        if (!(error instanceof PortBusy)) throw error;
        onWait?.(error.holder);
        if (!(await patience.next())) throw error;
      }
    }
  } catch (error) {
    release();
    throw error;
  }
}

/** Opens a port whose lock is held. Closing the port releases the lock. */
export async function openLocked(endpoint: Endpoint, options: OpenOptions, lock: Lock): Promise<Port> {
  const { pace, signal, trace } = options;
  const line = { ...DEFAULT_LINE, ...options.line };
  const bare = await endpoint.open({ line, signal });
  const port = { ...(pace ? paced(bare, pace) : bare), close: () => bare.close().finally(lock.release) };
  return trace?.(port, line) ?? port;
}

function paced(port: Port, pause: number): Port {
  // Two writes at once would otherwise mix their bytes.
  const writes = new Queue();
  const write = async (bytes: Uint8Array): Promise<void> => {
    for (const byte of bytes) {
      await port.write(Uint8Array.of(byte));
      await delay(pause);
    }
  };
  return { ...port, write: (bytes) => writes.run(() => write(bytes)) };
}
