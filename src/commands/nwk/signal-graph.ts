// A graph of the signal that scrolls, a row to a reading.
import type { Style } from '../../cli/style.ts';
import type { Signal } from '../../core/phone/network/signal.ts';

/** The ends of each scale, in dBm. */
const SCALES = { RSRP: [-140, -60], RSSI: [-113, -51] } as const;
const EIGHTHS = ' ▏▎▍▌▋▊▉';
const NARROWEST = 10;

export class SignalGraph {
  private readonly best = new Map<string, number>();

  constructor(private readonly style: Style) {}

  /** Draws RSRP where there is one: unlike the carrier's strength, it leaves out other cells and noise. */
  row(isoTime: string, { dbm, rsrp, rsrq, bars }: Signal, width: number): string {
    const time = isoTime.slice(11, 19);
    const [measure, level] = rsrp === null ? (['RSSI', dbm] as const) : (['RSRP', rsrp] as const);
    if (level === null) return `${time} ${this.style.red('no signal')}`;
    const best = Math.max(level, this.best.get(measure) ?? level);
    this.best.set(measure, best);
    const head = `${time} ${measure} ${String(level).padStart(4)} dBm `;
    const tail = ` best ${String(best).padStart(4)}${rsrq === null ? '' : `  RSRQ ${rsrq.toFixed(1).padStart(5)}`}`;
    const room = Math.max(NARROWEST, width - head.length - tail.length - 2);
    const [least, most] = SCALES[measure];
    const eighths = (value: number): number =>
      Math.round(8 * room * Math.min(1, Math.max(0, (value - least) / (most - least))));
    const bar = ('█'.repeat(eighths(level) >> 3) + EIGHTHS.charAt(eighths(level) & 7)).trimEnd();
    const mark = `${''.padEnd(Math.ceil(eighths(best) / 8) - bar.length)}│`.padEnd(room + 1 - bar.length);
    const { red, yellow, green, dim } = this.style;
    const paint = (bars ?? 0) >= 4 ? green : (bars ?? 0) >= 2 ? yellow : red;
    return head + paint(bar) + dim(mark + tail);
  }
}
