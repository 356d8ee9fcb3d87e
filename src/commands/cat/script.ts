// The answers given on the command line, as the user of a toolkit session.
import type { Context } from '../../cli/context.ts';
import { hasCode, PalmError } from '../../core/error.ts';
import type { User } from '../../core/phone/toolkit/dialogue.ts';
import { checkInput, describeInput, findItem, type Answer } from '../../core/toolkit/answer.ts';
import type { InputRequest, ProactiveCommand } from '../../core/toolkit/command.ts';
import { screenText } from './describe.ts';

export interface Permission {
  readonly yes: boolean;
  readonly dryRun: boolean;
}

export const SECRET_HINT =
  'A hidden prompt is answered from --secret-file or PALM_CAT_SECRET, once in a run.';

/** What the two kinds of user share. */
export abstract class Onlooker implements User {
  /** What a dry run did not let the SIM do. */
  readonly withheld: string[] = [];

  constructor(
    protected readonly context: Context,
    protected readonly permission: Permission,
  ) {}

  abstract answer(command: ProactiveCommand): Promise<Answer>;

  show(command: ProactiveCommand): void {
    const text = screenText(command);
    if (text !== null) this.print(text);
  }

  async consent(action: string): Promise<boolean> {
    if (this.permission.dryRun) {
      this.withheld.push(action);
      this.print(`Would ${action}`);
      return false;
    }
    await this.context.confirm(action, this.permission.yes);
    return true;
  }

  protected print(text: string): void {
    if (!this.context.out.json) this.context.out.text(text);
  }
}

export class Script extends Onlooker {
  /** The menu at which the choices ran out. */
  openMenu: ProactiveCommand | null = null;

  constructor(
    context: Context,
    permission: Permission,
    private readonly choices: string[],
    private readonly inputs: string[],
    private secret: string | undefined,
  ) {
    super(context, permission);
  }

  /** The options that the SIM never asked for. */
  get unused(): string[] {
    return [...this.choices.map((choice) => `--select ${choice}`), ...this.inputs.map(() => '--input')];
  }

  async answer(command: ProactiveCommand): Promise<Answer> {
    if (command.input) return { result: 'ok', input: await this.type(command, command.input) };
    if (command.command === 'display-text') {
      // An application may take OK for a yes, and many modems would then send without asking.
      return { result: this.permission.dryRun && this.unused.length === 0 ? 'terminated' : 'ok' };
    }
    const choice = this.choices.shift();
    if (choice !== undefined) return { result: 'ok', item: findItem(command, choice).id };
    this.openMenu = command;
    return { result: 'terminated' };
  }

  private async type({ text }: ProactiveCommand, request: InputRequest): Promise<string> {
    const prompt = `"${text ?? ''}"`;
    const typed = request.hidden ? await this.takeSecret(text) : this.inputs.shift();
    if (typed === undefined) {
      const hint = request.hidden ? SECRET_HINT : 'Give the answer with --input.';
      throw new PalmError('usage', `the SIM asks ${prompt} (${describeInput(request)})`, { hint });
    }
    try {
      return checkInput(request, typed);
    } catch (error) {
      throw hasCode(error, 'bad-input') ? error.within(prompt) : error;
    }
  }

  /** Once only: a SIM that asks again has refused it, and a few more tries would block it. */
  private async takeSecret(prompt: string | null): Promise<string | undefined> {
    const { secret, context } = this;
    this.secret = undefined;
    return (
      secret ?? (context.interactive ? context.ask(`${prompt ?? 'Code'}:`, { hidden: true }) : undefined)
    );
  }
}
