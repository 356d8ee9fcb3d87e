// Runs the sources over the phone, one turn with the port at a time.
import { isBootCode } from '../../at/lines.ts';
import { hasCode, PalmError, toPalmError } from '../../error.ts';
import type { Phone } from '../../phone/phone.ts';
import { needRadio } from '../../phone/radio.ts';
import { needSim } from '../../phone/sim.ts';
import type { TurnOutcome } from '../../serial/background.ts';
import { Agenda, type Task } from './agenda.ts';
import type { News } from './event.ts';
import type { Source, Turn } from './source.ts';

/** A query that a live phone leaves unanswered this often in a row is not asked again until it reconnects. */
const MOST_TIME_OUTS = 2;
/** No phone, and a locked or missing SIM. */
const DISCONNECTING_EXITS = [3, 5];
/** A phone that restarts without a word has these at their defaults again. */
const SETTING_QUERIES = ['AT+CMEE?', 'AT+CNMI?'];

export interface WatcherOptions {
  readonly sources: readonly Source[];
  /** The time between polls, in milliseconds. */
  readonly poll: number;
  /** Ends the watch after the task in hand. */
  readonly done: AbortSignal;
  readonly tell: (news: News) => void;
  readonly complain: (error: PalmError) => void;
  /** Called when the phone is set up, with why each source that it cannot serve is left out. */
  readonly onUp: (lacking: ReadonlyMap<Source, PalmError>) => void;
  /** Called when a lent port has come back. */
  readonly onResume: () => void;
}

interface Shift {
  readonly phone: Phone;
  readonly agenda: Agenda;
  readonly turnOf: (source: Source) => Turn;
}

export class Watcher {
  private isUp = false;
  private readonly lacking = new Map<Source, PalmError>();
  private readonly timeOuts = new Map<Source, number>();
  /** The vital sources that this phone has served, and so will again once it has started. */
  private readonly proven = new Set<Source>();
  private lastVitalPoll = 0;

  constructor(private readonly options: WatcherOptions) {}

  /** Has the next turn set the phone up from the start. */
  disconnect(): void {
    this.isUp = false;
  }

  /** Throws when the phone is lost, or has restarted. */
  async takeTurn(phone: Phone, wanted: AbortSignal): Promise<TurnOutcome> {
    const { done, sources } = this.options;
    const restart = new AbortController();
    const over = AbortSignal.any([wanted, done, phone.signal, restart.signal]);
    const shift = this.openShift(phone, wanted, over);
    phone.channel.onUnsolicited(
      ({ line }) =>
        isBootCode(line) && restart.abort(new PalmError('phone-restarted', 'the phone restarted')),
    );
    for (const source of sources) source.listen?.(shift.turnOf(source));

    await (this.isUp ? this.resume(shift) : this.connect(shift));
    for (let next; (next = await shift.agenda.next(over));) await next.task();
    phone.signal.throwIfAborted();
    if (done.aborted) return 'done';
    restart.signal.throwIfAborted();
    return 'again';
  }

  private get serving(): Source[] {
    return this.options.sources.filter((source) => !this.lacking.has(source));
  }

  private openShift(phone: Phone, wanted: AbortSignal, over: AbortSignal): Shift {
    const { tell, complain, done } = this.options;
    const agenda = new Agenda();
    const isFresh = !this.isUp;
    const turnOf = (source: Source): Turn => ({
      phone,
      isFresh,
      tell,
      complain,
      isLending: () => this.isUp && wanted.aborted && !done.aborted && !phone.options.signal.aborted,
      shouldMakeWay: () => over.aborted || agenda.hasUrgent,
      onLine: (listener) => phone.channel.onUnsolicited(({ line }) => listener(line)),
      plan: (name, task, timing) =>
        agenda.plan(`${source.kinds.join()} ${name}`, () => this.attempt(phone, source, task), timing),
    });
    return { phone, agenda, turnOf };
  }

