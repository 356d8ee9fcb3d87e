import { argument, defineBody } from '../../cli/command.ts';
import { daysInMonth, isLeapYear, isoWeek, toDays } from '../../core/date/calendar.ts';
import { dateJson } from '../../core/date/date-json.ts';
import { dayOfMonth } from '../../core/date/day-of-month.ts';
import { render } from '../../core/date/write/sink.ts';
import { strftimeWriter } from '../../core/date/write/strftime.ts';
import { isDaylightTime } from '../../core/date/zone/seasons.ts';
import { READ_OPTIONS, WRITE_OPTIONS } from './options.ts';
import { loadSettings } from './settings.ts';

export default defineBody({
  arguments: { words: argument('[date...]', 'the date (default: now)') },
  options: { add: WRITE_OPTIONS.add, ...READ_OPTIONS },
  examples: [
    { about: 'All about a day', command: 'palm date info 2026-12-18' },
    {
      about: 'The same for a packed Palm date, as JSON',
      command: 'palm date info --from packed 46438 --json',
    },
  ],
  async run({ out }, options) {
    const settings = await loadSettings(options);
    const { moment, zone, input } = settings.date(
      options.words.length > 0 ? options.words.join(' ') : undefined,
    );
    const show = (pattern: string): string => render(strftimeWriter(pattern, settings.names), moment);
    const place = dayOfMonth(moment);
    const info = {
      ...dateJson(moment, input, null),
      weekdayName: show('%A'),
      monthName: show('%B'),
      dayOfMonth: place,
      daysInMonth: daysInMonth(moment.year, moment.month),
      dayOfYear: moment.days - toDays(moment.year, 1, 1) + 1,
      isoWeek: isoWeek(moment.days),
      leapYear: isLeapYear(moment.year),
      dst: isDaylightTime(zone, moment.unix),
      packedTime: (moment.hour << 8) | moment.minute,
    };
    const alsoLast =
      place.last && !place.name.startsWith('last') ? `, also the ${place.name.replace(/\w+/, 'last')}` : '';
    out.record(info, [
      ['Date', info.iso],
      ['Weekday', info.weekdayName],
      ['Day of month', `${place.name} (${place.palm})${alsoLast}`],
      ['Days in month', info.daysInMonth],
      ['Day of year', info.dayOfYear],
      ['ISO week', show('%G-W%V')],
      ['Leap year', info.leapYear],
      ['Daylight saving', info.dst],
      ['unix', info.unix],
      ['palm', info.palm],
      ['palm-local', info.palmLocal],
      ['days', info.days],
      ['packed', info.packed],
    ]);
  },
});
