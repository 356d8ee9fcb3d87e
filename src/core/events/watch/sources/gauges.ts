// Signal and battery: read at each poll, and when the phone hints at a change.
import { PalmError } from '../../../error.ts';
import { readBattery, type Battery } from '../../../phone/battery.ts';
import { readSignal, type Signal } from '../../../phone/network/signal.ts';
import type { Phone } from '../../../phone/phone.ts';
import { Announcing } from '../announcing.ts';
import type { News } from '../event.ts';
import type { Source, Turn } from '../source.ts';

/** A signal wavers by a step or two all the time. */
const LEAST_DBM_CHANGE = 4;
/** Some modems hint with every reply, which would keep the line busy. */
const LEAST_GAP = 1000;

interface Gauge<T> {
  readonly kind: 'signal' | 'battery';
  readonly hints: RegExp;
  read(phone: Phone): Promise<T | null>;
  differs(before: T, now: T): boolean;
  toNews(value: T): News;
}

/** 3GPP TS 27.007, 8.10: +CIEV for each change of an indicator. */
async function indicatorsIfOff(phone: Phone): Promise<string | null> {
  const row = (await phone.attempt('AT+CMER?'))?.rows.at(-1);
  const values = [0, 1, 2, 3].map((field) => row?.int(field) ?? 0);
  return row && values[3] === 0 ? values.join() : null;
}

class GaugeSource<T> implements Source {
  readonly needsSim = false;
  readonly kinds;
  private readonly indicators = new Announcing('+CMER', '3,0,0,1', indicatorsIfOff);
  private told: T | null = null;
  private lastHint = '';
  private lastRead = 0;

  constructor(private readonly gauge: Gauge<T>) {
    this.kinds = [gauge.kind];
  }

  listen(turn: Turn): void {
    turn.onLine((line) => {
      if (!this.gauge.hints.test(line) || line === this.lastHint) return;
      this.lastHint = line;
      turn.plan('hint', () => this.poll(turn), { after: this.lastRead + LEAST_GAP - performance.now() });
    });
  }

  async setUp(turn: Turn): Promise<void> {
    this.told ??= await this.gauge.read(turn.phone);
    if (this.told === null)
      throw new PalmError('unsupported', `the phone does not report its ${this.gauge.kind}`);
    await turn.phone.remember('indicators on', () => this.indicators.turnOn(turn));
  }

  async poll({ phone, tell }: Turn): Promise<void> {
    const value = await this.gauge.read(phone);
    this.lastRead = performance.now();
    if (value === null || this.told === null || !this.gauge.differs(this.told, value)) return;
    this.told = value;
    tell(this.gauge.toNews(value));
  }
}

export function signalSource(): Source {
  return new GaugeSource<Signal>({
    kind: 'signal',
    hints: /^(\+CE?SQ|\+CIEV|\^RSSI|\^HCSQ|\+QIND: *"csq")/,
    read: readSignal,
    differs: (before, now) =>
      before.bars !== now.bars || Math.abs((before.dbm ?? 0) - (now.dbm ?? 0)) >= LEAST_DBM_CHANGE,
    toNews: (signal) => ({ event: 'signal', ...signal }),
  });
}

export function batterySource(): Source {
  return new GaugeSource<Battery>({
    kind: 'battery',
    hints: /^(\+CIEV|\+CBC|(UNDER|OVER)-VOLTAGE)/,
    read: readBattery,
    differs: (before, now) => before.percent !== now.percent || before.source !== now.source,
    toNews: (battery) => ({ event: 'battery', ...battery }),
  });
}
