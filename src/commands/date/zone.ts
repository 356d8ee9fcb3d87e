import { argument, defineBody, option } from '../../cli/command.ts';
import { DAY, HOUR } from '../../core/date/calendar.ts';
import { isRfcAbbreviation } from '../../core/date/zone/abbreviations.ts';
import {
  describeOffset,
  describeOffsetIn,
  describeRegion,
  parseCountry,
} from '../../core/date/zone/describe.ts';
import { matchOffset } from '../../core/date/zone/parse-zone.ts';
import { seasonsOf } from '../../core/date/zone/seasons.ts';
import { fixedPeriod, fixedZone, formatOffset, type Zone } from '../../core/date/zone/zone.ts';
import { PalmError } from '../../core/error.ts';
import { homeZone, zoneNamed } from './preferences.ts';
import { loadSettings } from './settings.ts';

export default defineBody({
  description:
    'A number is an offset in seconds east, unless it reads as +HH or +HHMM; end it in s to be sure.',
  arguments: {
    zone: argument('[zone]', 'a name, an offset or seconds (default: the preferred or local zone)'),
  },
  options: {
    to: option('-t, --to <field>', 'print one field', {
      choices: ['hhmm', 'seconds', 'name', 'abbreviation', 'description'],
    }),
    at: option('--at <date>', 'the time at which the zone is looked at (default: now)'),
    dst: option('--dst', "give the zone's daylight-saving offset; a fixed one gains an hour"),
    country: option('--country <code>', 'describe an offset as a zone of this country', {
      parse: parseCountry,
    }),
  },
  examples: [
    { about: 'From a name to seconds', command: 'palm date zone EST --to seconds' },
    { about: 'From seconds to +HHMM', command: 'palm date zone 19800 --to hhmm' },
    { about: 'A zone in summer', command: 'palm date zone America/Denver --at 2026-07-01' },
    {
      about: 'An offset as a handheld would name it',
      command: 'palm date zone -0500 --country CA --to description',
    },
  ],
  async run({ out }, options) {
    const zone =
      options.zone === undefined ? homeZone() : (zoneOfSeconds(options.zone) ?? zoneNamed(options.zone));
    const { unix } = (await loadSettings({ zone })).date(options.at).moment;
    const current = zone.periodAt(unix);
    const seasons = seasonsOf(zone, unix);
    // A place that keeps no summer time is left as it is.
    const daylight = seasons.daylight ?? (zone.isFixed && fixedPeriod(current.offset + HOUR));
    const period = (options.dst && daylight) || current;
    const dst = period === daylight;
    const fields = {
      name: zone.name,
      abbreviation: period.abbreviation,
      hhmm: formatOffset(period.offset),
      seconds: period.offset,
    };
    // Describing loads the runtime's zone data, which is slow.
    if (options.to && options.to !== 'description' && !out.json) return out.text(String(fields[options.to]));

    const american = isRfcAbbreviation(zone.name) && current.offset !== 0;
    const country = options.country ?? (american ? 'US' : null);
    const standard = seasons.standard?.offset ?? current.offset - HOUR;
    const description =
      (country ? describeOffsetIn(country, standard, unix) : describeRegion(zone.name, unix)) ??
      describeOffset(period.offset);
    const { seconds: offset, ...texts } = fields;
    const json = { ...texts, offset, dst, description };
    if (options.to) return out.result(json, description);
    out.record(json, [
      ['Zone', fields.name],
      ['Offset', fields.hhmm],
      ['Seconds', offset],
      ['Abbreviation', fields.abbreviation],
      ['Daylight saving', dst],
      ['Description', description],
    ]);
  },
});

function zoneOfSeconds(text: string): Zone | null {
  // +2500 and -0575 are slips in an offset, where -3600 and +7200 can only be seconds.
  const isSlip = /^(\+\d|-0)\d{3}$/.test(text) && Number(text) % HOUR !== 0;
  const isClockForm = isSlip || (/^[+-](\d\d?|\d{4})$/.test(text) && matchOffset(text) !== null);
  if (!/^[+-]?\d+s?$/.test(text) || isClockForm) return null;
  if (/^0\d{3}$/.test(text)) throw new PalmError('ambiguous', `"${text}" needs a sign, or an s for seconds`);
  const seconds = Number(text.replace('s', '')) || 0;
  if (Math.abs(seconds) < DAY) return fixedZone(seconds);
  throw new PalmError('out-of-range', `an offset of ${seconds} seconds is a day or more`);
}
