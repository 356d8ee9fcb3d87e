import type { Battery } from '../../core/phone/battery.ts';

const SOURCES = {
  battery: 'on battery',
  external: 'on external power',
  mains: 'no battery',
  fault: 'power fault',
};

export function describeBattery(percent: number | null, source: Battery['source']): string | null {
  return (
    [percent === null ? null : `${percent}%`, source && SOURCES[source]].filter(Boolean).join(', ') || null
  );
}
