// strftime patterns, with the flags and extra codes of GNU date.
import { PalmError } from '../../error.ts';
import { isoWeek, MINUTE, toDays } from '../calendar.ts';
import type { Moment } from '../moment.ts';
import type { Names } from '../names.ts';
import { literal, render, sequence, type Writer } from './sink.ts';
import { writeOffset } from './standard.ts';

type NumberCode = readonly [value: (moment: Moment) => number, width: number, padding?: '_'];

const halfDayHour = ({ hour }: Moment): number => hour % 12 || 12;
const daysIntoYear = ({ days, year }: Moment): number => days - toDays(year, 1, 1);

const NUMBERS: Readonly<Record<string, NumberCode>> = {
  C: [({ year }) => Math.floor(year / 100), 2],
  d: [({ day }) => day, 2],
  e: [({ day }) => day, 2, '_'],
  g: [({ days }) => isoWeek(days).year % 100, 2],
  G: [({ days }) => isoWeek(days).year, 4],
  H: [({ hour }) => hour, 2],
  I: [halfDayHour, 2],
  j: [(moment) => daysIntoYear(moment) + 1, 3],
  k: [({ hour }) => hour, 2, '_'],
  l: [halfDayHour, 2, '_'],
  m: [({ month }) => month, 2],
  M: [({ minute }) => minute, 2],
  q: [({ month }) => Math.ceil(month / 3), 1],
  S: [({ second }) => second, 2],
  u: [({ weekday }) => weekday || 7, 1],
  U: [(moment) => Math.floor((daysIntoYear(moment) + 7 - moment.weekday) / 7), 2],
  V: [({ days }) => isoWeek(days).week, 2],
  w: [({ weekday }) => weekday, 1],
  W: [(moment) => Math.floor((daysIntoYear(moment) + 7 - ((moment.weekday + 6) % 7)) / 7), 2],
  y: [({ year }) => year % 100, 2],
  Y: [({ year }) => year, 4],
};

/** As in the C locale. */
const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

const LITERALS: Readonly<Record<string, string>> = { n: '\n', t: '\t', '%': '%' };
const PIECE = /[^%]+|%([-_0^]*)(\d{0,2})[EO]?(:{1,2}z|.?)/gsu;

export function strftimeWriter(pattern: string, names: Names): Writer {
  const months = /%[-_0^]*\d*[de]/.test(pattern) ? names.months : names.monthsAlone;
  const pieces = [...pattern.matchAll(PIECE)].map(([piece, flags, width, code = '']): Writer => {
    if (flags === undefined) return literal(piece);
    const padding = flags.replaceAll('^', '').at(-1);
    const number = NUMBERS[code];
    if (number) return numberWriter(number[0], Number(width) || number[1], padding ?? number[2]);
    if (code === 'N') return fractionWriter(Number(width) || 9);
    const write = textWriter(code, { ...names, months });
    if (!write) {
      throw new PalmError('usage', `"${piece}" is not a strftime code`, {
        hint: 'Write %% for a percent sign.',
      });
    }
    if (!width && !flags.includes('^')) return write;
    return (sink, moment) => {
      const text = render(write, moment).padStart(Number(width), padding === '0' || code === 's' ? '0' : ' ');
      sink.text(flags.includes('^') ? text.toUpperCase() : text);
    };
  });
  return sequence(pieces);
}

function numberWriter(value: NumberCode[0], width: number, padding: string | undefined): Writer {
  const least = padding === '-' ? 1 : width;
  const filler = padding === '_' ? 0x20 : 0x30;
  return (sink, moment) => {
    sink.reserve(least + 10);
    sink.digits(value(moment), least, filler);
  };
}

function fractionWriter(width: number): Writer {
  return (sink, { nanoseconds }) =>
    sink.text(String(nanoseconds).padStart(9, '0').padEnd(width, '0').slice(0, width));
}

function textWriter(code: string, names: Names): Writer | undefined {
  const { months, weekdays } = names;
  if (SHORTHANDS[code]) return strftimeWriter(SHORTHANDS[code], names);
  if (LITERALS[code]) return literal(LITERALS[code]);
  switch (code) {
    case 'a':
    case 'A':
      return (sink, { weekday }) => sink.text((code === 'A' ? weekdays.long : weekdays.short)[weekday] ?? '');
    case 'b':
    case 'h':
    case 'B':
      return (sink, { month }) => sink.text((code === 'B' ? months.long : months.short)[month - 1] ?? '');
    case 'p':
      return (sink, { hour }) => sink.text(hour < 12 ? 'AM' : 'PM');
    case 'P':
      return (sink, { hour }) => sink.text(hour < 12 ? 'am' : 'pm');
    case 's':
      return (sink, { unix }) => sink.integer(unix);
    case 'Z':
      return (sink, { period }) => sink.text(period.abbreviation);
    case 'z':
    case ':z':
    case '::z':
      return (sink, { offset }) => {
        sink.reserve();
        writeOffset(sink, offset, code !== 'z');
        if (code === '::z') sink.text(`:${String(Math.abs(offset) % MINUTE).padStart(2, '0')}`);
      };
    default:
      return undefined;
  }
}
