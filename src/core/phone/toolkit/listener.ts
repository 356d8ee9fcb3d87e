// Follows the toolkit with nobody at hand. It chooses, types and agrees to nothing, and keeps the SIM moving.
import { hasCode, isRefusal, toPalmError } from '../../error.ts';
import type { Answer } from '../../toolkit/answer.ts';
import { awaitsDismissal, isQuestion, isSetUp, type ProactiveCommand } from '../../toolkit/command.ts';
import type { ResultName } from '../../toolkit/names.ts';
import type { Phone } from '../phone.ts';
import { ACTIONS, canCarryOut, refusalOf } from './actions.ts';
import type { Step } from './dialogue.ts';
import { openToolkit } from './open.ts';
import { routineAnswer } from './routine.ts';
import type { Toolkit } from './toolkit.ts';

/** How long a question is left for `palm cat respond`. Until it is answered the SIM issues nothing else. */
const GRACE = 60_000;
/** A SIM that never stops must not keep the caller from its other work. */
const MOST_IN_POLL = 32;

const NO_RESPONSE: Answer = { result: 'no-response' };

export class ToolkitListener {
  private constructor(private readonly toolkit: Toolkit) {}

  /** Switches the toolkit's announcements on. Null where the phone has no toolkit, or it cannot be used. */
  static async open(phone: Phone, family?: string): Promise<ToolkitListener | null> {
    try {
      const toolkit = await openToolkit(phone, family);
      await toolkit.resume();
      const listener = new ToolkitListener(toolkit);
      // A session that ends uncancelled may be handing the port to the run that will answer.
      phone.onClose('the toolkit session', async () => phone.options.signal.aborted && listener.leave());
      return listener;
    } catch (error) {
      if (hasCode(error, 'unsupported') || (isRefusal(error) && error.code !== 'pin-wrong')) return null;
      if (!hasCode(error, 'bad-file', 'read-failed', 'newer-format')) throw error;
      phone.warn(`not following the SIM toolkit: ${toPalmError(error).message}`);
      return null;
    }
  }

  get family(): string {
    return this.toolkit.driver.family;
  }

  /** What the SIM has issued since the last call, each once. While it is silent, nothing is sent. */
  async poll(): Promise<Step[]> {
    const { toolkit } = this;
    const steps: Step[] = [];
    for (let event, heard = 0; heard < MOST_IN_POLL && (event = await toolkit.next(0)); heard++) {
      const { pending } = toolkit;
      const response = pending && (await this.answerIfRoutine(pending));
      if (event.proactive && !isSetUp(event.proactive)) steps.push({ ...event.proactive, response });
    }
    if (toolkit.pendingAge >= GRACE) await this.leave();
    await toolkit.save();
    return steps;
  }

  /** Tells the SIM that no answer will come to the command that waits. */
  async leave(): Promise<void> {
    const { pending } = this.toolkit;
    if (!pending) return;
    if (pending.command in ACTIONS) await this.send(refusalOf(pending));
    else await this.send(isQuestion(pending) ? NO_RESPONSE : await this.unattendedAnswer(pending));
  }

  private async answerIfRoutine(command: ProactiveCommand): Promise<ResultName | null> {
    if (isQuestion(command) || canCarryOut(this.toolkit, command)) return null;
    return this.send(await this.unattendedAnswer(command));
  }

  /** Applications take OK to a text such as "Subscribe?" for a yes. */
  private async unattendedAnswer(command: ProactiveCommand): Promise<Answer> {
    return awaitsDismissal(command) ? NO_RESPONSE : routineAnswer(this.toolkit, command);
  }

  private async send(answer: Answer): Promise<ResultName> {
    try {
      await this.toolkit.respond(answer);
    } catch (error) {
      // The modem has given up on the command by itself.
      if (isRefusal(error)) return answer.result;
      // Every family can end a session, but not every one has the other results.
      if (!hasCode(error, 'unsupported') || answer.result === 'terminated') throw error;
      return this.send({ result: 'terminated' });
    }
    return answer.result;
  }
}
