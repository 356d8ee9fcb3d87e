// Every way to name a zone.
import { PalmError } from '../../error.ts';
import { DAY, HOUR, MINUTE } from '../calendar.ts';
import {
  ABBREVIATIONS,
  AMBIGUOUS_ABBREVIATIONS,
  isDaylightAbbreviation,
  isRfcAbbreviation,
  militaryOffset,
} from './abbreviations.ts';
import { fixedPeriod, fixedZone, formatOffset, type Zone, type ZoneDatabase } from './zone.ts';

interface DaylightRule {
  /** The zone whose clock changes stand for the rule, and its standard offset. */
  readonly model: string;
  readonly hours: number;
  /** The clocks change at one local time in each zone, not at one instant in all of them. */
  readonly local?: true;
}

/** Palm's DaylightSavingsTypes. */
const DAYLIGHT_RULES: Readonly<Record<string, DaylightRule>> = {
  dsNone: { model: 'UTC', hours: 0 },
  dsUSA: { model: 'America/New_York', hours: -5, local: true },
  dsAustralia: { model: 'Australia/Sydney', hours: 10, local: true },
  dsWesternEuropean: { model: 'Europe/Lisbon', hours: 0 },
  dsMiddleEuropean: { model: 'Europe/Berlin', hours: 1 },
  dsEasternEuropean: { model: 'Europe/Helsinki', hours: 2 },
  dsGreatBritain: { model: 'Europe/London', hours: 0 },
  dsRumania: { model: 'Europe/Bucharest', hours: 2 },
  dsTurkey: { model: 'Europe/Istanbul', hours: 2 },
  dsAustraliaShifted: { model: 'Australia/Sydney', hours: 10, local: true },
};

/** `+0530`, `-05:00`, `+9` or `GMT+9:00`, in seconds east; null for other text. */
export function matchOffset(text: string): number | null {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^(?:GMT|UTC?)?([+-])(\d\d??)(?::?([0-5]\d)(?::([0-5]\d))?)?$/i.exec(text) ?? [];
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds);
  if (!(size < DAY)) return null;
  return sign === '-' ? 0 - size : size;
}

export function findZone(text: string, database: ZoneDatabase): Zone | null {
  const offset = matchOffset(text);
  if (offset !== null) return fixedZone(offset);
  const capitals = text.toUpperCase();
  const hours = ABBREVIATIONS.get(capitals) ?? militaryOffset(capitals);
  // These four are zones of the database as well, with summer time.
  if (hours !== undefined && (isRfcAbbreviation(capitals) || !/^[WCME]ET$/.test(capitals))) {
    return fixedZone(hours, capitals, isDaylightAbbreviation(capitals));
  }
  if (AMBIGUOUS_ABBREVIATIONS.includes(capitals)) return null;
  return ruleZone(text, database) ?? database(hours === undefined ? text : capitals);
}

export function parseZone(text: string, database: ZoneDatabase): Zone {
  const zone = findZone(text.trim(), database);
  if (zone) return zone;
  const problem = AMBIGUOUS_ABBREVIATIONS.includes(text.toUpperCase())
    ? 'stands for several zones'
    : 'is not a known zone';
  throw new PalmError('bad-zone', `"${text}" ${problem}`, {
    hint: 'Give a name such as Europe/Berlin, EST or dsUSA, or an offset from -2359 to +2359.',
  });
}

/** `dsUSA` is the rule's model zone; `dsUSA-0800` applies its clock changes to another standard offset. */
function ruleZone(text: string, database: ZoneDatabase): Zone | null {
  const [, word = '', offsetText] = /^(ds[a-z]+)([+-].*)?$/i.exec(text) ?? [];
  const [name, rule] =
    Object.entries(DAYLIGHT_RULES).find(([key]) => key.toLowerCase() === word.toLowerCase()) ?? [];
  const model = rule && database(rule.model);
  if (!model || !offsetText) return model ?? null;
  const offset = matchOffset(offsetText);
  if (offset === null) return null;
  const standard = fixedPeriod(offset);
  const daylight = fixedPeriod(offset + HOUR, undefined, true);
  const lead = rule.local ? offset - rule.hours * HOUR : 0;
  return {
    name: `${name}${formatOffset(offset)}`,
    periodAt: (unix) => (model.periodAt(unix + lead).isDst ? daylight : standard),
  };
}
