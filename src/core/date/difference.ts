// The time between two instants, counted as `applyShift` adds it.
import { HOUR, MINUTE } from './calendar.ts';
import { Moment } from './moment.ts';
import { applyShift } from './shift.ts';
import type { Zone } from './zone/zone.ts';

export const DIFFERENCE_UNITS = ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds'] as const;

/** Each unit holds the whole difference, cut toward zero. `text`, added to the first instant, gives the second. */
export type Difference = Readonly<Record<(typeof DIFFERENCE_UNITS)[number], number> & { text: string }>;

export function difference(from: number, to: number, zone: Zone): Difference {
  const sign = to < from ? -1 : 1;
  const moved = (months: number, days: number): number =>
    applyShift(from, zone, { months, days, seconds: 0 });
  const notPast = (estimate: number, move: (count: number) => number): number => {
    let count = estimate * sign > 0 ? estimate : 0;
    while (count !== 0 && (to - move(count)) * sign < 0) count -= sign;
    return count;
  };
  const [start, end] = [Moment.inZone(from, zone), Moment.inZone(to, zone)];
  const days = notPast(end.days - start.days, (count) => moved(0, count));
  const months = notPast((end.year - start.year) * 12 + end.month - start.month, (count) => moved(count, 0));
  const whole = (amount: number, size: number): number => Math.trunc(amount / size) || 0;

  const rest = Math.abs(to - moved(0, days));
  const terms = [
    `${Math.abs(days)}d`,
    `${whole(rest, HOUR)}h`,
    `${whole(rest % HOUR, MINUTE)}m`,
    `${rest % MINUTE}s`,
  ];
  const text = terms.filter((term) => !term.startsWith('0')).join('') || '0s';
  return {
    text: sign < 0 ? `-${text}` : text,
    years: whole(months, 12),
    months,
    weeks: whole(days, 7),
    days,
    hours: whole(to - from, HOUR),
    minutes: whole(to - from, MINUTE),
    seconds: to - from,
  };
}
