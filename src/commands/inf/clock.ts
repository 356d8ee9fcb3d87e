import { argument, defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { tellApps } from '../../cli/launch.ts';
import { clockText, readClock, setClock } from '../../core/phone/clock.ts';
import { formatDuration } from '../../core/text/duration.ts';
import { homeZone } from '../date/preferences.ts';
import { parseUserTime } from '../date/user-time.ts';

/** The clock has whole seconds, so one either way is no drift. */
function describeDrift(seconds: number): string {
  if (Math.abs(seconds) <= 1) return 'none';
  return `${formatDuration(Math.abs(seconds) * 1000)} ${seconds > 0 ? 'ahead of' : 'behind'} this machine`;
}

export default defineBody({
  description: "The clock is set in the preferred zone, or else in this machine's.",
  arguments: { time: argument('[time]', 'the time to set: now, or any date') },
  examples: [
    { about: 'Read the clock', command: 'palm inf clock' },
    { about: 'Set it from this machine', command: 'palm inf clock now' },
  ],
  async run(context, { time }) {
    const zone = homeZone();
    if (time !== undefined) clockText(parseUserTime(time, null), zone);
    // Read again in the session, since "now" goes stale in the queue for the port.
    const clock = await withPhone(context, "Reaching the phone's clock", (phone) =>
      time === undefined ? readClock(phone, zone) : setClock(phone, parseUserTime(time, null), zone),
    );
    context.out.record(clock, [
      ['Time', clock.time],
      ['Drift', describeDrift(clock.drift)],
    ]);
    if (time !== undefined) await tellApps(context, 'time-change', clock);
  },
});
