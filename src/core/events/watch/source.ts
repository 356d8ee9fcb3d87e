// A source is one service's part in watching. It lives as long as the watcher, across turns and reconnections.
import type { PalmError } from '../../error.ts';
import type { Phone } from '../../phone/phone.ts';
import type { EventKind } from '../topics.ts';
import type { Task, Timing } from './agenda.ts';
import type { News } from './event.ts';

/** One spell of having the port. */
export interface Turn {
  readonly phone: Phone;
  /** The first since the phone was connected or restarted. */
  readonly isFresh: boolean;
  /** Whether the turn ends only to lend the port, so that harmless settings may stay. */
  readonly isLending: () => boolean;
  /** Whether a long task should end at its next step. */
  readonly shouldMakeWay: () => boolean;
  /** Plans this source's task of that name. */
  readonly plan: (name: string, task: Task, timing?: Timing) => void;
  readonly onLine: (listener: (line: string) => void) => void;
  readonly tell: (news: News) => void;
  /** For trouble that does not stop the watcher. */
  readonly complain: (error: PalmError) => void;
}

export interface Source {
  readonly kinds: readonly EventKind[];
  readonly needsSim: boolean;
  /** Messages depend on it, so it is never given up, and is polled even while others want the port. */
  readonly isVital?: boolean;
  /** Called as each turn starts, before any command is sent. */
  listen?(turn: Turn): void;
  /** Has the phone announce things. Throws `unsupported` where there is nothing to watch. */
  setUp?(turn: Turn): Promise<void>;
  poll?(turn: Turn): Promise<void>;
}
