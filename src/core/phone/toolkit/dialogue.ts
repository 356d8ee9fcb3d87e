// A session with the SIM's application: each command gets an answer, from the user or from palm.
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import { formatDuration } from '../../text/duration.ts';
import type { Answer } from '../../toolkit/answer.ts';
import type { ProactiveCommand } from '../../toolkit/command.ts';
import type { CommandName, ResultName } from '../../toolkit/names.ts';
import {
  actionBehind,
  ACTIONS,
  canCarryOut,
  carryOut,
  describeAction,
  refusalOf,
  type Outcome,
} from './actions.ts';
import { CARD_TIMEOUT } from './driver.ts';
import { routineAnswer } from './routine.ts';
import type { Toolkit } from './toolkit.ts';

/** A person at a terminal, or the answers given on a command line. */
export interface User {
  show(command: ProactiveCommand): void;
  /** For a menu, or a request for input. */
  answer(command: ProactiveCommand): Promise<Answer>;
  /** `action` reads "call +15550100". */
  consent(action: string): Promise<boolean>;
}

export interface Step extends ProactiveCommand {
  /** Null where the modem dealt with the command by itself. */
  readonly response: ResultName | null;
}

/** How long a SIM that has been answered may take to go on, where silence is no fault. */
export const QUIET = 2000;
/** A command that waits is announced along with the reply that switches announcements on. */
export const GLANCE = 100;
const MENU_WAIT = 5000;
/** No application has so many screens in one session; a SIM that does is going round in circles. */
const MOST_COMMANDS = 500;
/** What a user who chose an item was after, unlike the timers and polls that a SIM asks for in passing. */
const PURPOSEFUL: readonly CommandName[] = [
  'launch-browser',
  'run-at-command',
  'submit-mms',
  'retrieve-mms',
  'display-mms',
  'unknown',
];

const TERMINATE: Answer = { result: 'terminated' };

export class Dialogue {
  readonly steps: Step[] = [];
  /** The first thing that went wrong. After it nothing more is entered, dialled or sent. */
  failure: PalmError | null = null;
  /** False while the SIM's commands are not the result of what this user chose. */
  private attended = false;

  constructor(
    private readonly toolkit: Toolkit,
    private readonly user: User,
  ) {}

  /** Ends what the SIM is in the middle of, and gets its menu. */
  async mainMenu(): Promise<ProactiveCommand> {
    const { toolkit } = this;
    const { phone, driver } = toolkit;
    phone.progress({ stage: 'Waiting for the menu' });
    await this.endSession();
    if (!toolkit.menu) {
      toolkit.menu = await driver.requestMenu();
      const patience = toolkit.rememberedMenu ? QUIET / 2 : (phone.options.timeout ?? MENU_WAIT);
      await this.converse(toolkit.menu ? GLANCE : patience, QUIET);
    }
    const menu = toolkit.menu ?? toolkit.rememberedMenu;
    if (menu?.items.length) return menu;
    throw new PalmError('not-found', 'the SIM offers no menu', {
      hint: 'If it should have one, run `palm cat profile --set host` and restart the phone.',
    });
  }

