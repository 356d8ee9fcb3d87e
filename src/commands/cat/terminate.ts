import { defineBody, option } from '../../cli/command.ts';
import { ACTIONS, refusalOf } from '../../core/phone/toolkit/actions.ts';
import { Dialogue } from '../../core/phone/toolkit/dialogue.ts';
import { awaitPending } from '../../core/phone/toolkit/stepping.ts';
import type { ResultName } from '../../core/toolkit/names.ts';
import { FAMILY } from './options.ts';
import { Script } from './script.ts';
import { withToolkit } from './shared.ts';

/** The ends of a call that the SIM has the phone redial: ETSI TS 102 223, 6.4.13. */
const REDIAL_ENDS: Readonly<Record<string, ResultName>> = {
  'redial-stopped': 'call-cleared',
  'redial-over': 'network-unable',
};

export default defineBody({
  description: 'Tells the SIM that the user has left. With no session open, it does nothing.',
  options: {
    reason: option('--reason <why>', 'why it ends', {
      choices: ['user', ...Object.keys(REDIAL_ENDS)],
      default: 'user',
    }),
    family: FAMILY,
  },
  examples: [{ about: 'Leave a submenu', command: 'palm cat select Extras && palm cat terminate' }],
  async run(context, { reason, family }) {
    const command = await withToolkit(context, family, async (toolkit) => {
      const pending = await awaitPending(toolkit);
      if (!pending) return null;
      const leaving = pending.command in ACTIONS ? refusalOf(pending).result : 'terminated';
      await toolkit.respond({ result: REDIAL_ENDS[reason] ?? leaving });
      await new Dialogue(
        toolkit,
        new Script(context, { yes: false, dryRun: false }, [], [], undefined),
      ).endSession();
      return pending.command;
    });
    const sentence = command === null ? 'No session was open' : `Ended the session at ${command}`;
    context.out.done({ terminated: command !== null, command }, sentence);
  },
});
