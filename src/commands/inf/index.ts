import { defineBody, defineCommand } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { readIdentity, readSubscriber } from '../../core/phone/identity.ts';
import { lookAtSim } from '../../core/phone/sim-look.ts';
import { identityFields } from './describe.ts';

async function showIdentity(context: Context): Promise<void> {
  const identity = await withPhone(context, 'Reading the identity', async (phone) => ({
    ...(await readIdentity(phone)),
    ...(await readSubscriber(phone, await lookAtSim(phone))),
  }));
  if (Object.values(identity).every((value) => value === null))
    throw new PalmError('unsupported', 'the phone tells nothing of its identity');
  context.out.record(identity, identityFields(identity));
}

export default defineBody({
  description: 'With no command, shows the identity.',
  examples: [{ about: 'Who is this phone?', command: 'palm inf' }],
  run: showIdentity,
  commands: [
    defineCommand({
      name: 'identity',
      summary: 'Show the make, the model and the numbers of phone and SIM',
      examples: [{ about: 'For a script', command: 'palm inf identity --json' }],
      run: showIdentity,
    }),
    { name: 'capabilities', summary: 'Show what this phone can do', load: () => import('./capabilities.ts') },
    { name: 'calls', summary: 'List or clear the past calls', load: () => import('./calls.ts') },
    { name: 'timers', summary: 'Show or reset the time spent in calls', load: () => import('./timers.ts') },
    { name: 'clock', summary: "Show or set the phone's clock", load: () => import('./clock.ts') },
  ],
});
