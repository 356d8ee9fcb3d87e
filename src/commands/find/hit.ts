// What a search yields: hits, and the sources that could not be searched.
import { toPalmError, type PalmError } from '../../core/error.ts';
import { summarize, type Message } from '../../core/sms/message.ts';

export const SOURCES = ['contacts', 'messages', 'inbox', 'apps'] as const;
export type Source = (typeof SOURCES)[number];

export interface Hit {
  /** What `palm open` takes. */
  readonly ref: string;
  readonly source: Source;
  readonly name: string | null;
  readonly number: string | null;
  readonly time: string | null;
  readonly text: string | null;
}

export interface Failure {
  /** What was not searched, such as "the contacts in SM". */
  readonly what: string;
  readonly error: PalmError;
}

export class Findings {
  readonly hits: Hit[] = [];
  readonly failures: Failure[] = [];
  /** Whether anything could be searched, whether or not it held a match. */
  isAnswered = false;

  add(hits: Iterable<Hit>): void {
    for (const hit of hits) this.hits.push(hit);
    this.isAnswered = true;
  }

  /** A cancel or a bug is thrown on. */
  fail(what: string, cause: unknown): void {
    const error = toPalmError(cause);
    if (error.exit >= 130 || error.code === 'internal') throw error;
    this.failures.push({ what, error });
  }
}

export function messageHit(ref: string, source: Source, message: Message): Hit {
  return { ref, source, name: null, number: message.number, time: message.time, text: summarize(message) };
}
