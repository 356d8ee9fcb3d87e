// Times that people give relative to now: "now", "tomorrow 9:00", "18:30", "+2h", "3d ago".
import { DAY, dayOf, HOUR, MINUTE } from '../calendar.ts';
import { applyShift, matchShift } from '../shift.ts';
import { wallToUnix, type Zone } from '../zone/zone.ts';
import { faultError } from './fault.ts';
import { readClock } from './fields.ts';
import { isLineEnd, Scan } from './scan.ts';

/** Which way a bare "2h" or "18:30" points. With none, the one is refused and the other is today's. */
export type Direction = 'future' | 'past' | null;

const DAYS_AHEAD: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

/** Unix seconds, or null when the text is not of this kind. */
export function readRelative(
  given: string,
  now: number,
  zone: () => Zone,
  direction: Direction,
): number | null {
  const text = given.trim();
  if (/^now$/i.test(text)) return now;

  const [, ahead, amount = '', ago] = /^(in )?(.*?)( ago)?$/is.exec(text) ?? [];
  const signed = /^[+-]/.test(amount);
  const shift = matchShift(!signed && (ago || (!ahead && direction === 'past')) ? `-${amount}` : amount);
  if (shift && (signed || ahead || ago || direction)) return applyShift(now, zone(), shift);

  const [, word, time] =
    /^(yesterday|today|tomorrow)? *(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?)?$/i.exec(text) ?? [];
  if (!word && !time) return null;
  const today = dayOf(now + zone().periodAt(now).offset);
  const onDay = (days: number): number =>
    wallToUnix(zone(), (today + days) * DAY + (time ? secondsOfDay(time) : 0));
  const unix = onDay(DAYS_AHEAD[word?.toLowerCase() ?? 'today'] ?? 0);
  if (!word && direction === 'future' && unix < now) return onDay(1);
  return !word && direction === 'past' && unix > now ? onDay(-1) : unix;
}

function secondsOfDay(time: string): number {
  const scan = new Scan(false, false);
  scan.bytes = Buffer.from(`${time}\n`);
  if (!readClock(scan) || !isLineEnd(scan.peek())) throw faultError(scan, 0, true);
  return scan.hour * HOUR + scan.minute * MINUTE + scan.second;
}
