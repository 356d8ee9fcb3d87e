// Keeps a connection going through unplugs, restarts and silence.
import { hasCode, toPalmError, type PalmError } from '../../error.ts';
import { delay } from '../../timing.ts';

const FIRST_PAUSE = 200;
const LONGEST_PAUSE = 10_000;
/** At the start a modem has this long to appear. After that, a wrong port is likelier than a slow one. */
const START_PATIENCE = 5000;

export interface ReconnectOptions {
  /** Ends the waiting. Its reason is thrown. */
  readonly signal: AbortSignal;
  /** Told of each failure after the first success; `wasUp` is false for a try that failed. */
  readonly onDown: (error: PalmError, wasUp: boolean) => void;
}

/** `connect` calls `onUp` once it works, and returns when its work is done. */
export async function stayConnected(
  connect: (onUp: () => void) => Promise<void>,
  { signal, onDown }: ReconnectOptions,
): Promise<void> {
  const deadline = performance.now() + START_PATIENCE;
  let hasBeenUp = false;
  for (let pause = FIRST_PAUSE; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    let wasUp = false;
    const started = performance.now();
    try {
      return await connect(() => void (wasUp = hasBeenUp = true));
    } catch (thrown) {
      signal.throwIfAborted();
      const error = toPalmError(thrown);
      const mayPass = hasCode(error, 'port-not-found', 'port-permission', 'link-lost', 'phone-restarted');
      if (hasBeenUp ? hasCode(thrown, 'internal') : !mayPass || performance.now() + pause > deadline)
        throw thrown;
      if (hasBeenUp) onDown(error, wasUp);
      // A fault that shows right after each set-up, such as a failing SIM, must not be met five times a second.
      const isNewFault = mayPass || performance.now() - started > LONGEST_PAUSE;
      if (wasUp && isNewFault) pause = FIRST_PAUSE;
    }
    await delay(pause, signal);
  }
}
