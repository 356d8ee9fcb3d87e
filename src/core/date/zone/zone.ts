import { DAY, HOUR, MINUTE } from '../calendar.ts';

/** A stretch of time during which a zone's clocks are not changed. */
export interface Period {
  /** Seconds east of UTC. */
  readonly offset: number;
  readonly abbreviation: string;
  readonly isDst: boolean;
}

export interface Zone {
  readonly name: string;
  /** An offset or an abbreviation, as against a place. */
  readonly isFixed?: true;
  periodAt(unix: number): Period;
}

/** Finds a zone by its IANA name. */
export type ZoneDatabase = (name: string) => Zone | null;

/** `+0100`, or with a colon `+01:00`. Seconds are dropped, not rounded. */
export function formatOffset(offset: number, separator = ''): string {
  const minutes = Math.floor(Math.abs(offset) / MINUTE);
  const two = (value: number): string => String(value).padStart(2, '0');
  return `${offset <= -MINUTE ? '-' : '+'}${two(Math.floor(minutes / 60))}${separator}${two(minutes % 60)}`;
}

/** Without an abbreviation it gets a numeric one, as in the IANA database: `+03`, `+0530`. */
export function fixedPeriod(offset: number, abbreviation?: string, isDst = false): Period {
  abbreviation ??= formatOffset(offset).slice(0, offset % HOUR === 0 ? 3 : 5);
  return { offset, abbreviation, isDst };
}

export function fixedZone(offset: number, name?: string, isDst = false): Zone {
  const period = fixedPeriod(offset, name, isDst);
  return { name: name ?? formatOffset(offset), isFixed: true, periodAt: () => period };
}

export const UTC = fixedZone(0, 'UTC');

/**
 * The instant at which a zone's clocks show a time. As in RFC 5545 3.3.5, a repeated time is
 * its first occurrence, and a skipped one is read with the offset from before the change.
 */
export function wallToUnix(zone: Zone, wall: number): number {
  const before = zone.periodAt(wall - DAY).offset;
  const after = zone.periodAt(wall - before).offset;
  if (after === before) return wall - before;
  return wall - (zone.periodAt(wall - after).offset === after ? after : before);
}
