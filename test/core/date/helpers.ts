import { READ_OPTIONS, WRITE_OPTIONS } from '../../../src/commands/date/options.ts';
import { Settings } from '../../../src/commands/date/settings.ts';
import { localeNames } from '../../../src/core/date/locale.ts';
import { render } from '../../../src/core/date/write/sink.ts';

const OPTIONS = { ...READ_OPTIONS, ...WRITE_OPTIONS };

/** Options as they are typed, by their camel-case names. The output is ISO in UTC unless they say otherwise. */
export function settings(typed = {}) {
  const hasZone = 'zone' in typed || 'keepZone' in typed;
  const hasFormat = 'template' in typed || 'strftime' in typed;
  const options = Object.entries({
    ...(hasZone ? {} : { utc: true }),
    ...(hasFormat ? {} : { to: 'iso' }),
    ...typed,
  }).map(([key, text]) => {
    const { parse = (value) => value, repeat } = OPTIONS[key] ?? {};
    return [key, repeat ? [text].flat().map(parse) : parse(text)];
  });
  return new Settings(Object.fromEntries(options), localeNames(typed.locale ?? 'en'));
}

/** What `palm date` prints. */
export function convert(text, typed = {}) {
  const chosen = settings(typed);
  return render(chosen.writer, chosen.date(text).moment);
}

export function failure(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('it did not fail');
}
