import { argument, defineBody, option } from '../../cli/command.ts';
import { timeLimit } from '../../cli/values.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import type { InjectedCall } from '../../core/virtual/services/calls/incoming.ts';
import { virtualState } from './shared.ts';

export default defineBody({
  description: 'The phone rings until the call is answered or rejected, or the caller gives up.',
  arguments: {
    number: argument('[number]', "the caller's number; withheld when left out", { parse: parseDialNumber }),
  },
  options: {
    mode: option('--mode <mode>', 'the kind of call', {
      choices: ['voice', 'data', 'fax'],
      default: 'voice',
    }),
    ring: option('--ring <duration>', 'how long the caller waits', { parse: timeLimit, default: '30s' }),
  },
  examples: [
    { about: 'Be called by a contact', command: 'palm virtual inject call +447700900101' },
    { about: 'See who it is', command: 'palm spc caller' },
  ],
  async run(context, { number, mode, ring }) {
    const state = virtualState(context);
    const call: InjectedCall = { number: number ?? '', mode, ringFor: ring };
    await state.transact(() => state.schedule('call', call));
    context.out.done(
      { number: number ?? null, mode },
      `${number ?? 'A withheld number'} is calling the virtual phone`,
    );
  },
});
