import { argument, defineBody, option } from '../../cli/command.ts';
import { integer } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { ACTIONS } from '../../core/phone/toolkit/actions.ts';
import { routineAnswer } from '../../core/phone/toolkit/routine.ts';
import { awaitSequel, requirePending } from '../../core/phone/toolkit/stepping.ts';
import { checkInput, findItem, type Answer } from '../../core/toolkit/answer.ts';
import type { ProactiveCommand } from '../../core/toolkit/command.ts';
import { RESULTS, type ResultName } from '../../core/toolkit/names.ts';
import { CONSENT, FAMILY, SECRET_FILE } from './options.ts';
import { SECRET_HINT } from './script.ts';
import { agree, confirmChoice, reportStep, secretOf, withToolkit } from './shared.ts';

interface Given {
  readonly result: ResultName;
  readonly cause?: number;
  readonly select?: string;
  readonly input?: string;
  readonly secret?: string;
}

const isSuccess = (result: ResultName): boolean => result.startsWith('ok');

function answerTo(command: ProactiveCommand, { result, cause, select, input, secret }: Given): Answer {
  const request = isSuccess(result) ? command.input : null;
  const wantsItem = command.command === 'select-item' && (isSuccess(result) || result === 'help');
  const misfit = (why: string, hint?: string): PalmError =>
    new PalmError('usage', `"${result}" to ${command.command} ${why}`, { hint });
  if (wantsItem !== (select !== undefined)) throw misfit(`${wantsItem ? 'needs' : 'takes no'} --select`);
  if (request?.hidden && (secret === undefined || input !== undefined))
    throw misfit('needs a secret', SECRET_HINT);
  if (!request?.hidden && (request !== null) !== (input !== undefined))
    throw misfit(`${request ? 'needs' : 'takes no'} --input`);
  return {
    result,
    cause,
    item: select === undefined ? undefined : findItem(command, select).id,
    input: request ? checkInput(request, input ?? secret ?? '') : undefined,
  };
}

export default defineBody({
  description:
    "Sends the terminal response, and shows the SIM's next command. To answer ok to\n" +
    'a call or a message is to make it, which needs consent.',
  arguments: {
    result: argument('[result]', 'how the command ended', {
      choices: Object.keys(RESULTS) as ResultName[],
      default: 'ok',
    }),
  },
  options: {
    select: option('-s, --select <item>', 'the item chosen, by id or by name'),
    input: option('-i, --input <text>', 'the text typed, or y or n'),
    secretFile: SECRET_FILE,
    cause: option('--cause <byte>', "the result's additional information", { parse: integer(0, 255) }),
    yes: CONSENT,
    family: FAMILY,
  },
  examples: [
    {
      about: 'Choose from a submenu',
      command: 'palm cat select Extras && palm cat respond --select Greeting',
    },
    { about: 'Go back to it', command: 'palm cat respond back' },
  ],
  async run(context, { secretFile, yes, family, ...given }) {
    const secret = secretOf(secretFile);
    const step = await withToolkit(context, family, async (toolkit) => {
      const command = await requirePending(toolkit);
      const answer = answerTo(command, { ...given, secret });
      if (isSuccess(answer.result) && command.command in ACTIONS) await agree(context, toolkit, command, yes);
      else {
        if (isSuccess(answer.result) && answer.item !== undefined)
          await confirmChoice(context, command, answer.item, yes);
        // The time or the language, where that is what was asked for.
        const objects = isSuccess(answer.result)
          ? (await routineAnswer(toolkit, command)).objects
          : undefined;
        await toolkit.respond({ ...answer, objects });
      }
      return { command: command.command, response: answer.result, next: await awaitSequel(toolkit) };
    });
    reportStep(context, step, `Answered ${step.command}; the session is over`);
  },
});
