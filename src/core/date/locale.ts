// Month and day names in other languages, from the runtime. Loading them takes a while.
import { PalmError } from '../error.ts';
import { ENGLISH, type NameForms, type Names } from './names.ts';

type Width = keyof NameForms;

const MONTHS = Array.from({ length: 12 }, (_, month) => Date.UTC(2023, month, 15));
/** 2023 began on a Sunday. */
const WEEKDAYS = Array.from({ length: 7 }, (_, day) => Date.UTC(2023, 0, 1 + day));

/** Takes `de`, `pt-BR` or a POSIX name such as `de_DE.UTF-8`. */
export function localeNames(text: string): Names {
  const tag = text.replace(/[.@].*/, '').replaceAll('_', '-');
  if (/^(C|POSIX|en|en-US)$/i.test(tag)) return ENGLISH;
  if (!isSupported(tag)) {
    throw new PalmError('usage', `"${text}" is not a known locale`, { hint: 'Examples: de, fr, pt-BR, ja.' });
  }
  const formatter = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat(tag, { ...options, timeZone: 'UTC', calendar: 'gregory' });
  const alone = (field: 'month' | 'weekday', times: number[]): NameForms =>
    eachWidth((width) => {
      const format = formatter({ [field]: width });
      return times.map((time) => format.format(time));
    });
  const monthsAlone = alone('month', MONTHS);
  const months = eachWidth((width) => {
    const format = formatter({ month: width, day: 'numeric' });
    return MONTHS.map((time, index) => {
      const plain = monthsAlone[width][index] ?? '';
      const inflected = format.formatToParts(time).find(({ type }) => type === 'month')?.value ?? plain;
      // Beside a day, some languages only number the month, and German only adds a dot.
      return /^\p{N}+$/u.test(inflected) ||
        (width === 'short' && inflected.endsWith('.') && !plain.endsWith('.'))
        ? plain
        : inflected;
    });
  });
  return { months, monthsAlone, weekdays: alone('weekday', WEEKDAYS) };
}

function eachWidth(list: (width: Width) => string[]): NameForms {
  return { narrow: list('narrow'), short: list('short'), long: list('long') };
}

function isSupported(tag: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}
