import { argument, defineCommand, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { onOff } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import {
  changeCallWaiting,
  changeForwarding,
  forwardingCommand,
  readCallWaiting,
  readForwarding,
  REASONS,
  type ForwardingChange,
} from '../../core/phone/settings/forwarding.ts';
import { sharesClass } from '../../core/phone/service-class.ts';
import { CALLER_ID_MODES, exchangeCallerId } from '../../core/phone/settings/preferences.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { parseDuration } from '../../core/text/duration.ts';
import { VOICE_CLASS } from './class-option.ts';

export const forwardCommand = defineCommand({
  name: 'forward',
  alias: 'divert',
  summary: 'Show or set call forwarding',
  description:
    'Forwarded calls are charged to this phone. `off` keeps the number for a later `on`; `erase` drops it.',
  arguments: {
    reason: argument('[when]', 'which calls', { choices: REASONS, default: 'all' }),
    target: argument('[to]', 'a number, on, off or erase', { parse: parseTarget }),
  },
  options: {
    after: option('--after <duration>', 'for no-answer: ring first for 5s, 10s ... 30s', {
      parse: ringSeconds,
    }),
    classes: VOICE_CLASS,
    dryRun: DRY_RUN,
  },
  examples: [
    {
      about: 'Forward what is not answered',
      command: 'palm cfg forward no-answer +447700900121 --after 15s',
    },
    { about: 'Ask the network', command: 'palm cfg forward' },
    { about: 'Forward nothing', command: 'palm cfg forward all erase' },
  ],
  async run(context, { reason, target, after, classes, dryRun }) {
    if (
      after !== undefined &&
      (typeof target !== 'object' || !['no-answer', 'conditional', 'all'].includes(reason))
    ) {
      throw new PalmError('usage', '--after goes with no-answer and a number');
    }
    const to = typeof target === 'object' ? { ...target, seconds: after } : target;
    const change = to && { reason, to, classes };
    if (change && dryRun) {
      const command = forwardingCommand(change);
      return context.out.done({ status: 'dry-run', command }, `Would send ${command}`);
    }
    const rules = await withPhone(context, 'Call forwarding', (phone) =>
      change ? changeForwarding(phone, change) : readForwarding(phone, reason),
    );
    await context.out.list(rules, [
      { title: 'When', value: (rule) => rule.reason },
      { title: 'Active', value: ({ active }) => active },
      { title: 'Classes', value: (rule) => rule.classes.join() },
      { title: 'Number', value: ({ number }) => number },
      { title: 'Seconds', value: ({ seconds }) => seconds, align: 'right' },
    ]);
  },
});

export const waitingCommand = defineCommand({
  name: 'waiting',
  summary: 'Show or set whether a second call waits, or meets a busy line',
  arguments: { on: argument('[state]', 'on or off', { choices: ['on', 'off'], parse: onOff }) },
  options: { classes: VOICE_CLASS },
  examples: [
    { about: 'Ask the network', command: 'palm cfg waiting' },
    { about: 'Be busy during a call', command: 'palm cfg waiting off' },
  ],
  async run(context, { on, classes }) {
    const waiting = await withPhone(context, 'Call waiting', (phone) =>
      on === undefined ? readCallWaiting(phone) : changeCallWaiting(phone, on, classes),
    );
    const enabled = sharesClass(waiting, classes);
    context.out.result({ enabled, classes: waiting }, enabled ? 'on' : 'off');
  },
});

export const callerIdCommand = defineCommand({
  name: 'caller-id',
  alias: 'clir',
  summary: 'Show or set whether those you call see your number',
  description:
    'Some modems forget this when they restart; `palm spc dial --caller-id` holds for its call regardless.',
  arguments: {
    mode: argument('[mode]', "default is the subscription's", { choices: CALLER_ID_MODES }),
  },
  examples: [
    { about: 'Ask', command: 'palm cfg caller-id' },
    { about: 'Withhold the number', command: 'palm cfg caller-id hide' },
  ],
  async run(context, { mode }) {
    const callerId = await withPhone(context, 'Caller id', (phone) => exchangeCallerId(phone, mode));
    context.out.record(callerId, [
      ['Mode', callerId.mode],
      ['Subscription', callerId.subscription],
      ['Number shown', callerId.shown],
    ]);
  },
});

function parseTarget(text: string): ForwardingChange['to'] {
  return (
    (['on', 'off', 'erase'] as const).find((word) => word === text.toLowerCase()) ?? {
      number: parseDialNumber(text),
    }
  );
}

/** The steps of the no-reply timer (3GPP TS 22.082). */
function ringSeconds(text: string): number {
  const seconds = parseDuration(text) / 1000;
  if (seconds >= 5 && seconds <= 30 && seconds % 5 === 0) return seconds;
  throw new PalmError('usage', `"${text}" is not 5s, 10s, 15s, 20s, 25s or 30s`);
}
