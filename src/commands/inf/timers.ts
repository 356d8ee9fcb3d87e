import { defineBody, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { localIso } from '../../core/date/iso.ts';
import { readTimers, resetTimers } from '../../core/phone/call-timers.ts';
import { needSim } from '../../core/phone/sim.ts';

function hoursMinutesSeconds(seconds: number): string {
  return `${Math.floor(seconds / 3600)}:${new Date(seconds * 1000).toISOString().slice(14, 19)}`;
}

export default defineBody({
  description:
    'Few phones have call timers, and none lets a computer zero them. So --reset\n' +
    "notes the phone's total on this machine, and palm counts from there.",
  options: { reset: option('--reset', 'count from zero again'), dryRun: DRY_RUN },
  examples: [
    { about: 'How long have the calls been?', command: 'palm inf timers' },
    { about: 'Start a new month', command: 'palm inf timers --reset' },
  ],
  async run(context, { reset, dryRun }) {
    const timers = await withPhone(context, 'Reading the call timers', async (phone) => {
      await needSim(phone);
      return reset && !dryRun ? resetTimers(phone, localIso()) : readTimers(phone);
    });
    context.out.record(timers, [
      ['Last call', timers.last === null ? null : hoursMinutesSeconds(timers.last)],
      ['Total', hoursMinutesSeconds(timers.total)],
      ['Reset', timers.resetAt],
      ['Lifetime', hoursMinutesSeconds(timers.lifetime)],
    ]);
    if (reset && dryRun) context.out.note('Would count from zero again.');
  },
});
