import { argument, defineBody, defineCommand } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { LAUNCH_CODES, TOPICS } from '../../core/events/topics.ts';
import { appNamed, changeApps, readApps, type App } from '../../core/store/apps.ts';
import { shellWords } from './words.ts';

const ADD_EXAMPLE = {
  about: 'Log every message',
  command: "palm app add log --on sms -- sh -c 'cat >> sms.jsonl'",
};

const list = defineCommand({
  name: 'list',
  summary: 'List the handlers, in the order in which they run',
  examples: [ADD_EXAMPLE, { about: 'List it', command: 'palm app list' }],
  run: ({ out }) =>
    out.list<App>(
      readApps(),
      [
        { title: 'Name', value: ({ name }) => name },
        { title: 'On', value: ({ on }) => on.join() },
        { title: 'Priority', value: ({ priority }) => priority },
        { title: 'Limit', value: ({ timeLimit }) => timeLimit },
        { title: 'Command', value: ({ command }) => shellWords(command) },
      ],
      'No handler is registered.',
    ),
});

const remove = defineCommand({
  name: 'delete',
  alias: 'remove',
  summary: 'Delete a handler',
  arguments: { name: argument('<name>', 'the name that it was added under') },
  options: { dryRun: DRY_RUN },
  examples: [ADD_EXAMPLE, { about: 'Delete it', command: 'palm app delete log' }],
  async run({ out }, { name, dryRun }) {
    const app = appNamed(readApps(), name);
    if (!dryRun) await changeApps((apps) => apps.filter((each) => each.name !== name));
    out.done({ ...app, dryRun }, `${dryRun ? 'Would delete' : 'Deleted'} ${name}`);
  },
});

const codes = defineCommand({
  name: 'codes',
  summary: 'List the events and launch codes',
  examples: [{ about: 'List them', command: 'palm app codes' }],
  run: ({ out }) =>
    out.list(
      TOPICS.map((name) => {
        const palm = LAUNCH_CODES[name] ?? null;
        return { name, kind: palm ? 'launch code' : 'event', palm };
      }),
      [
        { title: 'Name', value: ({ name }) => name },
        { title: 'Kind', value: ({ kind }) => kind },
        { title: 'Palm name', value: ({ palm }) => palm },
      ],
    ),
});

export default defineBody({
  description:
    'A handler is a program that palm launches, as a Palm launched its applications. It gets\n' +
    'the launch code and its parameters as JSON on stdin, and the main fields as variables\n' +
    'such as PALM_EVENT, PALM_NUMBER and PALM_TEXT.',
  examples: [ADD_EXAMPLE],
  commands: [
    { name: 'add', summary: 'Register a handler', load: () => import('./add.ts') },
    list,
    remove,
    { name: 'launch', summary: 'Run one handler with a launch code', load: () => import('./launch.ts') },
    codes,
  ],
});
