import { argument, defineBody, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { timeLimit } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { parseCallNumber } from '../../core/phone/calls/dial-command.ts';
import { parseTones } from '../../core/phone/calls/tones.ts';
import { parseRecipient, resolveRecipient, type Recipient } from '../sms/recipient.ts';
import { placeCall } from './place.ts';

export default defineBody({
  description:
    'Returns once the phone is dialling, and the call goes on. With any option that\n' +
    'waits, a busy line and no answer are exit 1, each with its own error code.\n' +
    'A dial that is cancelled or runs out of time (--timeout, 90s) is hung up.',
  arguments: {
    callee: argument('<number>', 'a number, or a name in the phone book', { parse: parseCallee }),
  },
  options: {
    untilAnswered: option('-a, --until-answered', 'wait for the far end to answer'),
    ring: option('--ring <duration>', 'let it ring for this long, then hang up', { parse: timeLimit }),
    tones: option('--tones <keys>', 'send these tones on answer; a comma waits 2s', { parse: parseTones }),
    duration: option('--duration <duration>', 'hang up this long after the answer', { parse: timeLimit }),
    callerId: option('--caller-id <mode>', 'for this call only', { choices: ['show', 'hide'] }),
    dryRun: DRY_RUN,
  },
  examples: [
    { about: 'Ring a gate opener', command: 'palm spc dial +447700900123 --ring 1s' },
    { about: 'Call a contact and wait for the answer', command: "palm spc dial 'Ada Moss' --until-answered" },
    { about: 'End the call', command: 'palm spc hangup' },
  ],
  async run(context, { callee, untilAnswered, ring, tones, duration, callerId, dryRun }) {
    if (ring !== undefined && (untilAnswered || tones !== undefined || duration !== undefined)) {
      throw new PalmError('usage', '--ring hangs up on answer, so it goes with no option that waits for one');
    }
    await placeCall(context, await resolveRecipient(context, callee), {
      untilAnswered,
      ringFor: ring,
      tones,
      duration,
      showNumber: callerId && callerId === 'show',
      dryRun,
    });
  },
});

function parseCallee(typed: string): Recipient {
  return /\p{L}/u.test(typed) ? parseRecipient(typed) : { number: parseCallNumber(typed) };
}
