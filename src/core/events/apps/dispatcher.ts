// Passes each event to its handlers in priority order. A handler takes its events one at a time and in
// order, in a lane of its own, so that one which hangs holds up nobody else.
import type { App } from '../../store/apps.ts';
import { Queue } from '../../timing.ts';
import type { Launch } from './launch.ts';
import { runApp, type Outcome } from './run.ts';

/** Once one run of a handler has taken this long, the handlers after it stop waiting for it. */
const HEAD_START = 5000;
/** How long the handlers that are running have to finish when palm is stopped. */
const STOP_GRACE = 5000;

export interface DispatcherOptions {
  readonly variables: NodeJS.ProcessEnv;
  /** Once aborted, no further handler starts. */
  readonly signal: AbortSignal;
  onOutcome(outcome: Outcome, launch: Launch): void;
}

/** One handler's part in an event. */
export interface Turn {
  readonly app: App;
  /** Called when its time comes; null passes. */
  begin(): Launch | null | Promise<Launch | null>;
  end?(outcome: Outcome): void | Promise<void>;
}

/** A turn's place in its event. */
interface Place {
  readonly rank: number;
  /** The rank of the first handler that has marked the event handled. */
  readonly event: { handledBy: number };
}

class Lane {
  readonly queue = new Queue();
  readonly waiters = new Set<() => void>();
  backlog = 0;
  isSlow = false;

  proveSlow(): void {
    this.isSlow = true;
    for (const wake of [...this.waiters]) wake();
  }

  /** Resolves when the turn is over, or as soon as the handler proves slow. */
  wait(turn: Promise<unknown>): Promise<void> {
    if (this.isSlow) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => void (this.waiters.delete(wake), resolve());
      this.waiters.add(wake);
      turn.then(wake, wake);
    });
  }
}

export class Dispatcher {
  private readonly lanes = new Map<string, Lane>();
  private readonly kill = new AbortController();

  constructor(private readonly options: DispatcherOptions) {
    options.signal.addEventListener('abort', () => setTimeout(() => this.kill.abort(), STOP_GRACE).unref());
  }

  get isStopping(): boolean {
    return this.options.signal.aborted;
  }

  /** How many events wait for this handler. */
  backlog(app: App): number {
    return this.lanes.get(app.name)?.backlog ?? 0;
  }

  broadcast(apps: readonly App[], launch: Launch): Promise<Outcome[]> {
    return this.play(apps.map((app) => ({ app, begin: () => launch })));
  }

  /** The outcomes of the handlers that ran, once they all have ended. */
  async play(turns: readonly Turn[]): Promise<Outcome[]> {
    const results: Promise<Outcome | null>[] = [];
    const event = { handledBy: Infinity };
    for (const [rank, turn] of turns.entries()) {
      const lane = this.lanes.get(turn.app.name) ?? new Lane();
      this.lanes.set(turn.app.name, lane);
      lane.backlog++;
      const result = lane.queue
        .run(() => this.take(turn, lane, { rank, event }))
        .finally(() => lane.backlog--);
      // A failure is thrown below, when every turn has been queued.
      result.catch(() => undefined);
      results.push(result);
      await lane.wait(result);
    }
    return (await Promise.all(results)).filter((outcome) => outcome !== null);
  }

  private async take(turn: Turn, lane: Lane, { rank, event }: Place): Promise<Outcome | null> {
    // A handler that has fallen behind still gets what one after it has handled meanwhile.
    const launch = event.handledBy < rank || this.isStopping ? null : await turn.begin();
    if (!launch) return null;
    let ranLong = false;
    const timer = setTimeout(() => {
      ranLong = true;
      lane.proveSlow();
    }, HEAD_START);
    const outcome = await runApp(turn.app, launch, {
      variables: this.options.variables,
      signal: this.kill.signal,
    });
    clearTimeout(timer);
    // With a short limit, a handler that always hangs would cost the others that limit on every event.
    if (outcome.timedOut || (ranLong && !outcome.ok)) lane.proveSlow();
    else lane.isSlow = false;
    if (outcome.handled) event.handledBy = Math.min(event.handledBy, rank);
    this.options.onOutcome(outcome, launch);
    await turn.end?.(outcome);
    return outcome;
  }
}
