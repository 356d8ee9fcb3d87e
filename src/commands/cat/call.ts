import { argument, defineBody } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { PalmError } from '../../core/error.ts';
import { refusalOf } from '../../core/phone/toolkit/actions.ts';
import { awaitSequel, requirePending } from '../../core/phone/toolkit/stepping.ts';
import { FAMILY } from './options.ts';
import { agree, reportStep, withToolkit } from './shared.ts';

export default defineBody({
  description: 'To accept is to dial the number that `palm cat pending` shows.',
  arguments: { action: argument('<action>', 'what to do', { choices: ['accept', 'reject'] }) },
  options: { dryRun: DRY_RUN, family: FAMILY },
  examples: [{ about: 'Turn a call down', command: 'palm cat select Call && palm cat call reject' }],
  async run(context, { action, dryRun, family }) {
    const step = await withToolkit(context, family, async (toolkit) => {
      const command = await requirePending(toolkit);
      const { number } = command;
      if (command.command !== 'setup-call')
        throw new PalmError('not-found', `the SIM wants no call; it waits at ${command.command}`);
      if (dryRun) return { status: 'dry-run', number, next: null };
      if (action === 'accept') await agree(context, toolkit, command, true);
      else await toolkit.respond(refusalOf(command));
      return { status: `${action}ed`, number, next: await awaitSequel(toolkit) };
    });
    const verb = dryRun ? `Would ${action}` : action === 'accept' ? 'Accepted' : 'Rejected';
    reportStep(context, step, `${verb} the call${step.number === null ? '' : ` to ${step.number}`}`);
  },
});