  /** Answers until the SIM is idle, entering nothing and agreeing to nothing. */
  async endSession(): Promise<void> {
    if ((await this.converse(GLANCE, QUIET)) > 0) return;
    await this.toolkit.resume();
    const { pending } = this.toolkit;
    if (!pending) return;
    // The modem may have given up on it since the run that heard it.
    await this.handle(pending).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
    });
    await this.converse(QUIET, QUIET);
  }

  /** Chooses from the main menu, and follows the session to its end. */
  async select(menu: ProactiveCommand, { item = 0, result }: Answer): Promise<void> {
    const { phone, driver } = this.toolkit;
    if (result === 'ok' && !(await this.mayChoose(menu, item))) return;
    const leaveAlone = phone.onClose('the toolkit session', () => this.abandon());
    const limit = phone.options.timeout ?? CARD_TIMEOUT;
    await driver.select(item, result === 'help');
    this.attended = true;
    const heard = await this.converse(limit, driver.announcesEnd ? limit : QUIET);
    this.attended = false;
    leaveAlone();
    if (heard === 0)
      throw new PalmError('timeout', `the SIM did not answer the choice within ${formatDuration(limit)}`);
    await driver.finish();
  }

  private async abandon(): Promise<void> {
    this.attended = false;
    if (!this.toolkit.pending) await this.toolkit.next(QUIET / 4);
    const { pending } = this.toolkit;
    if (pending) await this.toolkit.respond(pending.command in ACTIONS ? refusalOf(pending) : TERMINATE);
  }

  /** Returns how many times the SIM spoke. */
  private async converse(firstWait: number, laterWait: number): Promise<number> {
    const { toolkit } = this;
    for (let heard = 0; heard < MOST_COMMANDS; heard++) {
      toolkit.phone.progress({ stage: 'Waiting for the SIM' });
      const event = await toolkit.next(heard === 0 ? firstWait : laterWait);
      if (!event) return heard;
      const { kind, proactive } = event;
      if (kind === 'request' && proactive) await this.handle(proactive);
      else if (proactive) this.notice(proactive);
      // A modem that keeps the menu announces it again when the session is over.
      const isOver = kind === 'end' || (proactive?.command === 'setup-menu' && toolkit.driver.carriesOut);
      if (isOver && (this.attended || !toolkit.hasNews)) return heard + 1;
    }
    throw new PalmError('bad-reply', `the SIM sent more than ${MOST_COMMANDS} commands in one session`);
  }

  private async handle(command: ProactiveCommand): Promise<void> {
    const isQuestion = command.input !== null || command.command === 'select-item';
    if (!isQuestion) this.user.show(command);
    const { answer, failure } = await this.decide(command, isQuestion);
    if (this.attended) this.failure ??= failure ?? null;
    this.record(command, answer.result);
    await this.toolkit.respond(answer);
  }

  private async decide(command: ProactiveCommand, isQuestion: boolean): Promise<Outcome> {
    const isWanted = this.attended && !this.failure;
    if (isQuestion) return isWanted ? this.askUser(command) : { answer: TERMINATE };
    if (canCarryOut(this.toolkit, command)) {
      const agreed = isWanted && (await this.agrees(describeAction(command)));
      return agreed ? carryOut(this.toolkit, command) : { answer: refusalOf(command) };
    }
    const answer = await routineAnswer(this.toolkit, command);
    if (!(command.command in ACTIONS) && !PURPOSEFUL.includes(command.command)) return { answer };
    const message = `the SIM asked for ${command.command}${command.url ? ` ${command.url}` : ''}, which palm cannot do`;
    return { answer, failure: new PalmError('unsupported', message) };
  }

  private async askUser(command: ProactiveCommand): Promise<Outcome> {
    try {
      const answer = await this.user.answer(command);
      const allowed =
        answer.item === undefined || answer.result !== 'ok' || (await this.mayChoose(command, answer.item));
      return { answer: allowed ? answer : TERMINATE };
    } catch (error) {
      if (!hasCode(error, 'usage', 'bad-input', 'not-found', 'ambiguous')) throw error;
      return { answer: TERMINATE, failure: error };
    }
  }

  private async mayChoose(menu: ProactiveCommand, item: number): Promise<boolean> {
    const action = actionBehind(menu, item);
    return action === null || this.agrees(action);
  }

  private async agrees(action: string): Promise<boolean> {
    try {
      return await this.user.consent(action);
    } catch (error) {
      if (!hasCode(error, 'confirmation-required', 'declined')) throw error;
      this.failure ??= error;
      return false;
    }
  }

  private notice(command: ProactiveCommand): void {
    this.user.show(command);
    this.record(command, null);
  }

  private record(command: ProactiveCommand, response: ResultName | null): void {
    const isSetUp = command.command === 'setup-menu' || command.command === 'setup-event-list';
    if (!isSetUp) this.steps.push({ ...command, response });
  }
}
