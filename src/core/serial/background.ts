// A background owner, after Palm's SrmOpenBackground: it has the port only while nobody else wants it.
// Foreground runs keep a claim on it from their first wait to their end, so it never overtakes one.
import { acquireLock } from '../system/lock.ts';
import { Backoff } from '../timing.ts';
import { PortBusy } from './busy.ts';
import {
  backgroundKey,
  DEFAULT_WAIT,
  locatePort,
  LONGEST_POLL,
  openLocked,
  type OpenOptions,
} from './open.ts';
import type { Endpoint, Port } from './port.ts';

export interface Turn {
  /** Closed when the turn ends. */
  readonly port: Port;
  /** Aborted when a foreground run wants the port. */
  readonly wanted: AbortSignal;
}

/** 'again' gives the port up and asks for another turn. */
export type TurnOutcome = 'again' | 'done';

/** The longest single wait for the lock; a turn that has to come simply waits again. */
const LONGEST_WAIT = 3_600_000;

/** Runs turns until one is 'done' or throws. Only the first is limited by `wait`. A port has one such owner. */
export async function ownInBackground(
  spec: string,
  options: OpenOptions,
  work: (turn: Turn) => Promise<TurnOutcome>,
): Promise<void> {
  const { wait = DEFAULT_WAIT, command, signal, onWait } = options;
  const endpoint = await locatePort(spec, signal);
  let claims = 0;
  let wanted = new AbortController();
  const onClaims = (count: number): void => {
    claims = count;
    if (count > 0) wanted.abort();
  };
  const outcome = await acquireLock(backgroundKey(endpoint), { wait, command, signal, onWait, onClaims });
  if (!outcome.lock) {
    throw new PortBusy(spec, outcome.holder, 'A port has one background listener at a time; stop the other.');
  }
  try {
    for (let limit = wait; ; limit = Infinity) {
      const port = await takeTurn(spec, endpoint, { ...options, wait: limit }, () => claims > 0);
      wanted = new AbortController();
      onClaims(claims);
      const next = await work({ port, wanted: wanted.signal }).finally(() => port.close());
      if (next === 'done') return;
    }
  } finally {
    outcome.lock.release();
  }
}

async function takeTurn(
  spec: string,
  endpoint: Endpoint,
  options: OpenOptions & { readonly wait: number },
  isClaimed: () => boolean,
): Promise<Port> {
  const { command, signal, onWait } = options;
  const deadline = performance.now() + options.wait;
  const patience = new Backoff(options.wait, signal, LONGEST_POLL);
  for (;;) {
    let busy = new PortBusy(spec, { pid: null, command: 'another palm command' });
    if (!isClaimed()) {
      const wait = Math.min(deadline - performance.now(), LONGEST_WAIT);
      const outcome = await acquireLock(endpoint.lockKey, { wait, command, signal, onWait, yields: true });
      try {
        if (!outcome.lock) busy = new PortBusy(spec, outcome.holder);
        else if (!isClaimed()) return await openLocked(endpoint, options, outcome.lock);
      } catch (error) {
        if (!(error instanceof PortBusy)) {
          outcome.lock?.release();
          throw error;
        }
        busy = error;
      }
      outcome.lock?.release();
    }
    onWait?.(busy.holder);
    if (!(await patience.next())) throw busy;
  }
}
