// A person at a terminal, as the user of a toolkit session.
import { hasCode, PalmError } from '../../core/error.ts';
import { checkInput, describeInput, findItem, type Answer } from '../../core/toolkit/answer.ts';
import type { InputRequest, ProactiveCommand } from '../../core/toolkit/command.ts';
import { describeMenu } from './describe.ts';
import { Onlooker } from './script.ts';

const QUIT: Answer = { result: 'terminated' };
const BACK: Answer = { result: 'back' };

function readChoice(menu: ProactiveCommand, typed: string): Answer {
  if (/^q(uit)?$/i.test(typed)) return QUIT;
  if (/^b(ack)?$/i.test(typed)) return BACK;
  if (menu.command === 'display-text') {
    if (/^(ok|y(es)?)?$/i.test(typed)) return { result: 'ok' };
    throw new PalmError('usage', 'press Enter, or type b or q');
  }
  const wantsHelp = menu.help && typed.startsWith('?');
  const wanted = typed.slice(wantsHelp ? 1 : 0) || menu.defaultItem?.toString();
  if (wanted === undefined) throw new PalmError('usage', 'type the number or the name of an item');
  return { result: wantsHelp ? 'help' : 'ok', item: findItem(menu, wanted).id };
}

function readInput({ help }: ProactiveCommand, request: InputRequest, typed: string): Answer {
  if (typed === '/q') return QUIT;
  if (typed === '/b') return BACK;
  if (typed === '/?' && help) return { result: 'help' };
  return { result: 'ok', input: checkInput(request, typed || (request.default ?? '')) };
}

function questionOf(command: ProactiveCommand): string {
  const { input, help, text, defaultItem } = command;
  const preset = input ? !input.hidden && input.default : defaultItem;
  const fallback = preset ? ` [${preset}]` : '';
  if (input)
    return `${text ?? 'Input'} (${describeInput(input)}; /b back, /q quit${help ? ', /? help' : ''})${fallback}:`;
  if (command.command === 'display-text') return 'Enter for OK (b back, q quit):';
  const back = command.command === 'select-item' ? 'b back, ' : '';
  return `\n${describeMenu(command)}\nChoose (${back}q quit${help ? ', ?N help' : ''})${fallback}:`;
}

export class Person extends Onlooker {
  /** Asks until the answer is one that the SIM takes. */
  async answer(command: ProactiveCommand): Promise<Answer> {
    const { input } = command;
    for (let question = questionOf(command); ;) {
      try {
        const typed = await this.context.ask(question, { hidden: input?.hidden });
        return input ? readInput(command, input, typed) : readChoice(command, typed.trim());
      } catch (error) {
        if (hasCode(error, 'declined')) return QUIT;
        if (!hasCode(error, 'usage', 'bad-input', 'not-found', 'ambiguous')) throw error;
        question = `Sorry, ${error.message}:`;
      }
    }
  }
}
