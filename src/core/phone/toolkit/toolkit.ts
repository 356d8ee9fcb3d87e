// The state of a SIM's toolkit: its menu, and the one command that waits for an answer.
import { isRefusal, PalmError, toPalmError } from '../../error.ts';
import { recallCard, rememberCard, type CardMemory } from '../../store/toolkit-memory.ts';
import { Backoff } from '../../timing.ts';
import type { Answer } from '../../toolkit/answer.ts';
import type { ProactiveCommand } from '../../toolkit/command.ts';
import { decodeCommand } from '../../toolkit/decode.ts';
import { toolkitEvent, type ToolkitEvent } from '../../toolkit/event.ts';
import type { Phone } from '../phone.ts';
import type { Driver } from './driver.ts';

const LOOK_EVERY = 50;
/** Modems give up on an unanswered command within minutes. */
const PENDING_LIFE = 10 * 60_000;
const MOST_UNREAD = 256;

/** The toolkit's unsolicited lines, kept from before it is known whose they are. */
export class Announcements {
  readonly lines: string[] = [];

  constructor(phone: Phone) {
    phone.channel.onUnsolicited(({ line }) => {
      if (toolkitEvent(line) && this.lines.push(line) > MOST_UNREAD) this.lines.shift();
    });
  }
}

export class Toolkit {
  /** The command that waits for an answer, once this run has read it. */
  pending: ProactiveCommand | null = null;
  /** The menu that the SIM has set up in this run. */
  menu: ProactiveCommand | null = null;
  private memory: CardMemory;
  private saved: CardMemory;

  constructor(
    readonly phone: Phone,
    readonly driver: Driver,
    private readonly announcements: Announcements,
    private readonly card: string,
  ) {
    this.saved = this.memory = recallCard(card);
    phone.onClose('the toolkit memory', () => this.save());
  }

  /** A failure is only a warning, since the SIM has had its answers all the same. */
  async save(): Promise<void> {
    if (this.memory === this.saved) return;
    this.saved = this.memory;
    await rememberCard(this.card, this.memory).catch((error: unknown) =>
      this.phone.warn(`a later run will not know what the SIM has said: ${toPalmError(error).message}`),
    );
  }

  /** For how many milliseconds the command that waits has done so; 0 with none. */
  get pendingAge(): number {
    const { pending } = this.memory;
    return pending ? Date.now() - Date.parse(pending.time) : 0;
  }

  /** The menu that an earlier run was given. */
  get rememberedMenu(): ProactiveCommand | null {
    return this.memory.menu === null ? null : decodeCommand(this.memory.menu);
  }

  /** Null when the SIM has not said which events it wants. */
  get events(): readonly string[] | null {
    return this.memory.events;
  }

  get hasNews(): boolean {
    return this.announcements.lines.length > 0;
  }

  /** A modem that keeps the menu announces it again when the session is over. */
  endsSession({ kind, proactive }: ToolkitEvent): boolean {
    return kind === 'end' || (proactive?.command === 'setup-menu' && this.driver.carriesOut);
  }

  /** What the SIM says next; null when it stays silent for this many milliseconds. */
  async next(wait: number): Promise<ToolkitEvent | null> {
    const patience = new Backoff(wait, this.phone.signal, LOOK_EVERY);
    do {
      for (let line; (line = this.announcements.lines.shift()) !== undefined;) {
        // A modem may announce the command that waits a second time.
        const event = this.pending && line === this.memory.pending?.line ? null : await this.take(line);
        if (event) return event;
      }
    } while (await patience.next());
    return null;
  }

  /** Takes up the command that an earlier run left waiting, if the SIM has said nothing since. */
  async resume(): Promise<void> {
    const { pending } = this.memory;
    if (this.pending || !pending) return;
    this.memory = { ...this.memory, pending: null };
    if (Date.now() - Date.parse(pending.time) < PENDING_LIFE) await this.take(pending.line, pending.time);
  }

  async respond(answer: Answer): Promise<void> {
    const [command, before] = [this.pending, this.memory];
    if (!command) throw new PalmError('not-found', 'the SIM is not waiting for an answer');
    // Repeats of this command that are still unread would be taken for new ones.
    const { lines } = this.announcements;
    while (lines.length > 0 && lines[0] === before.pending?.line) lines.shift();
    this.wait(null);
    try {
      await this.driver.respond(command, answer);
    } catch (error) {
      // Nothing went out, so the command still waits.
      if (error instanceof PalmError && error.code === 'unsupported' && !isRefusal(error))
        [this.pending, this.memory] = [command, before];
      throw error;
    }
    if (answer.result === 'ok' && command.command === 'setup-event-list')
      this.memory = { ...this.memory, events: (command.details.events as string[] | undefined) ?? null };
  }

  private async take(line: string, time = new Date().toISOString()): Promise<ToolkitEvent | null> {
    const event = toolkitEvent(line, this.driver.family);
    if (event?.family !== this.driver.family) return null;
    const proactive = event.proactive && (await this.driver.complete(event.proactive));
    if (event.kind === 'request' && proactive) this.wait(proactive, { line, time });
    else this.wait(null);
    if (proactive?.command === 'setup-menu') {
      this.menu = proactive;
      this.memory = { ...this.memory, menu: proactive.hex };
    }
    return { ...event, proactive };
  }

  private wait(command: ProactiveCommand | null, pending: CardMemory['pending'] = null): void {
    this.pending = command;
    this.memory = { ...this.memory, pending };
  }
}
