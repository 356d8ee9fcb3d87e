// A zone as POSIX writes it in TZ, and as a TZif file ends (RFC 8536 3.3): "CET-1CEST,M3.5.0,M10.5.0/3".
import { DAY, dayOf, fromDays, HOUR, isLeapYear, MINUTE, nthWeekday, toDays } from '../calendar.ts';
import { fixedPeriod, type Zone } from './zone.ts';

const NAME = '([a-z]{3,}|<[\\w+-]+>)';
const TIME = '([+-]?\\d{1,3}(?::\\d\\d?){0,2})';
const RULE = `(M(?:1[0-2]|[1-9])\\.[1-5]\\.[0-6]|J?\\d{1,3})(?:/${TIME})?`;

export function posixZone(text: string): Zone | null {
  const match = new RegExp(`^${NAME}${TIME}(?:${NAME}${TIME}?(?:,${RULE},${RULE})?)?$`, 'i').exec(text);
  if (!match) return null;
  const [, name = '', west = '', dstName, dstWest, start = 'M3.2.0', startTime, end = 'M11.1.0', endTime] =
    match;
  const bare = (quoted: string): string => quoted.replace(/[<>]/g, '');
  const standard = fixedPeriod(0 - seconds(west), bare(name));
  const daylight = fixedPeriod(
    dstWest ? 0 - seconds(dstWest) : standard.offset + HOUR,
    bare(dstName ?? ''),
    true,
  );
  if (Math.abs(standard.offset) >= DAY || Math.abs(daylight.offset) >= DAY) return null;
  if (!dstName) return { name: text, periodAt: () => standard };

  const changes = new Map<number, readonly [number, number]>();
  const changesOf = (year: number): readonly [number, number] => [
    ruleDay(start, year) * DAY + seconds(startTime ?? '2') - standard.offset,
    ruleDay(end, year) * DAY + seconds(endTime ?? '2') - daylight.offset,
  ];
  const date = fromDays(0);
  return {
    name: text,
    periodAt(unix) {
      const { year } = fromDays(dayOf(unix + standard.offset), date);
      let change = changes.get(year);
      if (!change) changes.set(year, (change = changesOf(year)));
      const begun = unix >= change[0];
      const ended = unix >= change[1];
      return (change[0] < change[1] ? begun && !ended : begun || !ended) ? daylight : standard;
    },
  };
}

function seconds(time: string): number {
  const [hours = 0, minutes = 0, rest = 0] = time.split(':').map((part) => Math.abs(Number(part)));
  return (time.startsWith('-') ? -1 : 1) * (hours * HOUR + minutes * MINUTE + rest);
}

function ruleDay(rule: string, year: number): number {
  const [first = 0, week = 0, weekday = 0] = rule.replace(/^\D/, '').split('.').map(Number);
  if (/^M/i.test(rule))
    return toDays(year, first, nthWeekday(year, first, week === 5 ? 'last' : week, weekday));
  // Jn counts from 1 and never counts 29 February; a bare n counts from 0.
  const leapDay = isLeapYear(year) && first >= 60 ? 1 : 0;
  return toDays(year, 1, /^J/i.test(rule) ? first + leapDay : first + 1);
}
