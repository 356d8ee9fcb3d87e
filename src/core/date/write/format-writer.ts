// The writer of each named format.
import { PalmError } from '../../error.ts';
import { PALM_FORMATS, type Format, type NumberFormat } from '../formats.ts';
import { formatIso } from '../iso.ts';
import type { Moment } from '../moment.ts';
import { ENGLISH, type Names } from '../names.ts';
import { packDate, toPalmDays, toPalmSeconds } from '../palm-epoch.ts';
import type { Writer } from './sink.ts';
import { mailWriter, writeAtClock, writeIso } from './standard.ts';
import { strftimeWriter } from './strftime.ts';

export interface WriteOptions {
  readonly names?: Names;
  /** Mail forms write "GMT" for the zone. */
  readonly gmt?: boolean;
  /** `iso` repeats the fraction of a second that was read. */
  readonly keepFraction?: boolean;
}

const PALM_SECONDS_RANGE = '1904-01-01 to 2040-02-06 06:28:15';

export function formatWriter(format: Format, options: WriteOptions = {}): Writer {
  switch (format) {
    case 'rfc822':
    case 'rfc850':
      return mailWriter(format, options.gmt ?? false);
    case 'asctime':
      return strftimeWriter('%c', ENGLISH);
    case 'iso':
      return options.keepFraction ? (sink, moment) => writeIso(sink, moment, true) : writeIso;
    case 'at':
      return writeAtClock;
    case 'unix':
      return (sink, { unix }) => sink.integer(unix);
    case 'unix-ms':
      return (sink, { unix, nanoseconds }) => sink.integer(unix * 1000 + Math.floor(nanoseconds / 1e6));
    case 'palm':
      return countWriter(format, ({ unix }) => toPalmSeconds(unix), `${PALM_SECONDS_RANGE} UTC`);
    case 'palm-local':
      return countWriter(format, ({ wall }) => toPalmSeconds(wall), PALM_SECONDS_RANGE);
    case 'days':
      return countWriter(format, ({ days }) => toPalmDays(days), '1904 and later');
    case 'packed':
      return countWriter(format, packDate, '1904 to 2031');
    default:
      return strftimeWriter(PALM_FORMATS[format], options.names ?? ENGLISH);
  }
}

function countWriter(format: NumberFormat, count: (moment: Moment) => number | null, range: string): Writer {
  return (sink, moment) => {
    const value = count(moment);
    if (value === null) {
      throw new PalmError(
        'out-of-range',
        `${formatIso(moment.unix, moment.offset)} is outside the range of ${format}, ${range}`,
      );
    }
    sink.integer(value);
  };
}
