// What the watcher has to do with the phone. Each task is short, so that the port can be given up between any two.

export type Task = () => Promise<unknown>;

export interface Timing {
  /** In milliseconds from now. */
  readonly after?: number;
  /** Goes before other tasks that are due. */
  readonly urgent?: boolean;
}

export interface Planned {
  readonly name: string;
  readonly task: Task;
  readonly at: number;
  readonly urgent: boolean;
}

export class Agenda {
  private readonly planned = new Map<string, Planned>();
  private wake: (() => void) | null = null;

  /** A task that is planned twice under one name runs once, at the earlier time. */
  plan(name: string, task: Task, { after = 0, urgent = false }: Timing = {}): void {
    const before = this.planned.get(name);
    const at = Math.min(performance.now() + after, before?.at ?? Infinity);
    this.planned.set(name, { name, task, at, urgent: urgent || before?.urgent === true });
    this.wake?.();
  }

  get hasUrgent(): boolean {
    return this.due().some(({ urgent }) => urgent);
  }

  /** Waits for the next task; null once the signal is aborted. */
  async next(signal: AbortSignal): Promise<Planned | null> {
    while (!signal.aborted) {
      const due = this.due();
      const first = due.find(({ urgent }) => urgent) ?? due[0];
      if (first && this.planned.delete(first.name)) return first;
      await this.sleep(signal);
    }
    return null;
  }

  private due(): Planned[] {
    const now = performance.now();
    return [...this.planned.values()].filter(({ at }) => at <= now).sort((a, b) => a.at - b.at);
  }

  private async sleep(signal: AbortSignal): Promise<void> {
    const soonest = Math.min(...[...this.planned.values()].map(({ at }) => at));
    let timer: NodeJS.Timeout | undefined;
    let wake = (): void => undefined;
    await new Promise<void>((resolve) => {
      this.wake = wake = resolve;
      signal.addEventListener('abort', wake);
      if (soonest < Infinity) timer = setTimeout(wake, Math.ceil(soonest - performance.now()));
    });
    clearTimeout(timer);
    signal.removeEventListener('abort', wake);
    this.wake = null;
  }
}
