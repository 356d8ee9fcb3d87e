import { argument, defineBody, defineCommand, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { integer, listOf, oneOf } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { operatorId } from '../../core/phone/network/operators.ts';
import {
  addPreferred,
  deletePreferred,
  findPreferred,
  listPreferred,
  PREFERRED_TECHNOLOGIES,
} from '../../core/phone/network/preferred.ts';
import { listWords } from '../../core/text/words.ts';
import { withSim } from './with-sim.ts';

function parseOperatorId(text: string): string {
  const id = operatorId(text);
  if (id === null) throw new PalmError('bad-input', `"${text}" is not the 5 or 6 digits of an operator`);
  return id;
}

async function showList(context: Context): Promise<void> {
  await context.out.list(
    await withSim(context, 'Reading the preferred operators', listPreferred),
    [
      { title: 'Index', value: (entry) => entry.index, align: 'right' },
      { title: 'Operator', value: (entry) => entry.id ?? entry.name },
      { title: 'Technologies', value: (entry) => entry.technologies?.join() },
    ],
    'The SIM prefers no operator.',
  );
}

const list = defineCommand({
  name: 'list',
  summary: 'List the preferred operators',
  examples: [{ about: 'For a script', command: 'palm nwk preferred list --json' }],
  run: showList,
});

const add = defineCommand({
  name: 'add',
  summary: 'Add an operator',
  arguments: { id: argument('<operator>', 'its 5 or 6 digits', { parse: parseOperatorId }) },
  options: {
    index: option('-i, --index <n>', 'this place, not the first free one', { parse: integer(0, 9999) }),
    technologies: option('-t, --technology <names>', 'only for these, with commas between', {
      choices: PREFERRED_TECHNOLOGIES,
      parse: listOf(oneOf(PREFERRED_TECHNOLOGIES)),
    }),
  },
  examples: [{ about: 'Prefer a network for LTE', command: 'palm nwk preferred add 00101 --technology lte' }],
  async run(context, addition) {
    const entry = await withSim(context, 'Adding the operator', (phone) => addPreferred(phone, addition));
    context.out.done(entry, `${entry.id} is at place ${entry.index}`);
  },
});

const remove = defineCommand({
  name: 'delete',
  summary: 'Delete operators',
  arguments: { keys: argument('<entries...>', "their places, or the operators' numbers") },
  options: { dryRun: DRY_RUN },
  examples: [{ about: 'Drop a network', command: 'palm nwk preferred delete 00102' }],
  async run(context, { keys, dryRun }) {
    const deleted = await withSim(context, 'Deleting', async (phone) => {
      const entries = await listPreferred(phone);
      const doomed = findPreferred(entries, keys);
      if (!dryRun) await deletePreferred(phone, entries, doomed);
      return doomed;
    });
    const names = listWords(
      deleted.map(({ id, name }) => id ?? name ?? ''),
      'and',
    );
    context.out.done({ deleted, dryRun }, `${dryRun ? 'Would delete' : 'Deleted'} ${names}`);
  },
});

export default defineBody({
  description: 'When it roams, the phone tries these first. With no command, lists them.',
  examples: [{ about: 'List them', command: 'palm nwk preferred' }],
  run: showList,
  commands: [list, add, remove],
});
