import { argument, defineBody, option } from '../../cli/command.ts';
import { oneOf } from '../../cli/values.ts';
import { difference, DIFFERENCE_UNITS } from '../../core/date/difference.ts';
import { formatIso } from '../../core/date/iso.ts';
import { READ_OPTIONS } from './options.ts';
import { loadSettings } from './settings.ts';

const SHORT_UNITS = ['y', 'mo', 'w', 'd', 'h', 'm', 's'];

export default defineBody({
  description:
    'Prints the second date minus the first, as an amount that --add takes. Days, weeks, months and ' +
    "years are those of the output zone's calendar; hours, minutes and seconds are time that passed.",
  arguments: {
    first: argument('<from>', 'the first date'),
    second: argument('[to]', 'the second date (default: now)'),
  },
  options: {
    unit: option(
      '--unit <unit>',
      'print a number of whole years, months, weeks, days, hours, minutes or seconds',
      {
        choices: DIFFERENCE_UNITS,
        parse: (text: string) =>
          DIFFERENCE_UNITS[SHORT_UNITS.indexOf(text)] ??
          DIFFERENCE_UNITS.find((unit) => unit === `${text}s`) ??
          oneOf(DIFFERENCE_UNITS)(text),
      },
    ),
    ...READ_OPTIONS,
  },
  examples: [
    {
      about: 'How long a message was under way',
      command: "palm date diff '6 Nov 1994 08:49 GMT' '6 Nov 1994 05:10 -0500'",
    },
    { about: 'Days since a date', command: 'palm date diff 1996-03-01 --unit days' },
  ],
  async run({ out }, options) {
    const settings = await loadSettings(options);
    const { moment: from, zone } = settings.date(options.first);
    const { moment: to } = settings.date(options.second);
    const between = difference(from.unix, to.unix, zone);
    out.result(
      { from: formatIso(from.unix, from.offset), to: formatIso(to.unix, to.offset), ...between },
      String(between[options.unit ?? 'text']),
    );
  },
});
