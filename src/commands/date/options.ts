// The options that several date commands share.
import { option, type Values } from '../../cli/command.ts';
import { listOf } from '../../cli/values.ts';
import { FORMATS, missingField, parseFormat } from '../../core/date/formats.ts';
import { parseFlagWord } from '../../core/date/read/parse-flags.ts';
import { parseShift } from '../../core/date/shift.ts';
import { zoneNamed } from './preferences.ts';

export const LOCALE = option(
  '--locale <tag>',
  'the language of month and day names: de, fr, pt-BR; the standard forms stay English',
);

export const ZONE_OPTIONS = {
  zone: option('-z, --zone <zone>', 'the output zone: Europe/Berlin, EST, +0530, dsUSA', {
    parse: zoneNamed,
  }),
  utc: option('-u, --utc', 'output in UTC'),
};

export const READ_OPTIONS = {
  from: option('--from <formats>', 'the format of the input, or several with commas', {
    parse: listOf(parseFormat),
    choices: FORMATS.filter((format) => !missingField(format)),
  }),
  ...ZONE_OPTIONS,
  keepZone: option('--keep-zone', "output in the input's own zone"),
  inZone: option('--in-zone <zone>', 'the zone of an input that names none (default: the output zone)', {
    parse: zoneNamed,
  }),
  locale: LOCALE,
  asctimeLocal: option('--asctime-local', 'read asctime like any other input with no zone, not as GMT'),
  literalYear: option('--literal-year', 'read the year 94 as 94, not 1994'),
  requireWeekday: option('--require-weekday', 'refuse a date whose weekday is missing or wrong'),
  requireZone: option('--require-zone', 'refuse a date that names no zone'),
  requireGmt: option('--require-gmt', 'refuse a date that is not in GMT'),
  flags: option('--flags <word>', "the Time Tool's parse flags as one word: 0x8000", {
    parse: parseFlagWord,
  }),
};

export const WRITE_OPTIONS = {
  to: option(
    '-t, --to <format>',
    'the output format, or a date and a time format with a comma (default: rfc822)',
    {
      parse: (text: string) =>
        text
          .trim()
          .split(/[\s,+]+/)
          .map(parseFormat),
      choices: FORMATS,
    },
  ),
  template: option('--template <template>', "write by a Palm template: '^0z ^2l ^4r'"),
  strftime: option('--strftime <pattern>', "write by a strftime pattern: '%F %T'"),
  weekday: option('--weekday', 'put the day name before the format'),
  add: option('--add <amount>', 'move the date: 3d, -90m, 1mo', { parse: parseShift, repeat: true }),
};

export type ReadValues = Partial<Values<typeof READ_OPTIONS>>;
export type WriteValues = Partial<Values<typeof WRITE_OPTIONS>>;
