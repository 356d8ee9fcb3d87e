import { defineBody, option } from '../../cli/command.ts';
import { waitingTime } from '../../cli/values.ts';
import { requirePending } from '../../core/phone/toolkit/stepping.ts';
import { describeCommand } from './describe.ts';
import { FAMILY } from './options.ts';
import { withToolkit } from './shared.ts';

export default defineBody({
  description: 'The command goes on waiting. With none, the exit code is 1.',
  options: {
    listen: option('--listen <duration>', 'wait this long for one to come', { parse: waitingTime }),
    family: FAMILY,
  },
  examples: [
    { about: 'See what a choice led to', command: 'palm cat select Extras && palm cat pending --json' },
  ],
  async run(context, { listen, family }) {
    const command = await withToolkit(context, family, (toolkit) => requirePending(toolkit, listen));
    context.out.result(command, describeCommand(command));
  },
});
