import { DAY } from '../calendar.ts';
import type { Period, Zone } from './zone.ts';

export interface Seasons {
  readonly standard: Period | undefined;
  readonly daylight: Period | undefined;
}

/** A zone's two kinds of time in the year from `unix`. Daylight time is the one that is ahead. */
export function seasonsOf(zone: Zone, unix: number): Seasons {
  const periods = Array.from({ length: 53 }, (_, week) => zone.periodAt(unix + week * 7 * DAY));
  const standard = periods.find(({ isDst }) => !isDst);
  const daylight = periods.find(({ isDst }) => isDst);
  // The database gives Ireland a negative saving in winter.
  const reversed = standard && daylight && daylight.offset < standard.offset;
  return reversed ? { standard: daylight, daylight: standard } : { standard, daylight };
}

export function isDaylightTime(zone: Zone, unix: number): boolean {
  return zone.periodAt(unix) === seasonsOf(zone, unix).daylight;
}
