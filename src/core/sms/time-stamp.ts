// TP-Service-Centre-Time-Stamp, 3GPP TS 23.040, 9.2.3.11. Times are ISO 8601 text with an offset.
import { PalmError } from '../error.ts';
import { fromSemiOctets, toSemiOctets } from './octets.ts';

export const TIME_STAMP_OCTETS = 7;

/** The year has two digits, and there was no SMS before the 1990s. */
const FIRST_YEAR = 1990;
const WEST = 0x08;
const QUARTER_HOUR = 15;

const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** Null when the field holds no possible time. */
export function decodeTimeStamp(field: Buffer): string | null {
  const [year = NaN, ...rest] = [...field.subarray(0, 6)].map(fromSemiOctets);
  const [month, day, hour, minute, second] = rest.map(twoDigits);
  const zone = field.readUInt8(6);
  const offset = fromSemiOctets(zone & ~WEST) * QUARTER_HOUR;
  const clock = `${year + (year >= FIRST_YEAR % 100 ? 1900 : 2000)}-${month}-${day}T${hour}:${minute}:${second}`;
  const parsed = new Date(`${clock}Z`);
  if (Number.isNaN(parsed.getTime() + offset) || !parsed.toISOString().startsWith(clock)) return null;
  const sign = zone & WEST && offset > 0 ? '-' : '+';
  return `${clock}${sign}${twoDigits(Math.floor(offset / 60))}:${twoDigits(offset % 60)}`;
}

/** Keeps the time's own offset where that is in whole quarter hours, else uses UTC. */
export function encodeTimeStamp(time: string): number[] {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)$/.exec(time) ?? [];
  const stated = Number(hours) * 60 + Number(minutes);
  const quarters = stated % QUARTER_HOUR === 0 && stated < 20 * 60 ? stated / QUARTER_HOUR : 0;
  const west = sign === '-' && quarters > 0;
  const clock = new Date(Date.parse(time) + (west ? -1 : 1) * quarters * QUARTER_HOUR * 60_000);
  const year = clock.getUTCFullYear();
  if (!(year >= FIRST_YEAR && year < FIRST_YEAR + 100)) {
    throw new PalmError(
      'out-of-range',
      `an SMS holds times from ${FIRST_YEAR} to ${FIRST_YEAR + 99}, not ${time}`,
    );
  }
  const fields = clock.toISOString().slice(2, 19).split(/\D/).map(Number);
  return [...fields.map(toSemiOctets), toSemiOctets(quarters) | (west ? WEST : 0)];
}

/** An instant as a time stamp would give it, in UTC. */
export function stampTime(milliseconds: number): string {
  return `${new Date(milliseconds).toISOString().slice(0, 19)}+00:00`;
}
