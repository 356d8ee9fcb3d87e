import { argument, defineBody, defineCommand, option, type Command, type Values } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import { refuseTogether } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import type { OnDamage } from '../../core/mail/files.ts';
import { dropWaiting, listWaiting, releaseWaiting, type Choice } from '../../core/mail/inbox/parts.ts';
import { parseDuration } from '../../core/text/duration.ts';
import { count } from '../../core/text/words.ts';
import { pastDamage } from './damage.ts';
import { messageColumns } from './describe.ts';

const ARGUMENTS = { ids: argument('[ids...]', 'the ids that `palm sms parts` lists') };
const OPTIONS = {
  all: option('--all', 'every message that lacks parts'),
  olderThan: option('--older-than <duration>', 'those whose last part came this long ago', {
    parse: parseDuration,
  }),
  dryRun: DRY_RUN,
  yes: YES,
};

function choice({ ids, all, olderThan }: Values<typeof ARGUMENTS & typeof OPTIONS>): Choice {
  const inBulk = all || olderThan !== undefined;
  refuseTogether({ '--all or --older-than': inBulk, ids: ids[0] });
  if (!inBulk && ids.length === 0)
    throw new PalmError('usage', 'name the messages, or give --all or --older-than');
  return (waiting) => {
    if (inBulk)
      return waiting.filter(({ received }) => !olderThan || Date.now() - Date.parse(received) >= olderThan);
    const absent = ids.find((wanted) => !waiting.some(({ id }) => id === wanted));
    if (absent === undefined) return waiting.filter(({ id }) => ids.includes(id));
    throw new PalmError('not-found', `no parts wait under the id "${absent}"`, {
      hint: '`palm sms parts` lists the ids.',
    });
  };
}

interface Action extends Pick<Command, 'name' | 'summary' | 'description' | 'examples'> {
  readonly past: string;
  readonly destroys: boolean;
  act(choose: Choice, onDamage: OnDamage): Promise<readonly unknown[]>;
}

function actionCommand(action: Action): Command {
  const { name, summary, description, examples, past } = action;
  return defineCommand({
    ...{ name, summary, description, examples },
    arguments: ARGUMENTS,
    options: OPTIONS,
    run(context, input) {
      const { dryRun } = input;
      const choose = choice(input);
      return pastDamage(context, async (onDamage) => {
        const chosen = choose(await listWaiting(onDamage));
        const amount = (length: number): string => count(length, 'incomplete message');
        if (action.destroys && input.ids.length === 0 && !dryRun && chosen.length > 0) {
          await context.confirm(`${name} ${amount(chosen.length)}`, input.yes);
        }
        // Only what was agreed to, whatever has arrived since.
        const agreed: Choice = (waiting) => waiting.filter(({ id }) => chosen.some((each) => each.id === id));
        const { length } = dryRun ? chosen : await action.act(agreed, onDamage);
        context.out.done(
          { dryRun, count: length, messages: chosen },
          `${dryRun ? `Would ${name}` : past} ${amount(length)}`,
        );
      });
    },
  });
}

const LISTING = defineBody({
  description:
    'The parts of a long message wait here, across runs of `palm sms receive`, until all have come. Needs no phone.',
  examples: [{ about: 'See what is incomplete', command: 'palm sms parts list' }],
  run: (context) =>
    pastDamage(context, async (onDamage) =>
      context.out.list(
        await listWaiting(onDamage),
        [{ title: 'Id', value: ({ id }) => id }, ...messageColumns(context.out)],
        'No parts are waiting.',
      ),
    ),
});

export default {
  ...LISTING,
  commands: [
    { ...LISTING, name: 'list', summary: 'List them, as with no command' },
    actionCommand({
      name: 'release',
      summary: 'Put incomplete messages into the inbox as they are',
      description: 'The next `palm sms receive` prints them, with […] for each gap.',
      examples: [{ about: 'Stop waiting after a day', command: 'palm sms parts release --older-than 1d' }],
      past: 'Released',
      destroys: false,
      act: releaseWaiting,
    }),
    actionCommand({
      name: 'drop',
      summary: 'Throw away the parts of incomplete messages',
      examples: [{ about: 'Give up after a month', command: 'palm sms parts drop --older-than 30d --yes' }],
      past: 'Dropped',
      destroys: true,
      act: dropWaiting,
    }),
  ],
};
