import { toPalmError } from './error.ts';

/** Waits, or throws the signal's reason as soon as it is aborted. */
export function delay(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      clearTimeout(timer);
      reject(toPalmError(signal?.reason));
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    }, milliseconds);
    if (signal?.aborted) abort();
    else signal?.addEventListener('abort', abort, { once: true });
  });
}

/** Never resolves; throws the signal's reason once it is aborted. */
export function untilAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    const abort = (): void => reject(toPalmError(signal.reason));
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
  });
}

/** The pauses between the tries of a bounded poll: short at first, then longer. */
export class Backoff {
  private readonly deadline: number;
  private pause = 50;

  constructor(
    limit: number,
    private readonly signal?: AbortSignal,
    private readonly longestPause = 2000,
  ) {
    this.deadline = performance.now() + limit;
  }

  /** Waits for the next try; false when the time is up. */
  async next(): Promise<boolean> {
    const left = this.deadline - performance.now();
    if (left <= 0) return false;
    await delay(Math.min(this.pause, left), this.signal);
    this.pause = Math.min(this.pause * 2, this.longestPause);
    return true;
  }
}

/** Runs asynchronous jobs one after the other, in the order given. */
export class Queue {
  private tail: Promise<unknown> = Promise.resolve();

  run<T>(job: () => T | Promise<T>): Promise<T> {
    const result = this.tail.then(job);
    this.tail = result.catch(() => undefined);
    return result;
  }
}
