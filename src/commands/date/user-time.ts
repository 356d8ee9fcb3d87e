// Times in the options of other commands, such as --at and --since.
import { NOT_A_DATE } from '../../core/date/read/any-text.ts';
import { DateReader } from '../../core/date/read/reader.ts';
import { readRelative, type Direction } from '../../core/date/read/relative.ts';
import { findZone } from '../../core/date/zone/parse-zone.ts';
import { PalmError } from '../../core/error.ts';
import { ianaZone } from '../../core/system/zoneinfo.ts';
import { homeZone } from './preferences.ts';

/** Any date that `palm date` reads unaided. A bare "2h" or "18:30" points in the given direction. */
export function parseUserTime(text: string, direction: Direction, now = new Date()): Date {
  const relative = readRelative(text, Math.floor(now.getTime() / 1000), homeZone, direction);
  if (relative !== null) return new Date(relative * 1000);
  const reader = new DateReader({ zone: homeZone, findZone: (name) => findZone(name, ianaZone) });
  try {
    return new Date(reader.readText(text).unix * 1000);
  } catch (error) {
    if (reader.scan.fault !== NOT_A_DATE) throw error;
    // The reader's own advice, --from, is not an option of these commands.
    throw new PalmError('bad-date', `"${text}" is not a time`, {
      hint: `Write it as 2026-12-24T18:00, 18:00, "${direction === 'past' ? 'yesterday' : 'tomorrow'} 9:00", ${direction ? '' : '+'}2h or @UNIXTIME.`,
    });
  }
}
