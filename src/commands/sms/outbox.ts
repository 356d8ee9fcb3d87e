import { argument, defineBody, defineCommand, option, type Values } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { integer, listOf, oneOf, refuseTogether, waitingTime } from '../../cli/values.ts';
import { hasCode, PalmError } from '../../core/error.ts';
import type { OnDamage } from '../../core/mail/files.ts';
import {
  OUTBOX_STATUSES,
  statusOf,
  toOutboxMessage,
  type Entry,
  type OutboxStatus,
} from '../../core/mail/outbox/entry.ts';
import { dueEntries } from '../../core/mail/outbox/flush.ts';
import {
  asCancelled,
  asRetried,
  changeWhenIdle,
  findEntry,
  forget,
  listOutbox,
} from '../../core/mail/outbox/queue.ts';
import { isWaiting } from '../../core/mail/outbox/store.ts';
import { DEFAULT_RETRIES } from '../../core/mail/outbox/transmit.ts';
import { formatDuration, parseDuration } from '../../core/text/duration.ts';
import { count } from '../../core/text/words.ts';
import { pastDamage } from './damage.ts';
import { flushAndShow } from './flushing.ts';
import { listOutboxMessages } from './outbox-listing.ts';
import { parseRate } from './rate.ts';

const QUEUE = { about: 'Queue a message', command: 'palm sms send 5550100 "Bins out" --queue --key bins' };
const FINISHED: OutboxStatus[] = ['sent', 'cancelled'];
const NAMES = { names: argument('[messages...]', 'ids, the starts of ids, or keys') };

const STATUS = option('--status <list>', 'only messages in these states', {
  parse: listOf(oneOf(OUTBOX_STATUSES)),
  choices: OUTBOX_STATUSES,
});

const CHOICE_OPTIONS = { status: STATUS, dryRun: DRY_RUN, yes: YES };

async function withStatus(statuses: readonly OutboxStatus[], onDamage: OnDamage): Promise<Entry[]> {
  return (await listOutbox(onDamage)).filter((entry) => statuses.includes(statusOf(entry)));
}

function show({ out }: Context, entries: readonly Entry[], whenEmpty = 'No messages.'): Promise<void> {
  return listOutboxMessages(out, entries.map(toOutboxMessage), whenEmpty);
}

/** Changes the messages that were named, or all in certain states. If one cannot be changed, none is. */
async function changeChosen(
  context: Context,
  input: Values<typeof NAMES & typeof CHOICE_OPTIONS> & { readonly all: boolean },
  action: { verb: string; usual: readonly OutboxStatus[]; change: (entry: Entry) => Entry },
  onDamage: OnDamage,
): Promise<Entry[]> {
  const inBulk = input.all || input.status !== undefined;
  refuseTogether({ '--all or --status': inBulk, ids: input.names[0] });
  if (!inBulk && input.names.length === 0)
    throw new PalmError('usage', `name the messages to ${action.verb}, or give --all`);
  const found = inBulk
    ? await withStatus(input.status ?? action.usual, onDamage)
    : await Promise.all(input.names.map(findEntry));
  const planned = [...new Map(found.map((entry) => [entry.id, entry])).values()].map(action.change);
  if (input.dryRun) return planned;
  if (inBulk && planned.length > 0)
    await context.confirm(`${action.verb} ${count(planned.length, 'message')}`, input.yes);
  const changed: Entry[] = [];
  for (const { id } of planned) changed.push(await changeWhenIdle(id, action.change, context.signal));
  return changed;
}

const LISTING = defineBody({
  description:
    'The outbox holds the messages that were queued, or sent with a key. Listing it needs no phone.',
  options: { status: STATUS },
  examples: [
    QUEUE,
    { about: 'See what has not gone', command: 'palm sms outbox list --status queued,failed,unknown' },
  ],
  run: (context, { status = [...OUTBOX_STATUSES] }) =>
    pastDamage(context, async (onDamage) => show(context, await withStatus(status, onDamage))),
});

