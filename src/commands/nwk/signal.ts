import { defineBody, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { integer, timeLimit } from '../../cli/values.ts';
import { localIso } from '../../core/date/iso.ts';
import { explainLack } from '../../core/phone/choice.ts';
import { readSignal, type Signal } from '../../core/phone/network/signal.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { LONGEST_POLL } from '../../core/serial/open.ts';
import { delay } from '../../core/timing.ts';
import { describeBars } from './describe.ts';
import { SignalGraph } from './signal-graph.ts';

/** A watch frees the port this often, and for long enough that a command in the queue gets it. */
const LONGEST_TURN = 3000;
const SHORTEST_GAP = 2 * LONGEST_POLL;

const measure = async (phone: Phone): Promise<Signal> =>
  (await readSignal(phone)) ?? explainLack(phone, 'AT+CSQ');

export default defineBody({
  description:
    'With --watch a terminal gets a graph that marks the best reading so far, for\n' +
    'aiming an antenna. A pipe gets a line for each reading. Other commands can use\n' +
    'the port meanwhile.',
  options: {
    watch: option('-w, --watch', 'keep measuring until stopped'),
    interval: option('--interval <duration>', 'the pause between readings', {
      parse: timeLimit,
      default: '1s',
    }),
    count: option('-c, --count <n>', 'watch for this many readings', { parse: integer(1) }),
  },
  examples: [
    { about: 'Measure once', command: 'palm nwk signal' },
    { about: 'Aim an antenna', command: 'palm nwk signal --watch', untested: 'it runs until stopped' },
    { about: 'Log three readings', command: 'palm nwk signal --count 3 --interval 100ms --json' },
  ],
  async run(context, { watch, interval, count }) {
    if (watch || count !== undefined) return watchSignal(context, interval, count ?? Infinity);
    const signal = await withPhone(context, 'Measuring the signal', measure);
    const units = { RSRP: 'dBm', RSRQ: 'dB', SINR: 'dB', RSCP: 'dBm', 'Ec/No': 'dB' };
    const values = [signal.rsrp, signal.rsrq, signal.sinr, signal.rscp, signal.ecno];
    context.out.record(signal, [
      ['Strength', signal.dbm === null ? 'none' : `${signal.dbm} dBm`],
      ['Bars', signal.bars === null ? null : describeBars(signal.bars, context.out.isTerminal)],
      ...Object.entries(units).flatMap(([label, unit], at) =>
        values[at] === null ? [] : [[label, `${values[at]} ${unit}`] as const],
      ),
    ]);
  },
});

async function watchSignal(context: Context, interval: number, count: number): Promise<void> {
  const { out } = context;
  const graph = out.isTerminal && !out.json ? new SignalGraph(out.style) : null;
  const show = (signal: Signal): void => {
    const time = localIso();
    const { dbm, bars, rsrp, rsrq, sinr } = signal;
    if (graph) out.write(`${graph.row(time, signal, out.width)}\n`);
    else if (out.json) out.item({ time, ...signal }, '');
    else out.write(`${[time, dbm, bars, rsrp, rsrq, sinr].join('\t')}\n`);
  };
  context.stopWhenOutputCloses();
  for (let taken = 0; taken < count;) {
    if (taken > 0) await delay(Math.max(interval, SHORTEST_GAP), context.signal);
    await withPhone(context, 'Measuring the signal', async (phone) => {
      for (const ends = performance.now() + LONGEST_TURN; ; await phone.pause(interval)) {
        show(await measure(phone));
        if (++taken === count || performance.now() + interval > ends) return;
      }
    });
  }
}
