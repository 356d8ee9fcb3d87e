import { defineCommand, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import { readCounters } from '../../core/phone/packet/counters.ts';
import { withSim } from '../nwk/with-sim.ts';

export const COUNTERS = defineCommand({
  name: 'counters',
  summary: 'Show or reset the bytes sent and received',
  description: "These are the modem's own counts, which Quectel, u-blox and Huawei keep.",
  options: { reset: option('--reset', 'show the counts, then zero them'), dryRun: DRY_RUN },
  examples: [
    { about: "Log a month's data, and start the next", command: 'palm gprs counters --reset --json' },
  ],
  async run(context, { reset, dryRun }) {
    const counters = await withSim(context, 'Reading the counters', (phone) =>
      readCounters(phone, reset && !dryRun),
    );
    await context.out.list(counters, [
      { title: 'Cid', value: (counter) => counter.cid ?? 'all' },
      { title: 'Bytes sent', value: (counter) => counter.sent, align: 'right' },
      { title: 'Bytes received', value: (counter) => counter.received, align: 'right' },
    ]);
    if (reset) context.out.note(dryRun ? 'Would zero the counters.' : 'The counters are now zero.');
  },
});
