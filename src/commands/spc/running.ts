import { argument, defineCommand, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { integer } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { conference, hold, resume, swap, talkPrivately } from '../../core/phone/calls/control.ts';
import { hangUp } from '../../core/phone/calls/hang-up.ts';
import { listRealCalls, type Call } from '../../core/phone/calls/list.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { showCalls, showEnded } from './shared.ts';

const ID = { parse: integer(1, 99) };
const FIRST = { about: 'Call one person', command: 'palm spc dial +447700900101 --until-answered' };
const SECOND = {
  about: 'Call another; the first goes on hold',
  command: 'palm spc dial +447700900102 --until-answered',
};
const JOIN = { about: 'Talk to both', command: 'palm spc conference' };
const HOLD = { about: 'Put the call on hold', command: 'palm spc hold' };

const STATES_OF = {
  active: ['active'],
  held: ['held'],
  dialing: ['dialing', 'alerting'],
  ringing: ['incoming', 'waiting'],
} as const;

async function change(
  context: Context,
  title: string,
  work: (phone: Phone) => Promise<Call[]>,
): Promise<void> {
  await showCalls(context, await withPhone(context, title, work));
}

export const listCommand = defineCommand({
  name: 'list',
  summary: 'List the calls that the phone has',
  arguments: { id: argument('[id]', 'only this call; exit 1 when it is gone', ID) },
  examples: [FIRST, { about: 'See how it stands', command: 'palm spc list' }],
  async run(context, { id }) {
    const all = await withPhone(context, 'Listing calls', (phone) => listRealCalls(phone));
    const calls = all.filter((call) => id === undefined || call.id === id);
    if (id !== undefined && calls.length === 0) throw new PalmError('not-found', `there is no call ${id}`);
    await showCalls(context, calls);
  },
});

export const hangupCommand = defineCommand({
  name: 'hangup',
  summary: 'End every call, or some',
  description: 'Returns once the calls are gone. With no call to end it does nothing, and succeeds.',
  arguments: { id: argument('[id]', 'only this call, as `palm spc list` numbers it', ID) },
  options: {
    only: option('--only <state>', 'only the calls in this state', {
      choices: ['active', 'held', 'dialing', 'ringing'],
    }),
  },
  examples: [
    FIRST,
    SECOND,
    { about: 'End the call on hold', command: 'palm spc hangup --only held' },
    { about: 'End all', command: 'palm spc hangup' },
  ],
  async run(context, { id, only }) {
    const isChosen = (call: Call): boolean =>
      (id === undefined || call.id === id) &&
      (!only || STATES_OF[only].some((state) => state === call.state));
    const ended = await withPhone(context, 'Hanging up', (phone) =>
      hangUp(phone, id || only ? isChosen : undefined),
    );
    if (id !== undefined && ended?.length === 0)
      throw new PalmError('not-found', `there is no ${only ? `${only} ` : ''}call ${id}`);
    showEnded(context, ended);
  },
});

export const holdCommand = defineCommand({
  name: 'hold',
  summary: 'Put the active call on hold',
  examples: [FIRST, HOLD],
  run: (context) => change(context, 'Putting the call on hold', hold),
});

export const resumeCommand = defineCommand({
  name: 'resume',
  summary: 'Return to the call on hold',
  arguments: { id: argument('[id]', 'make this call the active one, whichever is active now', ID) },
  examples: [FIRST, HOLD, { about: 'Return to it', command: 'palm spc resume' }],
  run: (context, { id }) => change(context, 'Resuming the call', (phone) => resume(phone, id)),
});

export const swapCommand = defineCommand({
  name: 'swap',
  summary: 'Change between the active call and the one on hold',
  examples: [FIRST, SECOND, { about: 'Return to the first', command: 'palm spc swap' }],
  run: (context) => change(context, 'Swapping calls', swap),
});

export const conferenceCommand = defineCommand({
  name: 'conference',
  summary: 'Join the call on hold to the active one',
  examples: [FIRST, SECOND, JOIN],
  run: (context) => change(context, 'Joining calls', conference),
});

export const privateCommand = defineCommand({
  name: 'private',
  summary: 'Talk to one party of a conference, with the rest on hold',
  arguments: { id: argument('<id>', 'the call, as `palm spc list` numbers it', ID) },
  examples: [FIRST, SECOND, JOIN, { about: 'Talk to the first alone', command: 'palm spc private 1' }],
  run: (context, { id }) => change(context, 'Splitting the conference', (phone) => talkPrivately(phone, id)),
});
