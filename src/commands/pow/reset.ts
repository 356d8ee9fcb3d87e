import { defineBody, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { tellApps } from '../../cli/launch.ts';
import { waitingTime } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import type { Registration } from '../../core/phone/network/registration.ts';
import type { Phone } from '../../core/phone/phone.ts';
import {
  awaitNetwork,
  cycleRadio,
  hasUsableSim,
  needPinForRestart,
  restartPhone,
} from '../../core/phone/power.ts';
import { needRadio } from '../../core/phone/radio.ts';
import { Backoff } from '../../core/timing.ts';

/** How long a phone may take to answer again after a restart. */
const BOOT_LIMIT = 90_000;
const NO_PHONE = 3;

export default defineBody({
  description:
    'Waits until the phone is back on a network, and fails if it finds none.\n' +
    'After --restart a SIM with a PIN asks for it again: give PALM_PIN or\n' +
    '--pin-file, or palm refuses to restart.',
  options: {
    restart: option('--restart', 'restart the whole phone, not only its radio'),
    within: option('--within <duration>', 'how long to wait for a network; 0 not at all', {
      parse: waitingTime,
      default: '2m',
    }),
  },
  examples: [
    { about: 'Reset only when the network is lost', command: 'palm nwk status --check || palm pow reset' },
    { about: 'Restart the phone', command: 'palm pow reset --restart' },
  ],
  async run(context, { restart, within }) {
    const registration = await reset(context, restart, within);
    const result = { restarted: restart, registration: registration?.state ?? null };
    context.out.done(
      result,
      `The ${restart ? 'phone' : 'radio'} is back${registration ? ' on the network' : ''}`,
    );
    await tellApps(context, 'reset', result);
  },
});

async function reset(context: Context, restart: boolean, within: number): Promise<Registration | null> {
  let waits = false;
  const settle = async (phone: Phone): Promise<Registration | null> =>
    waits ? awaitNetwork(phone, within) : null;
  const registration = await withPhone(context, 'Resetting', async (phone) => {
    waits = within > 0 && (await hasUsableSim(phone));
    if (restart && waits) await needPinForRestart(phone);
    await (restart ? restartPhone(phone) : cycleRadio(phone));
    return restart ? null : settle(phone);
  });
  if (!restart) return registration;
  for (const patience = new Backoff(context.globals.timeout ?? BOOT_LIMIT, context.signal); ;) {
    try {
      return await withPhone(context, 'Waiting for the phone', (phone) =>
        needRadio(phone).then(() => settle(phone)),
      );
    } catch (error) {
      if (!(error instanceof PalmError) || error.exit !== NO_PHONE) throw error;
      if (!(await patience.next())) throw error.within('the phone did not come back');
    }
  }
}
