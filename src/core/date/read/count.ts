// Dates that are one number, in decimal or in hex.
import { DAY, dayOf, FIRST_SECOND, fromDays, HOUR, LAST_SECOND, MINUTE, daysInMonth } from '../calendar.ts';
import type { NumberFormat } from '../formats.ts';
import { LAST_PALM_SECOND, PALM_EPOCH_SECONDS, unpackDate } from '../palm-epoch.ts';
import { readFraction } from './fields.ts';
import { DASH, DOT, isDigit, PLUS, ZERO, type Scan } from './scan.ts';

const BILLION = 1e9;

export function readCount(scan: Scan, format: NumberFormat): boolean {
  const start = scan.at;
  const negative = !scan.embedded && !scan.take(PLUS) && scan.take(DASH);
  const hex = scan.peek() === ZERO && (scan.peek(1) | 0x20) === 0x78;
  const size = hex ? readHex(scan) : readDecimal(scan);
  if (scan.length === 0) return scan.failAt(start, '$ is not a number', 'the number is missing');
  // Among other words, only a number as long as a time stamp of our era is taken for one.
  const digits = scan.length - (format === 'unix-ms' ? 3 : 0);
  if (scan.embedded && (hex ? digits !== 8 : digits !== 9 && digits !== 10))
    return scan.fail('$ is not a time stamp');
  scan.format = format;
  scan.start = start;
  const count = negative ? 0 - size : size;
  switch (format) {
    case 'unix':
      if (scan.peek() === DOT && !hex) readFraction(scan);
      if (!negative || scan.nanoseconds === 0) return setInstant(scan, count);
      scan.nanoseconds = BILLION - scan.nanoseconds;
      return setInstant(scan, count - 1);
    case 'unix-ms':
      scan.nanoseconds = (((count % 1000) + 1000) % 1000) * 1e6 || 0;
      scan.fractionDigits = 3;
      return setInstant(scan, Math.floor(count / 1000));
    case 'palm':
    case 'palm-local':
      if (count < 0 || count > LAST_PALM_SECOND)
        return scan.failRange(`$ is not from 0 to ${LAST_PALM_SECOND}, the range of ${format}`);
      return (format === 'palm' ? setInstant : setWallClock)(scan, count + PALM_EPOCH_SECONDS);
    case 'days':
      return count < 0
        ? scan.failRange('$ is before day 0')
        : setWallClock(scan, count * DAY + PALM_EPOCH_SECONDS);
    case 'packed':
      return setPacked(scan, count);
  }
}

function readDecimal(scan: Scan): number {
  scan.start = scan.at;
  let value = 0;
  for (let byte; isDigit((byte = scan.peek())); scan.at++) value = value * 10 + (byte - ZERO);
  return value;
}

function readHex(scan: Scan): number {
  scan.at += '0x'.length;
  scan.start = scan.at;
  for (let value = 0; ; scan.at++) {
    const byte = scan.peek();
    const letter = (byte | 0x20) - 0x61;
    if (!isDigit(byte) && (letter < 0 || letter > 5)) return value;
    value = value * 16 + (isDigit(byte) ? byte - ZERO : letter + 10);
  }
}

function setInstant(scan: Scan, unix: number): boolean {
  scan.kind = 'instant';
  scan.offset = 0;
  return setWallClock(scan, unix);
}

function setWallClock(scan: Scan, wall: number): boolean {
  // An instant has a day to spare, since the year that counts is the output zone's.
  const spare = scan.kind === 'instant' ? DAY : 0;
  if (wall < FIRST_SECOND - spare || wall > LAST_SECOND + spare)
    return scan.failRange('$ is outside the years 1 to 9999');
  const days = dayOf(wall);
  const seconds = (wall - days * DAY) | 0;
  fromDays(days, scan);
  scan.hour = (seconds / HOUR) | 0;
  scan.minute = ((seconds / MINUTE) | 0) % 60;
  scan.second = seconds % MINUTE;
  return true;
}

function setPacked(scan: Scan, packed: number): boolean {
  if (packed < 0 || packed > 0xffff) return scan.failRange('$ is not from 0 to 65535, the range of packed');
  const { year, month, day } = Object.assign(scan, unpackDate(packed));
  if (month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month)) return true;
  return scan.fail(`$ unpacks to day ${day} of month ${month} in ${year}, which does not exist`);
}
