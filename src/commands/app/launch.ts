import { argument, defineBody, option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { openDispatcher } from '../../cli/handlers.ts';
import { PalmError } from '../../core/error.ts';
import { refuseEndlessChain, type Launch } from '../../core/events/apps/launch.ts';
import { parseTopic, TOPICS } from '../../core/events/topics.ts';
import { appNamed, readApps } from '../../core/store/apps.ts';
import { jsonObject, outcomeJson, throwOnFailure } from './outcomes.ts';

function parseCode(text: string): string {
  // Palm has applications number their own codes from sysAppLaunchCmdCustomBase.
  if (/^(\d{1,5}|0x[\da-f]{1,4})$/i.test(text)) return String(Number(text));
  return parseTopic(text);
}

/** Runs one app, whatever it is registered for, and prints what it printed. */
export async function launchApp(context: Context, name: string, launch: Launch): Promise<void> {
  refuseEndlessChain();
  const dispatcher = openDispatcher(context, { keepOutput: true, keepFailures: true });
  const [outcome] = await dispatcher.broadcast([appNamed(readApps(), name)], launch);
  context.signal.throwIfAborted();
  if (!outcome) throw new PalmError('handler-failed', `the handler "${name}" did not run`);
  const text = [outcome.output.trimEnd(), outcome.answer && JSON.stringify(outcome.answer)]
    .filter(Boolean)
    .join('\n');
  context.out.result(outcomeJson(outcome), () => text && context.out.text(text));
  throwOnFailure([outcome]);
}

export default defineBody({
  description: 'The name of an event in place of a code launches it with notify, as that event would.',
  arguments: {
    name: argument('<name>', 'the handler'),
    code: argument('<code>', "a launch code, by palm's name or Palm's", {
      parse: parseCode,
      choices: TOPICS,
    }),
  },
  options: {
    params: option('--params <json>', 'its parameters, as an object', { parse: jsonObject, default: '{}' }),
  },
  examples: [
    { about: 'Register a handler', command: `palm app add echo --on sms -- sh -c 'echo "$PALM_TEXT"'` },
    { about: 'Try it', command: `palm app launch echo sms --params '{"message":{"text":"Hello"}}'` },
  ],
  run: (context, { name, code, params }) => launchApp(context, name, { topic: code, params }),
});
