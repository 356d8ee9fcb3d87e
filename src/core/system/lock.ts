// A lock between processes that is a listening socket. The kernel frees it when its holder dies, and
// a waiter that connects learns who holds it and wakes the moment it is released.
import fs from 'node:fs';
import net from 'node:net';
import { describeSystemError, PalmError, systemCode } from '../error.ts';
import { isJsonObject } from '../text/json-document.ts';
import { delay } from '../timing.ts';

export interface Holder {
  readonly pid: number | null;
  /** The program, or palm's command such as "palm sms send"; never its arguments. */
  readonly command: string | null;
  /** It lets go when asked to. */
  readonly yields?: boolean;
}

export interface Lock {
  readonly release: () => void;
}

export interface LockOptions {
  /** How long to queue, in milliseconds. */
  readonly wait: number;
  /** What waiters are told holds the lock. */
  readonly command?: string;
  readonly signal?: AbortSignal;
  readonly onWait?: (holder: Holder) => void;
  /** Called whenever the lock is found held, even with no time left to wait. */
  readonly onHeld?: (holder: Holder) => void;
  /** Tells waiters that this holder lets go when asked to. */
  readonly yields?: boolean;
  /** The least time to wait for a holder that yields, in milliseconds. */
  readonly handover?: number;
  /** Told, while the lock is held, how many claims there are on it. */
  readonly onClaims?: (count: number) => void;
}

export type LockOutcome = { readonly lock: Lock } | { readonly lock: null; readonly holder: Holder };

const UNKNOWN_HOLDER: Holder = { pid: null, command: null };
/** How long a holder has to say who it is, and whether it yields; on a loaded machine it is slow to. */
const GREETING_TIME = 2000;
/** Padded to all of sun_path, since Node versions differ in whether they pad an abstract name. */
const ABSTRACT_NAME_LENGTH = 108;

export function describeHolder({ pid, command }: Holder): string {
  return `${command ?? 'another program'}${pid === null ? '' : ` (pid ${pid})`}`;
}

export async function acquireLock(key: string, options: LockOptions): Promise<LockOutcome> {
  const address = addressOf(key);
  const deadline = performance.now() + options.wait;
  for (;;) {
    options.signal?.throwIfAborted();
    const lock = await listen(address, options);
    if (lock) return { lock };
    const holder = await waitForRelease(address, deadline, options);
    if (holder) return { lock: null, holder };
  }
}

/** Makes itself known to a lock's holder until it is withdrawn or its process dies. It takes no lock. */
export class Claim {
  private socket: net.Socket | null = null;

  constructor(private readonly key: string) {}

  /** Does nothing while the claim stands, or where nobody holds the lock. */
  make(): void {
    if (this.socket && !this.socket.destroyed) return;
    this.socket = net.connect(addressOf(this.key)).on('error', () => undefined);
    this.socket.unref().resume().write('claim\n');
  }

  withdraw(): void {
    this.socket?.destroy();
  }
}

function addressOf(key: string): string {
  // FNV-1a: node:crypto would cost every command several milliseconds to load.
  let hash = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(key)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  const name = `palm-lock-${hash.toString(16)}`;
  if (process.platform === 'linux') return `\0${name}`.padEnd(ABSTRACT_NAME_LENGTH, '-');
  return process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `/tmp/${name}.sock`;
}

function listen(address: string, options: LockOptions): Promise<Lock | null> {
  const waiters = new Set<net.Socket>();
  const { command = 'palm', yields, onClaims } = options;
  let claims = 0;
  const server = net.createServer((waiter) => {
    waiters.add(waiter);
    waiter.on('close', () => waiters.delete(waiter)).on('error', () => undefined);
    waiter.once('data', () => {
      onClaims?.(++claims);
      waiter.on('close', () => onClaims?.(--claims));
    });
    waiter.unref().write(`${JSON.stringify({ pid: process.pid, command, yields })}\n`);
  });
  const release = (): void => {
    server.close();
    for (const waiter of waiters) waiter.destroy();
  };
  return new Promise((resolve, reject) => {
    server.on('error', (error) => {
      if (systemCode(error) === 'EADDRINUSE') resolve(null);
      else reject(new PalmError('store-busy', `cannot take a lock: ${describeSystemError(error)}`));
    });
    server.unref().listen({ path: address, exclusive: true }, () => resolve({ release }));
  });
}

/** Null when the lock is worth trying again; its holder when the time ran out first. */
async function waitForRelease(
  address: string,
  deadline: number,
  options: LockOptions,
): Promise<Holder | null> {
  const socket = net.connect(address).setEncoding('utf8');
  let holder = UNKNOWN_HOLDER;
  let timer: NodeJS.Timeout | undefined;
  let stop = (): void => undefined;
  const ending = await new Promise<string | null>((resolve) => {
    stop = () => resolve('stopped');
    const stopAfter = (least: number): void => {
      clearTimeout(timer);
      timer = setTimeout(stop, Math.max(least, deadline - performance.now()));
    };
    stopAfter(GREETING_TIME);
    options.signal?.addEventListener('abort', stop);
    socket.on('error', (error) => resolve(systemCode(error))).on('close', () => resolve(null));
    socket.once('data', (greeting: string) => {
      holder = parseGreeting(greeting);
      if (performance.now() < deadline) options.onWait?.(holder);
      options.onHeld?.(holder);
      stopAfter(holder.yields ? (options.handover ?? 0) : 0);
    });
  });
  clearTimeout(timer);
  options.signal?.removeEventListener('abort', stop);
  socket.destroy();
  options.signal?.throwIfAborted();
  if (ending === 'stopped') return holder;
  // Where the socket is a file, it outlives a holder that crashed.
  if (ending === 'ECONNREFUSED' && address.startsWith('/')) fs.rmSync(address, { force: true });
  if (ending === null) return null;
  if (performance.now() > deadline + GREETING_TIME) return holder;
  await delay(2, options.signal);
  return null;
}

function parseGreeting(greeting: string): Holder {
  try {
    const value: unknown = JSON.parse(greeting);
    if (isJsonObject(value) && typeof value.pid === 'number' && typeof value.command === 'string') {
      return { pid: value.pid, command: value.command, yields: value.yields === true };
    }
  } catch {
    // Whatever listens there holds the lock all the same.
  }
  return UNKNOWN_HOLDER;
}
