import { defineCommand } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { profileOf } from '../../cli/profile.ts';
import { answer, findRinging, reject } from '../../core/phone/calls/control.ts';
import { setMonitorVolume } from '../../core/phone/calls/speaker.ts';
import { describeParty, LISTEN } from './shared.ts';

const RING = { about: 'Make the virtual phone ring', command: 'palm virtual inject call +447700900101' };

export const callerCommand = defineCommand({
  name: 'caller',
  summary: 'Print the number that is calling',
  description: 'Exit 1 when no call is ringing. A withheld number prints an empty line.',
  options: { listen: LISTEN },
  examples: [
    RING,
    { about: 'Wait for a call, and print its number', command: 'palm spc caller --listen 1m' },
  ],
  async run(context, { listen }) {
    const call = await withPhone(context, 'Asking who is calling', (phone) => findRinging(phone, listen));
    context.out.result(call, context.out.isTerminal ? describeParty(call) : (call.number ?? ''));
  },
});

export const answerCommand = defineCommand({
  name: 'answer',
  summary: 'Answer the call that is ringing',
  description: 'A call that is running goes on hold.',
  options: { listen: LISTEN },
  examples: [RING, { about: 'Answer', command: 'palm spc answer' }],
  async run(context, { listen }) {
    const call = await withPhone(context, 'Answering', async (phone) => {
      await setMonitorVolume(phone, profileOf(context).volume);
      return answer(phone, await findRinging(phone, listen));
    });
    context.out.done(call, `Answered ${describeParty(call)}`);
  },
});

export const rejectCommand = defineCommand({
  name: 'reject',
  summary: 'Turn away the call that is ringing',
  description: 'Other calls go on.',
  options: { listen: LISTEN },
  examples: [RING, { about: 'Reject, and learn who it was', command: 'palm spc reject --json' }],
  async run(context, { listen }) {
    const call = await withPhone(context, 'Rejecting', async (phone) => {
      const ringing = await findRinging(phone, listen);
      await reject(phone, ringing);
      return ringing;
    });
    context.out.done(call, `Rejected ${describeParty(call)}`);
  },
});
