// Opens a port by its specification, queueing while somebody else has it.
import { acquireLock, type Holder } from '../system/lock.ts';
import { Backoff, delay } from '../timing.ts';
import { PortBusy } from './busy.ts';
import { driverFor } from './drivers.ts';
import { DEFAULT_LINE, type Endpoint, type LineSettings, type OpenRequest, type Port } from './port.ts';

export interface OpenOptions {
  readonly line?: Partial<LineSettings>;
  /** How long to queue, in milliseconds. */
  readonly wait?: number;
  /** The pause after each byte written, in milliseconds. */
  readonly pace?: number;
  /** What other runs are told holds the port. */
  readonly command?: string;
  readonly signal: AbortSignal;
  readonly onWait?: (holder: Holder) => void;
}

const DEFAULT_WAIT = 60_000;
/** Other programs do not say when they let go, so they are polled. */
const LONGEST_POLL = 250;

export async function openPort(spec: string, options: OpenOptions): Promise<Port> {
  const { wait = DEFAULT_WAIT, command, signal, onWait, pace } = options;
  const endpoint = await (await driverFor(spec).load()).locate(spec, signal);
  const patience = new Backoff(wait, signal, LONGEST_POLL);
  const outcome = await acquireLock(endpoint.lockKey, { wait, command, signal, onWait });
  if (!outcome.lock) throw new PortBusy(spec, outcome.holder);
  const { lock } = outcome;
  try {
    const request = { line: { ...DEFAULT_LINE, ...options.line }, signal };
    const port = await openWhenFree(endpoint, request, patience, onWait);
    return {
      ...port,
      write: (bytes) => (pace ? writePaced(port, bytes, pace) : port.write(bytes)),
      close: () => port.close().finally(() => lock.release()),
    };
  } catch (error) {
    lock.release();
    throw error;
  }
}

async function openWhenFree(
  endpoint: Endpoint,
  request: OpenRequest,
  patience: Backoff,
  onWait: OpenOptions['onWait'],
): Promise<Port> {
  for (;;) {
    try {
      return await endpoint.open(request);
    } catch (error) {
      if (!(error instanceof PortBusy)) throw error;
      onWait?.(error.holder);
      if (!(await patience.next())) throw error;
    }
  }
}

async function writePaced(port: Port, bytes: Uint8Array, pause: number): Promise<void> {
  for (const byte of bytes) {
    await port.write(Uint8Array.of(byte));
    await delay(pause);
  }
}
