import { preferred, type Preference } from '../../cli/preference.ts';
import { FORMATS, isTimeFormat, parseFormat, type Format } from '../../core/date/formats.ts';
import { parseZone } from '../../core/date/zone/parse-zone.ts';
import type { Zone } from '../../core/date/zone/zone.ts';
import { PalmError } from '../../core/error.ts';
import { readPrefs, type Prefs } from '../../core/store/prefs.ts';
import { ianaZone, localZone } from '../../core/system/zoneinfo.ts';

export function zoneNamed(text: string): Zone {
  return /^local$/i.test(text) ? localZone() : parseZone(text, ianaZone);
}

function formatPreference(kind: 'date' | 'time'): Preference<Format> {
  const choices = FORMATS.filter((format) => isTimeFormat(format) === (kind === 'time'));
  return {
    key: `${kind}-format`,
    description: `the ${kind} format of \`palm date\` when none is asked for`,
    choices,
    parse(text) {
      const format = parseFormat(text);
      if (choices.includes(format)) return format;
      throw new PalmError('usage', `${format} is not a ${kind} format`, {
        hint: '`palm date formats` shows them all.',
      });
    },
  };
}

const ZONE_PREFERENCE: Preference<Zone> = {
  key: 'zone',
  description: "the zone of dates, in place of the machine's",
  parse: zoneNamed,
};
export const DATE_FORMAT_PREFERENCE = formatPreference('date');
export const TIME_FORMAT_PREFERENCE = formatPreference('time');

export const DATE_PREFERENCES: readonly Preference[] = [
  ZONE_PREFERENCE,
  DATE_FORMAT_PREFERENCE,
  TIME_FORMAT_PREFERENCE,
];

/** The preferred zone, else the machine's. */
export function homeZone(prefs: Prefs = readPrefs()): Zone {
  return preferred(prefs, ZONE_PREFERENCE) ?? localZone();
}
