import { argument, defineBody } from '../../cli/command.ts';
import { DAY } from '../../core/date/calendar.ts';
import { NO_INPUT } from '../../core/date/date-json.ts';
import { findNthWeekday, parseNthWeekday } from '../../core/date/day-of-month.ts';
import { wallToUnix } from '../../core/date/zone/zone.ts';
import { givenMonth } from './given-month.ts';
import { LOCALE, WRITE_OPTIONS, ZONE_OPTIONS } from './options.ts';
import { printDate } from './print.ts';
import { loadSettings } from './settings.ts';

export default defineBody({
  description: 'Prints the start of that day. Exits with 1 when the month has no fifth such weekday.',
  arguments: {
    words: argument('<day...>', 'first to fifth or last, a weekday, and a month (default: this one)'),
  },
  options: { ...WRITE_OPTIONS, ...ZONE_OPTIONS, locale: LOCALE },
  examples: [
    { about: 'The third Friday of a month', command: 'palm date nth third friday 2026-12' },
    { about: "This month's last Monday, by Palm's name", command: 'palm date nth domLastMon --strftime %F' },
  ],
  async run(context, options) {
    const settings = await loadSettings(options);
    const wanted = parseNthWeekday(options.words.join(' '));
    // --add moves the day that is found, not the month that is searched.
    const { year, month } = givenMonth(await loadSettings({ ...options, add: [] }), wanted.rest || undefined);
    const start = wallToUnix(settings.zone, findNthWeekday(year, month, wanted) * DAY);
    printDate(context, settings, {
      moment: settings.conversion().place(start, settings.zone),
      input: NO_INPUT,
    });
  },
});
