import { argument, defineBody, defineCommand, option, type Values } from '../../cli/command.ts';
import { DRY_RUN, OUTPUT_FILE, YES } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { writeOutput, isStdout } from '../../cli/files.ts';
import type { Column, Output } from '../../cli/output.ts';
import { integer, refuseTogether } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import type { OnDamage } from '../../core/mail/files.ts';
import { saveAttachment } from '../../core/mail/inbox/attachments.ts';
import { deleteMessages } from '../../core/mail/inbox/filing.ts';
import { hasMessage, readMessage, type InboxMessage } from '../../core/mail/inbox/messages.ts';
import { searchInbox, type InboxQuery } from '../../core/mail/inbox/search.ts';
import { contentBytes } from '../../core/sms/attachment.ts';
import { count } from '../../core/text/words.ts';
import { pastDamage } from './damage.ts';
import { describeMessage, messageColumns } from './describe.ts';
import { FILTER_OPTIONS } from './selection.ts';

const RECEIVE = { about: 'Fill the inbox', command: 'palm sms receive' };
const ID = argument('<id>', 'the id that the inbox lists', { parse: integer(1) });

const FILTERS = {
  from: option('--from <number>', "only this sender's"),
  since: FILTER_OPTIONS.since,
  until: FILTER_OPTIONS.until,
  kind: option('--kind <name>', 'only messages, or only delivery reports', {
    choices: ['message', 'report'],
  }),
};

function queryOf({ from, since, until, kind }: Values<typeof FILTERS>): InboxQuery {
  return { number: from, since, until, kind };
}

function columns(out: Output): Column<InboxMessage>[] {
  return [{ title: 'Id', value: ({ id }) => id, align: 'right' }, ...messageColumns(out)];
}

const noSuchMessage = (id: number): PalmError =>
  new PalmError('not-found', `the inbox has no message ${id}`, { hint: '`palm sms inbox` lists the ids.' });

function messageWithId(id: number): InboxMessage {
  const message = readMessage(id, (error) => {
    throw error;
  });
  if (!message) throw noSuchMessage(id);
  return message;
}

export function showReceived(out: Output, id: number): void {
  const message = messageWithId(id);
  // Its place on the phone is history.
  out.result(message, describeMessage({ ...message, slots: [], status: null }));
}

function findLatest(query: InboxQuery, limit: number, onDamage: OnDamage): InboxMessage[] {
  const found: InboxMessage[] = [];
  for (const message of searchInbox(query, 'newest', onDamage)) if (found.push(message) === limit) break;
  return found.reverse();
}

const LISTING = defineBody({
  description:
    'Needs no phone. The oldest comes first. Every word must be in the text or the sender, ' +
    'whatever its case and accents; words that match nothing are exit 1.',
  arguments: { words: argument('[words...]', 'what to search for') },
  options: {
    ...FILTERS,
    limit: option('--limit <n>', 'only the latest so many', { parse: integer(1) }),
  },
  examples: [
    RECEIVE,
    { about: 'See the latest five', command: 'palm sms inbox --limit 5' },
    { about: 'Search it', command: 'palm sms inbox search ferry --json' },
  ],
  async run(context: Context, input) {
    const text = input.words.join(' ').trim();
    let found: InboxMessage[] = [];
    const exit = await pastDamage(context, (onDamage) => {
      found = findLatest({ ...queryOf(input), text }, input.limit ?? Infinity, onDamage);
    });
    await context.out.list(found, columns(context.out), 'No messages.');
    return exit || (text !== '' && found.length === 0 ? 1 : 0);
  },
});

const show = defineCommand({
  name: 'show',
  alias: 'read',
  summary: 'Show one message in full',
  arguments: { id: ID },
  examples: [RECEIVE, { about: 'Show the third message', command: 'palm sms inbox show 3' }],
  run: ({ out }, { id }) => showReceived(out, id),
});

const save = defineCommand({
  name: 'save',
  summary: "Save a message's attachment as a file",
  description:
    'Without -o it goes to the current folder, as sms-ID.vcf or the like. With -o, a text is saved too.',
  arguments: { id: ID },
  options: { output: { ...OUTPUT_FILE, description: 'write to this file, or with - to stdout' } },
  examples: [
    RECEIVE,
    { about: 'Save the content of a message', command: 'palm sms inbox save 3 -o ferry.txt' },
  ],
  run(context, { id, output }) {
    const message = messageWithId(id);
    const content = contentBytes(message);
    if (output !== undefined) {
      if (isStdout(output)) refuseTogether({ '--json': context.out.json, 'the content on stdout': true });
      writeOutput(context, output, message.data === null ? content.toString() : content);
      if (isStdout(output)) return;
    }
    const file = output ?? saveAttachment(message, '.');
    if (file === null)
      throw new PalmError('not-found', `message ${id} has no attachment`, {
        hint: '-o FILE saves its text.',
      });
    context.out.done({ id, file, size: content.length }, `Wrote ${count(content.length, 'byte')} to ${file}`);
  },
});

const remove = defineCommand({
  name: 'delete',
  summary: 'Delete messages from the inbox',
  description: 'With --all or a filter, palm asks first. A damaged message can be deleted by its id.',
  arguments: { ids: argument('[ids...]', 'the ids that the inbox lists', { parse: integer(1) }) },
  options: {
    all: option('--all', 'every message, or all that the filters match'),
    ...FILTERS,
    dryRun: DRY_RUN,
    yes: YES,
  },
  examples: [
    RECEIVE,
    { about: 'Delete two messages', command: 'palm sms inbox delete 1 2' },
    { about: 'Keep only the last year', command: 'palm sms inbox delete --until 365d --yes' },
  ],
  run(context, input) {
    const { dryRun } = input;
    const query = queryOf(input);
    const inBulk = input.all || Object.values(query).some((value) => value !== undefined);
    refuseTogether({ '--all or a filter': inBulk, ids: input.ids[0] });
    if (!inBulk && input.ids.length === 0)
      throw new PalmError('usage', 'name the messages to delete, or give --all');
    const absent = input.ids.find((id) => !hasMessage(id));
    if (absent !== undefined) throw noSuchMessage(absent);
    return pastDamage(context, async (onDamage) => {
      const ids = inBulk
        ? Array.from(searchInbox(query, 'oldest', onDamage), ({ id }) => id)
        : [...new Set(input.ids)];
      const amount = count(ids.length, 'message');
      if (inBulk && !dryRun && ids.length > 0)
        await context.confirm(`delete ${amount} from the inbox`, input.yes);
      if (!dryRun) await deleteMessages(ids, onDamage);
      context.out.done(
        { dryRun, deleted: ids.length, ids },
        `${dryRun ? 'Would delete' : 'Deleted'} ${amount}`,
      );
    });
  },
});

export default {
  ...LISTING,
  commands: [
    { ...LISTING, name: 'list', alias: 'search', summary: 'List or search, as with no command' },
    show,
    save,
    remove,
  ],
};