  /** Not cut short for another command, or a busy port would keep the watcher from ever starting. */
  private async connect(shift: Shift): Promise<void> {
    const { phone, turnOf } = shift;
    this.lacking.clear();
    this.timeOuts.clear();
    if (this.serving.some((source) => source.needsSim)) {
      await needRadio(phone);
      await needSim(phone);
    }
    for (const source of this.serving) {
      const setUp = async (): Promise<void> => {
        await source.setUp?.(turnOf(source));
        if (source.isVital) this.proven.add(source);
      };
      const orLack = (error: unknown): void => {
        if (!hasCode(error, 'unsupported') || this.proven.has(source)) throw error;
        this.lacking.set(source, error);
      };
      await this.attempt(phone, source, () => setUp().catch(orLack));
    }
    const settings = await readSettings(phone);
    this.isUp = true;
    this.options.onUp(this.lacking);
    await this.pollVital(shift);
    this.planPolls(
      shift,
      settings,
      this.serving.filter(({ isVital }) => !isVital),
    );
  }

  /** What arrived while the port was lent comes first. Any setting may have been changed meanwhile. */
  private async resume(shift: Shift): Promise<void> {
    const { phone, agenda, turnOf } = shift;
    this.options.onResume();
    const isOverdue = performance.now() - this.lastVitalPoll > this.options.poll;
    for (const source of this.serving) {
      const turn = turnOf(source);
      const setUp = async (): Promise<void> => source.setUp?.(turn);
      if (source.isVital && isOverdue) await this.attempt(phone, source, setUp);
      else turn.plan('set-up', setUp);
      if (!source.isVital || !isOverdue) turn.plan('poll', () => this.poll(source, turn));
    }
    if (isOverdue) await this.pollVital(shift);
    agenda.plan('settings', async () => this.planPolls(shift, await readSettings(phone), []));
  }

  private async pollVital({ phone, turnOf }: Shift): Promise<void> {
    for (const source of this.serving.filter(({ isVital }) => isVital))
      await this.attempt(phone, source, () => this.poll(source, turnOf(source)));
  }

  private async poll(source: Source, turn: Turn): Promise<void> {
    if (source.isVital && source.poll) this.lastVitalPoll = performance.now();
    await source.poll?.(turn);
  }

  /** Polls these sources now, and all of them at each interval. The check of the settings finds a silent phone too. */
  private planPolls(shift: Shift, settings: string, sources: readonly Source[]): void {
    const { phone, agenda, turnOf } = shift;
    for (const source of sources) turnOf(source).plan('poll', () => this.poll(source, turnOf(source)));
    const check = async (): Promise<void> => {
      if ((await readSettings(phone)) !== settings)
        throw new PalmError('phone-restarted', 'the phone has lost its settings, as after a restart');
      this.planPolls(shift, settings, this.serving);
    };
    agenda.plan('settings', check, { after: this.options.poll });
  }

  /** One source's trouble is told, and stops neither the others nor the watcher. */
  private async attempt(phone: Phone, source: Source, task: Task): Promise<void> {
    if (this.lacking.has(source)) return;
    try {
      await task();
      this.timeOuts.delete(source);
    } catch (thrown) {
      phone.signal.throwIfAborted();
      const error = toPalmError(thrown);
      if (error.code === 'timeout') {
        // Throws if the phone has gone silent altogether.
        await phone.channel.synchronize(phone.signal);
        const timeOuts = (this.timeOuts.get(source) ?? 0) + 1;
        this.timeOuts.set(source, timeOuts);
        if (timeOuts >= MOST_TIME_OUTS && !source.isVital) this.lacking.set(source, error);
      } else if (DISCONNECTING_EXITS.includes(error.exit) || error.code === 'internal') throw error;
      this.options.complain(error);
    }
  }
}

async function readSettings(phone: Phone): Promise<string> {
  const lines: string[] = [];
  for (const query of SETTING_QUERIES)
    lines.push((await phone.attempt(query))?.rows.at(-1)?.texts().join() ?? '');
  return lines.join(' ');
}
