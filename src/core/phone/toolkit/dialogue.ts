// A session with the SIM's application: each command gets an answer, from the user or from palm.
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import { formatDuration } from '../../text/duration.ts';
import type { Answer } from '../../toolkit/answer.ts';
import { awaitsDismissal, isQuestion, isSetUp, type ProactiveCommand } from '../../toolkit/command.ts';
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

type Ending = 'silent' | 'quiet' | 'ended';

/** A person at a terminal, or the answers given on a command line. */
export interface User {
  show(command: ProactiveCommand): void;
  /** For a menu, a request for input, or a text that waits to be cleared. */
  answer(command: ProactiveCommand): Promise<Answer>;
  /** `action` reads "call +15550100". */
  consent(action: string): Promise<boolean>;
}

export interface Step extends ProactiveCommand {
  /** Null where palm gave none: the modem dealt with the command by itself, or it still waits. */
  readonly response: ResultName | null;
}

/** How long a SIM that has been answered may take to go on, where silence is no fault. */
export const QUIET = 2000;
/** A command that waits is announced along with the reply that switches announcements on. */
export const GLANCE = 100;
const MENU_WAIT = 5000;
/** No application has so many screens in one session; a SIM that does is going round in circles. */
const MOST_COMMANDS = 500;
/** Consent that is given once must not pay for a loop. */
const MOST_ACTIONS = 10;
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
  private actions = 0;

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
    if ((await this.converse(GLANCE, QUIET)) !== 'silent') return;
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
    let outcome: Ending;
    try {
      await driver.select(item, result === 'help');
      [this.attended, this.actions] = [true, 0];
      outcome = await this.converse(limit, driver.announcesEnd ? limit : QUIET);
    } catch (error) {
      if (!hasCode(error, 'timeout', 'link-lost', 'phone-restarted', 'no-reply')) throw error;
      throw mayHaveActed(`the SIM may have had the choice: ${error.message}`);
    }
    this.attended = false;
    leaveAlone();
    // The SIM has what was chosen or typed, and the modem may have sent for it without a word.
    if (outcome === 'silent' || (outcome === 'quiet' && driver.announcesEnd && this.expectsSequel)) {
      throw mayHaveActed(`the SIM said nothing more within ${formatDuration(limit)}`);
    }
    await driver.finish();
  }

  private get expectsSequel(): boolean {
    const last = this.steps.at(-1);
    return last !== undefined && isQuestion(last) && last.response === 'ok';
  }

  private async abandon(): Promise<void> {
    this.attended = false;
    if (!this.toolkit.pending) await this.toolkit.next(QUIET / 4);
    const { pending } = this.toolkit;
    if (pending) await this.toolkit.respond(pending.command in ACTIONS ? refusalOf(pending) : TERMINATE);
  }

  /** Tells whether the SIM never spoke, spoke and then fell quiet, or ended its session. */
  private async converse(firstWait: number, laterWait: number): Promise<Ending> {
    const { toolkit } = this;
    for (let heard = 0; heard < MOST_COMMANDS; heard++) {
      toolkit.phone.progress({ stage: 'Waiting for the SIM' });
      const hasLeft = this.steps.at(-1)?.response === 'terminated';
      const event = await toolkit.next(
        heard === 0 ? firstWait : Math.min(laterWait, hasLeft ? QUIET : Infinity),
      );
      if (!event) return heard === 0 ? 'silent' : 'quiet';
      const { kind, proactive } = event;
      if (kind === 'request' && proactive) await this.handle(proactive);
      else if (proactive) this.notice(proactive);
      if (toolkit.endsSession(event) && (this.attended || !toolkit.hasNews)) return 'ended';
    }
    throw new PalmError('bad-reply', `the SIM sent more than ${MOST_COMMANDS} commands in one session`);
  }

  private async handle(command: ProactiveCommand): Promise<void> {
    if (!isQuestion(command)) this.user.show(command);
    const { answer, failure } = await this.decide(command);
    if (this.attended) this.failure ??= failure ?? null;
    this.record(command, answer.result);
    await this.toolkit.respond(answer);
  }

  private async decide(command: ProactiveCommand): Promise<Outcome> {
    const isWanted = this.attended && !this.failure;
    if (isQuestion(command) || awaitsDismissal(command))
      return isWanted ? this.askUser(command) : { answer: TERMINATE };
    if (canCarryOut(this.toolkit, command)) {
      if (isWanted && ++this.actions > MOST_ACTIONS) {
        const message = `the SIM wanted to call or send more than ${MOST_ACTIONS} times in one session`;
        return { answer: refusalOf(command), failure: new PalmError('not-allowed', message) };
      }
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
    if (!isSetUp(command)) this.steps.push({ ...command, response });
  }
}

function mayHaveActed(message: string): PalmError {
  return new PalmError('outcome-unknown', message, {
    hint: 'Check whether it acted before you run this again.',
  });
}
