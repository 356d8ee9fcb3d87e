// Zones from the runtime's own data, for machines with no zone database. It is slow to start.
import { DAY, dayOf, fromDays, HOUR, MINUTE, toDays } from '../calendar.ts';
import { fixedPeriod, type Period, type Zone } from './zone.ts';

const CACHED_DAYS = 100_000;

/** With no name, the machine's zone. Null when the name is unknown. */
export function intlZone(name?: string): Zone | null {
  const formatter = (timeZoneName: 'longOffset' | 'short'): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName, hour: 'numeric' });
  let offsets: Intl.DateTimeFormat;
  try {
    offsets = formatter('longOffset');
  } catch {
    return null;
  }
  const abbreviations = formatter('short');
  const offsetAt = (unix: number): number => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /([+-])(\d+):(\d+)(?::(\d+))?/.exec(offsets.format(unix * 1000)) ?? [];
    const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds);
    return sign === '-' ? -size : size;
  };
  const known = new Map<string, Period>();
  const lookUp = (unix: number): Period => {
    const offset = offsetAt(unix);
    const { year } = fromDays(dayOf(unix));
    let period = known.get(`${year} ${offset}`);
    if (!period) {
      const standard = Math.min(offsetAt(toDays(year, 1, 1) * DAY), offsetAt(toDays(year, 7, 1) * DAY));
      period = fixedPeriod(
        offset,
        /[A-Z]{3,}$/.exec(abbreviations.format(unix * 1000))?.[0],
        offset > standard,
      );
      known.set(`${year} ${offset}`, period);
    }
    return period;
  };
  const midnights = new Map<number, Period>();
  const atMidnight = (day: number): Period => {
    let period = midnights.get(day);
    if (midnights.size > CACHED_DAYS) midnights.clear();
    if (!period) midnights.set(day, (period = lookUp(day * DAY)));
    return period;
  };
  return {
    name: offsets.resolvedOptions().timeZone,
    periodAt(unix) {
      const period = atMidnight(dayOf(unix));
      return period.offset === atMidnight(dayOf(unix) + 1).offset ? period : lookUp(unix);
    },
  };
}
