// The forms that standards fix. They are in English whatever the locale.
import { PalmError } from '../../error.ts';
import { MINUTE } from '../calendar.ts';
import { Moment } from '../moment.ts';
import { ENGLISH } from '../names.ts';
import type { Sink, Writer } from './sink.ts';

const SPACE = 0x20;
const PLUS = 0x2b;
const COMMA = 0x2c;
const DASH = 0x2d;
const DOT = 0x2e;
const SLASH = 0x2f;
const COLON = 0x3a;
const LETTER_T = 0x54;
const QUARTER_HOUR = 15 * MINUTE;

/**
 * Old local mean times have offsets with seconds, which these forms cannot write.
 * The clock moves with the shortened offset, so that the text still names the same instant.
 */
function withOffsetIn(unit: number, moment: Moment): Moment {
  const excess = moment.offset % unit;
  return excess === 0 ? moment : Moment.atOffset(moment.unix, moment.offset - excess);
}

function writeClock(sink: Sink, { hour, minute, second }: Moment): void {
  sink.twoDigits(hour);
  sink.byte(COLON);
  sink.twoDigits(minute);
  sink.byte(COLON);
  sink.twoDigits(second);
}

export function writeOffset(sink: Sink, offset: number, colon: boolean): void {
  const minutes = (Math.abs(offset) / MINUTE) | 0;
  sink.byte(offset < 0 ? DASH : PLUS);
  sink.twoDigits((minutes / 60) | 0);
  if (colon) sink.byte(COLON);
  sink.twoDigits(minutes % 60);
}

export function writeIso(sink: Sink, exact: Moment, withFraction = false): void {
  const moment = withOffsetIn(MINUTE, exact);
  sink.reserve();
  sink.fourDigits(moment.year);
  sink.byte(DASH);
  sink.twoDigits(moment.month);
  sink.byte(DASH);
  sink.twoDigits(moment.day);
  sink.byte(LETTER_T);
  writeClock(sink, moment);
  if (withFraction && exact.fractionDigits > 0) {
    sink.byte(DOT);
    sink.digits(exact.nanoseconds / 10 ** (9 - exact.fractionDigits), exact.fractionDigits);
  }
  writeOffset(sink, moment.offset, true);
}

/** RFC 822 as RFC 1123 amends it, or RFC 850. With `gmt`, the zone is written as a name. */
export function mailWriter(format: 'rfc822' | 'rfc850', gmt: boolean): Writer {
  const old = format === 'rfc850';
  const weekdays = ENGLISH.weekdays[old ? 'long' : 'short'];
  const separator = old ? DASH : SPACE;
  return (sink, exact) => {
    const moment = withOffsetIn(MINUTE, exact);
    sink.text(weekdays[moment.weekday] ?? '');
    sink.byte(COMMA);
    sink.byte(SPACE);
    sink.twoDigits(moment.day);
    sink.byte(separator);
    sink.text(ENGLISH.months.short[moment.month - 1] ?? '');
    sink.byte(separator);
    if (old) sink.twoDigits(twoDigitYear(format, moment));
    else sink.fourDigits(moment.year);
    sink.byte(SPACE);
    writeClock(sink, moment);
    sink.byte(SPACE);
    if (gmt) sink.text('GMT');
    else writeOffset(sink, moment.offset, false);
  };
}

/** 27.007 8.15, where the zone counts quarter hours. */
export function writeAtClock(sink: Sink, exact: Moment): void {
  const moment = withOffsetIn(QUARTER_HOUR, exact);
  sink.reserve();
  sink.twoDigits(twoDigitYear('at', moment));
  sink.byte(SLASH);
  sink.twoDigits(moment.month);
  sink.byte(SLASH);
  sink.twoDigits(moment.day);
  sink.byte(COMMA);
  writeClock(sink, moment);
  sink.byte(moment.offset < 0 ? DASH : PLUS);
  sink.twoDigits(Math.abs(moment.offset) / QUARTER_HOUR);
}

function twoDigitYear(format: string, { year }: Moment): number {
  if (year >= 1950 && year <= 2049) return year % 100;
  throw new PalmError(
    'out-of-range',
    `${format} has a year of two digits, which holds 1950 to 2049, not ${year}`,
  );
}
