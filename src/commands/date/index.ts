import { argument, defineBody, option, type LazyCommand } from '../../cli/command.ts';
import { refuseTogether } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { READ_OPTIONS, WRITE_OPTIONS } from './options.ts';
import { printDate } from './print.ts';
import { loadSettings } from './settings.ts';

/** GNU date's +FORMAT, as against an offset or an amount of time. */
const PATTERN = /^\+(?!\d)|^\+.*%/s;

const COMMANDS: readonly LazyCommand[] = [
  { name: 'diff', summary: 'Show the time between two dates', load: () => import('./diff.ts') },
  {
    name: 'info',
    summary: "Show a date's weekday, week and place in its month",
    load: () => import('./info.ts'),
  },
  {
    name: 'nth',
    summary: 'Find the third Friday, or the like, of a month',
    load: () => import('./nth.ts'),
  },
  { name: 'cal', summary: "Show a month's grid", load: () => import('./cal.ts') },
  { name: 'zone', summary: 'Convert between zone names and offsets', load: () => import('./zone.ts') },
  { name: 'formats', summary: 'Show every format with an example', load: () => import('./formats.ts') },
];

export default defineBody({
  description:
    'Reads dates as mail, logs and modems write them, and counts from 1904 or 1970. ' +
    'A bare number or 01/02/03 needs --from; @784111777 is Unix time. ' +
    '`palm date formats` shows the formats.',
  arguments: {
    words: argument('[date...]', "a date, or now, tomorrow, +2h; and a pattern such as '+%F'"),
  },
  options: {
    ...WRITE_OPTIONS,
    file: option('-f, --file <file>', 'convert each line of a file, or of stdin with -', {
      complete: 'file',
    }),
    inText: option('--in-text', 'rewrite the dates inside the lines, and keep all else'),
    date: option('-d, --date <date>', 'the date, for those used to date -d'),
    ...READ_OPTIONS,
  },
  commands: COMMANDS,
  examples: [
    { about: 'A mail date as Unix time', command: "palm date --to unix 'Sun, 06 Nov 1994 08:49:37 GMT'" },
    { about: 'A stamp from a Palm database', command: 'palm date --from palm-local --to iso 0xAAE24921' },
    { about: 'Tomorrow, by a Palm template', command: "palm date --add 1d --template '^0z ^2l ^4r'" },
    { about: 'The time in Tokyo', command: "palm date --zone Asia/Tokyo '+%H:%M %Z'" },
    { about: 'A date on each line', command: "printf '@0\\n@784111777\\n' | palm date -f - -u --to iso" },
    {
      about: "A log's dates in another zone",
      command: "echo 'up 2026-12-21T09:00:00Z ok' | palm date --in-text -z EST --to iso",
    },
  ],
  async run(context, options) {
    const patterns = options.words.filter((word) => PATTERN.test(word));
    const words = options.words.filter((word) => !PATTERN.test(word));
    const [pattern] = patterns;
    if (patterns.length > 1) throw new PalmError('usage', 'only one +FORMAT can be given');
    refuseTogether({
      '+FORMAT': pattern,
      '--to': options.to,
      '--template': options.template,
      '--strftime': options.strftime,
    });
    const settings = await loadSettings({ ...options, strftime: pattern?.slice(1) ?? options.strftime });

    const [first = ''] = words;
    const meant =
      /^[a-z]{3,}$/.test(first) && COMMANDS.find(({ name }) => name.slice(0, 2) === first.slice(0, 2));
    if (meant) {
      throw new PalmError('usage', `"${first}" is neither a date nor a command`, {
        hint: `Did you mean ${meant.name}?`,
      });
    }
    const given = words.length > 0 ? words.join(' ') : undefined;
    refuseTogether({ 'a date': given, '--date': options.date, '--file': options.file });
    const text = given ?? options.date;
    if (options.file === undefined && text !== '-' && !options.inText) {
      if (text === undefined && (options.from ?? options.flags)) {
        throw new PalmError('usage', 'there is no date to read', {
          hint: 'Give one, or read stdin with -f -.',
        });
      }
      const date = settings.date(text);
      const { format, zone } = date.input;
      if (
        format === 'asctime' &&
        zone === null &&
        options.inZone &&
        !options.asctimeLocal &&
        !options.flags
      ) {
        context.out.note('asctime is read as GMT; --in-zone applies to it only with --asctime-local.');
      }
      return printDate(context, settings, date);
    }
    if (text !== undefined && text !== '-') {
      throw new PalmError('usage', '--in-text reads a file or stdin', { hint: 'Name the file with -f.' });
    }
    const { convertFile } = await import('./bulk.ts');
    return convertFile(context, settings, options.file ?? '-', options);
  },
});
