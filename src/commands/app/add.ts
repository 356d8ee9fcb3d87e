import fs from 'node:fs';
import path from 'node:path';
import { argument, defineBody, option } from '../../cli/command.ts';
import { integer, listOf, timeLimitText } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { parseTopic, TOPICS } from '../../core/events/topics.ts';
import { changeApps, DEFAULT_TIME_LIMIT, type App } from '../../core/store/apps.ts';
import { listWords } from '../../core/text/words.ts';

function parseName(name: string): string {
  if (/^[\p{L}\d][\p{L}\d_.-]{0,63}$/u.test(name)) return name;
  throw new PalmError(
    'usage',
    `"${name}" is no name for an app: use up to 64 letters, digits, dots and dashes`,
  );
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A path is made absolute, since the watcher runs in another folder. A bare name is found on its PATH. */
function checkProgram(program: string): string {
  const isPath = program.includes('/') || program.includes(path.sep);
  const folders = isPath ? ['.'] : (process.env.PATH ?? '/usr/bin:/bin').split(path.delimiter);
  const found =
    process.platform === 'win32' || folders.some((folder) => isProgram(path.resolve(folder, program)));
  if (found) return isPath ? path.resolve(program) : program;
  throw new PalmError('bad-input', `"${program}" is not a program that can be run`, {
    hint: fs.existsSync(program)
      ? 'Make it executable and give its path, such as ./reply.sh, or name its interpreter first.'
      : "Check its path. For a shell line, give sh -c 'LINE'.",
  });
}

/** The arguments that name a file only from the present folder. */
function relativeFiles(words: readonly string[]): string[] {
  return words.filter((word) => !path.isAbsolute(word) && fs.existsSync(word) && fs.statSync(word).isFile());
}

export default defineBody({
  description:
    'Handlers run lowest priority first. One that prints {"handled":true} keeps the event from\n' +
    'those after it. A message whose handler fails is offered to it again, five times in all.',
  arguments: {
    name: argument('<name>', 'what to call it', { parse: parseName }),
    command: argument('<program...>', 'the program and its arguments, after --', { complete: 'file' }),
  },
  options: {
    on: option('--on <list>', 'events and launch codes; see `palm app codes`', {
      parse: listOf(parseTopic),
      choices: TOPICS,
      required: true,
      repeat: true,
    }),
    priority: option('--priority <n>', 'lower runs sooner', { parse: integer(-1000, 1000), default: '0' }),
    limit: option('--time-limit <duration>', 'stop it after this long', {
      parse: timeLimitText,
      default: DEFAULT_TIME_LIMIT,
    }),
    replace: option('--replace', 'take the place of an app of that name'),
  },
  examples: [
    { about: 'Log every message', command: "palm app add log --on sms -- sh -c 'cat >> sms.jsonl'" },
    {
      about: 'Answer every message, before the other handlers run',
      command: `palm app add away --on sms --priority -5 -- sh -c 'palm sms send "$PALM_NUMBER" Away --key "away-$PALM_ID"'`,
    },
  ],
  async run({ out }, { name, command: [program = '', ...words], on, priority, limit, replace }) {
    const topics = [...new Set(on.flat())];
    const app: App = {
      name,
      on: topics,
      priority,
      timeLimit: limit,
      command: [checkProgram(program), ...words],
    };
    await changeApps((apps) => {
      if (!apps.some((each) => each.name === name)) return [...apps, app];
      if (replace) return apps.map((each) => (each.name === name ? app : each));
      throw new PalmError('usage', `there is an app "${name}" already`, {
        hint: 'Add --replace to change it.',
      });
    });
    for (const file of relativeFiles(words))
      out.note(
        `A handler runs in the folder of the command that launches it: give ${file} by its full path.`,
      );
    const own = topics.filter((topic) => !TOPICS.includes(topic));
    out.done(
      app,
      `Added ${name}${own.length > 0 ? `; only palm notify sends ${listWords(own, 'and')}` : ''}`,
    );
  },
});
