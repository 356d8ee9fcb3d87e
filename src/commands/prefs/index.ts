import { argument, defineBody, defineCommand } from '../../cli/command.ts';
import type { Preference } from '../../cli/preference.ts';
import { PalmError } from '../../core/error.ts';
import { readPrefs, writePref, type Prefs } from '../../core/store/prefs.ts';
import { listWords } from '../../core/text/words.ts';
import { DATE_PREFERENCES } from '../date/preferences.ts';
import { SMS_PREFERENCES } from '../sms/preferences.ts';

interface PreferenceJson {
  readonly key: string;
  readonly value: string | null;
  readonly description: string | null;
}

const PREFERENCES = [...DATE_PREFERENCES, ...SMS_PREFERENCES];
const KEYS = PREFERENCES.map(({ key }) => key);
const KEY = argument('<key>', listWords(KEYS, 'or'), { choices: KEYS, parse: canonicalKey });

/** `dateFormat` and `date_format` are `date-format` too. */
function canonicalKey(text: string): string {
  const letters = (key: string): string => key.replace(/[-_.]/g, '').toLowerCase();
  return KEYS.find((key) => letters(key) === letters(text)) ?? text;
}

function declared(key: string): Preference {
  const preference = PREFERENCES.find((each) => each.key === key);
  if (preference) return preference;
  throw new PalmError('usage', `"${key}" is not a preference`, {
    hint: `There are ${listWords(KEYS, 'and')}.`,
  });
}

/** A stored key that this release does not know is kept, and can be seen and unset. */
function describe(prefs: Prefs, key: string): PreferenceJson {
  const stored = Object.hasOwn(prefs, key);
  const description = stored && !KEYS.includes(key) ? null : declared(key).description;
  return { key, value: stored ? (prefs[key] ?? null) : null, description };
}

const list = defineCommand({
  name: 'list',
  summary: 'Show every preference and its value',
  examples: [{ about: 'What can be set, and what is', command: 'palm prefs list' }],
  async run({ out }) {
    const prefs = readPrefs();
    const rows = [...new Set([...KEYS, ...Object.keys(prefs)])].map((key) => describe(prefs, key));
    await out.list(rows, [
      { title: 'Key', value: (row) => row.key },
      { title: 'Value', value: (row) => row.value },
      { title: 'Meaning', value: (row) => row.description },
    ]);
  },
});

const get = defineCommand({
  name: 'get',
  summary: "Print a preference's value",
  description: 'Prints nothing and exits with 1 when it is not set.',
  arguments: { key: KEY },
  examples: [{ about: 'The preferred zone, or else UTC', command: 'palm prefs get zone || echo UTC' }],
  run({ out }, { key }) {
    const entry = describe(readPrefs(), key);
    const { value } = entry;
    out.result(entry, value ?? (() => out.note(`${key} is not set.`)));
    return value === null ? 1 : 0;
  },
});

const set = defineCommand({
  name: 'set',
  summary: 'Set a preference',
  arguments: { key: KEY, value: argument('<value>', 'its new value') },
  examples: [
    {
      about: 'Show dates in one zone, wherever the machine is',
      command: 'palm prefs set zone Europe/Berlin',
    },
    { about: 'Write them as 31.12.95', command: 'palm prefs set date-format dfDMYWithDots' },
  ],
  async run({ out }, { key, value }) {
    declared(key).parse(value);
    await writePref(key, value);
    out.done(describe({ [key]: value }, key), `${key} is now ${value}`);
  },
});

const unset = defineCommand({
  name: 'unset',
  summary: 'Go back to the default for a preference',
  arguments: { key: KEY },
  examples: [{ about: "Use the machine's zone again", command: 'palm prefs unset zone' }],
  async run({ out }, { key }) {
    const entry = describe(readPrefs(), key);
    if (entry.value !== null) await writePref(key, null);
    out.done({ ...entry, value: null }, `${key} is not set`);
  },
});

export default defineBody({
  description: 'A preference stands in for an option that is left out; an option that is given always wins.',
  commands: [list, get, set, unset],
  examples: [
    { about: 'Set the zone of dates', command: 'palm prefs set zone Europe/Berlin' },
    { about: 'See all preferences', command: 'palm prefs list' },
  ],
});
