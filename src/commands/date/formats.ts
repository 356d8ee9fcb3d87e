import { argument, defineBody } from '../../cli/command.ts';
import {
  FORMATS,
  isNumberFormat,
  isPalmFormat,
  isTimeFormat,
  missingField,
  PALM_FORMATS,
  type Format,
} from '../../core/date/formats.ts';
import { formatWriter } from '../../core/date/write/format-writer.ts';
import { render } from '../../core/date/write/sink.ts';
import { hasCode } from '../../core/error.ts';
import { LOCALE, ZONE_OPTIONS } from './options.ts';
import { loadSettings } from './settings.ts';

/** The day and hour of the examples in Palm's reference. */
const EXAMPLE = '1995-12-31T13:00:00';

export default defineBody({
  description: '--to takes any of these, and --from those that are readable.',
  arguments: { words: argument('[date...]', `the date to show (default: ${EXAMPLE})`) },
  options: { locale: LOCALE, ...ZONE_OPTIONS },
  examples: [
    { about: 'Every format', command: 'palm date formats' },
    { about: 'The present moment in each, in French', command: 'palm date formats now --locale fr' },
  ],
  async run({ out }, options) {
    const settings = await loadSettings(options);
    const { moment } = settings.date(options.words.length > 0 ? options.words.join(' ') : EXAMPLE);
    const example = (format: Format): string | null => {
      try {
        return render(formatWriter(format, { names: settings.names, gmt: options.utc }), moment);
      } catch (error) {
        if (hasCode(error, 'out-of-range')) return null;
        throw error;
      }
    };
    const rows = FORMATS.map((name) => {
      const clock = isPalmFormat(name) && isTimeFormat(name) ? PALM_FORMATS[name] : null;
      return {
        name,
        kind: clock ? 'time' : isPalmFormat(name) ? 'date' : isNumberFormat(name) ? 'number' : 'text',
        example: example(name),
        readable: missingField(name) === null,
        separator: clock?.match(/[:.,]/)?.[0] ?? null,
        suffix: clock?.includes('%P') ? (example(name)?.slice(-2) ?? null) : null,
        is24Hour: clock?.includes('%-H') ?? null,
      };
    });
    await out.list(rows, [
      { title: 'Format', value: (row) => row.name },
      { title: 'Example', value: (row) => row.example },
      { title: 'Kind', value: (row) => row.kind },
      { title: 'Readable', value: (row) => row.readable },
    ]);
  },
});
