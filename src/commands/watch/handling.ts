// The watcher's handlers: the registered apps, as they are at each event, and the command of --exec.
import type { Context } from '../../cli/context.ts';
import { openDispatcher } from '../../cli/handlers.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import type { Dispatcher } from '../../core/events/apps/dispatcher.ts';
import { subscribers } from '../../core/events/apps/launch.ts';
import { Courier } from '../../core/events/jobs/courier.ts';
import { EXEC } from '../../core/events/jobs/offers.ts';
import { readApps, type App } from '../../core/store/apps.ts';

/** A handler that is this far behind gets no more events until it catches up. Messages wait on disk instead. */
const LONGEST_BACKLOG = 1000;

export function execApp(command: string, on: readonly string[], timeLimit: string): App {
  const shell = process.platform === 'win32' ? ['cmd.exe', '/c'] : ['/bin/sh', '-c'];
  return { name: EXEC, on, priority: Infinity, timeLimit, command: [...shell, command] };
}

export class Handling {
  readonly courier: Courier;
  private readonly dispatcher: Dispatcher;
  private readonly running = new Set<Promise<unknown>>();
  private registered = readApps();
  private isEnding = false;

  constructor(
    context: Context,
    private readonly exec: App | null,
    private readonly complain: (error: PalmError) => void,
  ) {
    this.dispatcher = openDispatcher(context);
    this.courier = new Courier({
      dispatcher: this.dispatcher,
      apps: () => this.apps(),
      onDamage: complain,
      complain,
      // A timer can fire a moment before its time.
      onPostponed: (id, due) =>
        setTimeout(() => this.isEnding || this.courier.deliver(id), due - Date.now() + 5),
    });
  }

  /** Whether an app is registered for this very topic. */
  isAwaited(topic: string): boolean {
    return this.registered.some(({ on }) => on.includes(topic));
  }

  /** Returns at once: nothing waits for a handler. */
  broadcast(topic: string, params: object): void {
    const apps = subscribers(this.apps(), topic).filter((app) => {
      if (this.dispatcher.backlog(app) < LONGEST_BACKLOG) return true;
      const message = `the handler "${app.name}" is ${LONGEST_BACKLOG} events behind, and misses new ones`;
      this.complain(new PalmError('handler-failed', message, { hint: 'Messages are kept for it.' }));
      return false;
    });
    if (apps.length === 0) return;
    const run = this.dispatcher.broadcast(apps, { topic, params }).finally(() => this.running.delete(run));
    this.running.add(run);
  }

  /** Waits for the handlers that have events in hand. What they fail at is left for the next run. */
  async finish(): Promise<void> {
    this.isEnding = true;
    await Promise.all([...this.running, this.courier.idle()]);
  }

  private apps(): App[] {
    try {
      this.registered = readApps();
    } catch (error) {
      this.complain(toPalmError(error).within('the handlers stay as they were'));
    }
    return this.exec ? [...this.registered, this.exec] : this.registered;
  }
}
