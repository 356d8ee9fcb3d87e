import { defineBody, option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { queueErrors } from '../../cli/patient-output.ts';
import { integer, listOf, oneOf, timeLimit, timeLimitText } from '../../cli/values.ts';
import { hasCode, PalmError, toPalmError } from '../../core/error.ts';
import { EVENT_KINDS, type EventKind } from '../../core/events/topics.ts';
import { watchExpansion } from '../../core/expansion/events.ts';
import { DEFAULT_TIME_LIMIT } from '../../core/store/apps.ts';
import { delay } from '../../core/timing.ts';
import { KEEP_OPTIONS, keepsMessages } from '../sms/keep.ts';
import { sparingly } from './complaints.ts';
import { execApp, Handling } from './handling.ts';
import { watchPhone, type PhoneWatch } from './phone.ts';
import { Publisher } from './publisher.ts';

const CARD_POLL = 2000;
/** How long a stopped watcher waits for a reader to take the last events. */
const LAST_WORDS = 1000;

function shellCommand(text: string): string {
  if (text.trim() === '') throw new PalmError('usage', 'the command is empty');
  return text;
}

async function watchCards({ publisher }: PhoneWatch, signal: AbortSignal): Promise<void> {
  for await (const { event, slot, mediaType, card, volume } of watchExpansion({
    signal,
    interval: CARD_POLL,
  }))
    publisher.tell({ event: 'card', state: event, slot, mediaType, card, volume });
}

/** Picks up what other runs left in the inbox or for the handlers, with or without a phone. */
async function keepHouse(
  { publisher, handling, poll, complain }: PhoneWatch,
  signal: AbortSignal,
): Promise<void> {
  for (;;) {
    try {
      handling.courier.deliverAll();
    } catch (error) {
      complain(toPalmError(error));
    }
    await delay(poll, signal);
    publisher.readInbox();
  }
}

async function watchAll(context: Context, watch: PhoneWatch): Promise<void> {
  const { kinds, publisher, handling, complain } = watch;
  const ended = new AbortController();
  const stop = AbortSignal.any([context.signal, publisher.done, ended.signal]);
  const aside = (work: Promise<void>): void =>
    void work.catch((error: unknown) => stop.aborted || complain(toPalmError(error)));
  await publisher.openInbox(context.signal);
  const drainErrors = queueErrors(context.out);
  aside(keepHouse(watch, stop));
  try {
    if (kinds.every((kind) => kind === 'card')) await watchCards(watch, stop);
    else {
      if (kinds.includes('card')) aside(watchCards(watch, stop));
      await watchPhone(context, watch, stop);
    }
  } catch (error) {
    if (!stop.aborted) throw error;
  } finally {
    ended.abort();
    await Promise.race([publisher.idle(), ...(publisher.done.aborted ? [] : [delay(LAST_WORDS)])]);
    await handling.finish();
    await Promise.race([drainErrors(), ...(context.signal.aborted ? [delay(LAST_WORDS)] : [])]);
  }
}

export default defineBody({
  description:
    'Messages go through the inbox as with `palm sms receive`, and queued messages are sent as they fall due. ' +
    'Other palm commands can use the port meanwhile, and the watch goes on after an unplug or a restart. ' +
    `The events are ${EVENT_KINDS.join(', ')}. With --json, an event a line.`,
  options: {
    events: option('-e, --events <list>', 'watch only these, separated by commas', {
      parse: listOf<EventKind>(oneOf(EVENT_KINDS)),
      choices: EVENT_KINDS,
      repeat: true,
    }),
    count: option('-c, --count <n>', 'stop after this many events', { parse: integer(1) }),
    exec: option('--exec <command>', 'run this shell command for each event, as a handler', {
      parse: shellCommand,
    }),
    timeLimit: option('--time-limit <duration>', 'stop that command after this long', {
      parse: timeLimitText,
      default: DEFAULT_TIME_LIMIT,
    }),
    poll: option('--poll <duration>', 'how often to ask the phone', { parse: timeLimit, default: '10s' }),
    ...KEEP_OPTIONS,
  },
  examples: [
    { about: 'Follow everything', command: 'palm watch', untested: 'runs until stopped' },
    { about: 'Wait for one message', command: 'palm watch --events sms --count 1 --json' },
    {
      about: 'Answer a message once, even if the handler is run again',
      command: `palm watch -e sms -c 1 --exec 'palm sms send "$PALM_NUMBER" Away --key "re-$PALM_ID"'`,
    },
  ],
  async run(context, input) {
    const named = input.events.flat();
    const kinds = named.length > 0 ? named : EVENT_KINDS;
    const keep = keepsMessages(input);
    const complain = sparingly((error: PalmError) => context.out.error(error));
    const exec = input.exec === undefined ? null : execApp(input.exec, kinds, input.timeLimit);
    const handling = new Handling(context, exec, complain);
    const publisher = new Publisher({
      out: context.out,
      kinds,
      count: input.count ?? Infinity,
      handling,
      complain,
    });
    await watchAll(context, {
      kinds,
      areNamed: named.length > 0,
      poll: input.poll,
      keep,
      publisher,
      handling,
      complain,
    });
    if (publisher.failure) throw publisher.failure;
    // Being stopped is how a watch ends, so it is not reported as an error.
    const reason: unknown = context.signal.reason;
    return hasCode(reason, 'cancelled', 'terminated') ? reason.exit : 0;
  },
});
