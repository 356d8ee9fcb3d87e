// The time of +CCLK (27.007 8.15) and of a text-mode message: "yy/MM/dd,hh:mm:ss±zz", zz in quarter hours.
import { DateReader } from './read/reader.ts';
import { UTC } from './zone/zone.ts';

export interface AtClock {
  /** Unix seconds. A clock that names no zone is taken as UTC. */
  readonly unix: number;
  /** Seconds east, or null when the clock names no zone. */
  readonly offset: number | null;
}

/** With or without its quotes, and with a year of two digits or four. Throws `bad-date`. */
export function parseAtClock(text: string): AtClock {
  const { unix, offset, zoneText } = new DateReader({ formats: ['at'], zone: () => UTC }).readText(text);
  return { unix, offset: zoneText === null ? null : offset };
}