const flush = defineCommand({
  name: 'flush',
  summary: 'Send what is due, and collect delivery reports',
  description:
    'Safe from overlapping cron jobs. It resumes a long message at its unsent part, and never ' +
    'repeats a part that may have gone out: that is exit 8. With no work, the port is not opened.',
  options: {
    attempts: option('--attempts <n>', 'give a message up after so many refusals', {
      parse: integer(1, 1000),
      default: String(DEFAULT_RETRIES.attempts),
    }),
    backoff: option('--backoff <duration>', 'the pause after a refusal, doubling up to 1h', {
      parse: waitingTime,
      default: formatDuration(DEFAULT_RETRIES.backoff),
    }),
    rate: option('--rate <n/unit>', 'pace the messages, as in 6/m', { parse: parseRate }),
    dryRun: DRY_RUN,
  },
  examples: [QUEUE, { about: 'Send it, as cron would every minute', command: 'palm sms outbox flush' }],
  run: (context, { attempts, backoff, rate, dryRun }) =>
    pastDamage(context, (onDamage) =>
      dryRun
        ? show(context, dueEntries(onDamage), 'Nothing is due.')
        : flushAndShow(context, { policy: { attempts, backoff }, gap: rate }, onDamage),
    ),
});

const retry = defineCommand({
  name: 'retry',
  summary: 'Send again what failed, or may not have gone',
  description:
    'Parts that certainly went are not repeated; unknown ones are, and may arrive twice. ' +
    'With no port, or with --queue, the messages are left for the next flush.',
  arguments: NAMES,
  options: {
    all: option('--all', 'every failed, partial and unknown message'),
    queue: option('--queue', 'only make them due'),
    ...CHOICE_OPTIONS,
  },
  examples: [
    QUEUE,
    { about: 'Send one now, by its key', command: 'palm sms outbox retry bins' },
    {
      about: 'After a top-up, try all that failed',
      command: 'palm sms outbox retry --status failed,partial --yes',
    },
  ],
  run: (context, input) =>
    pastDamage(context, async (onDamage) => {
      const action = { verb: 'retry', usual: ['failed', 'partial', 'unknown'], change: asRetried } as const;
      const entries = await changeChosen(context, input, action, onDamage);
      if (input.dryRun || input.queue || entries.length === 0) return show(context, entries);
      try {
        await flushAndShow(context, { ids: entries.map(({ id }) => id) }, onDamage);
      } catch (error) {
        if (!hasCode(error, 'no-port')) throw error;
        await show(context, entries);
      }
    }),
});

const cancel = defineCommand({
  name: 'cancel',
  summary: 'Keep messages from being sent',
  description: 'They stay listed as cancelled, and `retry` brings them back.',
  arguments: NAMES,
  options: { all: option('--all', 'every queued message'), ...CHOICE_OPTIONS },
  examples: [QUEUE, { about: 'Cancel it, by its key', command: 'palm sms outbox cancel bins' }],
  run: (context, input) =>
    pastDamage(context, async (onDamage) =>
      show(
        context,
        await changeChosen(
          context,
          input,
          { verb: 'cancel', usual: ['queued'], change: asCancelled },
          onDamage,
        ),
      ),
    ),
});

const prune = defineCommand({
  name: 'prune',
  summary: 'Forget old messages that were sent or cancelled',
  description:
    'Their keys can then be used again. --status chooses other states; what is queued always stays.',
  options: {
    olderThan: option('--older-than <duration>', 'those last touched this long ago', {
      parse: parseDuration,
      required: true,
    }),
    ...CHOICE_OPTIONS,
  },
  examples: [{ about: 'Keep three months', command: 'palm sms outbox prune --older-than 90d --yes' }],
  run: (context, { olderThan, status = FINISHED, dryRun, yes }) =>
    pastDamage(context, async (onDamage) => {
      const isOld = ({ created, parts }: Entry): boolean =>
        parts.every(({ time }) => Date.now() - Date.parse(time ?? created) >= olderThan);
      const ids = (await withStatus(status, onDamage))
        .filter((entry) => !isWaiting(entry) && isOld(entry))
        .map(({ id }) => id);
      const amount = count(ids.length, 'message');
      if (!dryRun && ids.length > 0) await context.confirm(`forget ${amount}`, yes);
      if (!dryRun) await forget(ids);
      context.out.done(
        { dryRun, deleted: ids.length, ids },
        `${dryRun ? 'Would forget' : 'Forgot'} ${amount}`,
      );
    }),
});

export default {
  ...LISTING,
  commands: [
    { ...LISTING, name: 'list', summary: 'List the messages, as with no command' },
    flush,
    retry,
    cancel,
    prune,
  ],
};
