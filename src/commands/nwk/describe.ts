// The network in words for people.
import type { Cell } from '../../cli/output.ts';
import type { Registration } from '../../core/phone/network/registration.ts';
import { MOST_BARS, type Signal } from '../../core/phone/network/signal.ts';
import type { Technology } from '../../core/phone/network/technology.ts';

const BARS = '▂▃▅▆█';

export function describeOperator(name: string | null, id: string | null): string | null {
  return name !== null && id !== null && name !== id ? `${name} (${id})` : (name ?? id);
}

export function describeTechnology(technology: Technology | null): string | null {
  return technology?.toUpperCase().replace('IOT', 'IoT') ?? null;
}

export function describeBars(bars: number, drawn: boolean): string {
  return drawn ? BARS.slice(0, bars).padEnd(MOST_BARS, '·') : `${bars}/${MOST_BARS}`;
}

export function describeSignal({ dbm, bars, rsrp }: Signal, drawn: boolean): string {
  if (dbm === null || bars === null) return 'none';
  return `${describeBars(bars, drawn)} ${dbm} dBm${rsrp === null || rsrp === dbm ? '' : `, RSRP ${rsrp} dBm`}`;
}

export function locationFields(registration: Registration): [label: string, value: Cell][] {
  const both = (hex: string | null): string | null => hex && `${hex} (${parseInt(hex, 16)})`;
  return [
    ['Area', both(registration.area)],
    ['Cell', both(registration.cell)],
  ];
}
