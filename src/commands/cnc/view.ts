// The commands that only read profiles.
import { argument, defineCommand, option } from '../../cli/command.ts';
import { parseProfile } from '../../cli/profile.ts';
import { PROFILE_SETTINGS, type SettingKey } from '../../cli/profile-settings.ts';
import { PalmError } from '../../core/error.ts';
import {
  profileNamed,
  type ProfileBook,
  type Scalar,
  type StoredProfile,
} from '../../core/store/profiles.ts';
import { parseKey, spell, storedForm } from './assignments.ts';
import { chosenProfile, readBook } from './book.ts';
import { PROFILE_OR_CURRENT } from './names.ts';

const FLAGS = ['locked', 'readOnly', 'hidden'] as const;

export type ProfileJson = Record<SettingKey, Scalar | null> & {
  readonly name: string;
  readonly current: boolean;
  readonly custom: StoredProfile['custom'];
};

/** Values are given in one form, however a person wrote them in the file. */
export function profileJson(book: ProfileBook, name: string): ProfileJson {
  const stored = profileNamed(book, name);
  const parsed = parseProfile(stored);
  const valueOf = (key: SettingKey): Scalar | null => {
    const held = stored.settings[key];
    if (held === undefined) return FLAGS.some((flag) => flag === key) ? false : null;
    return key === 'port' || key === 'pinFile' ? (parsed[key] ?? null) : storedForm(key, String(held));
  };
  const keys = Object.keys(PROFILE_SETTINGS) as SettingKey[];
  const settings = Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<
    SettingKey,
    Scalar | null
  >;
  return { name, current: book.current === name, ...settings, custom: stored.custom };
}

export const list = defineCommand({
  name: 'list',
  summary: 'List the profiles',
  options: { all: option('-a, --all', 'list the hidden ones too') },
  examples: [{ about: 'See the profiles, and which is in use', command: 'palm cnc list' }],
  run({ out }, { all }) {
    const book = readBook();
    const rows = book.profiles
      .map(({ name }) => profileJson(book, name))
      .filter(({ hidden }) => all || !hidden);
    return out.list(
      rows,
      [
        { title: 'Name', value: (row) => row.name },
        { title: 'In use', value: (row) => row.current },
        { title: 'Port', value: (row) => row.port, shrink: true },
        { title: 'Baud', value: (row) => row.baud, align: 'right' },
        { title: 'Kind', value: (row) => row.kind },
        {
          title: 'Flags',
          value: (row) =>
            FLAGS.filter((flag) => row[flag])
              .map(spell)
              .join(',') || null,
        },
      ],
      'There is no profile. `palm srm probe --save NAME` makes one.',
    );
  },
});

export const show = defineCommand({
  name: 'show',
  summary: "Show a profile's settings, or one of them",
  arguments: {
    name: PROFILE_OR_CURRENT,
    key: argument('[key]', 'print only this value; exit 1 if it is not set'),
  },
  examples: [
    { about: 'Show a profile', command: 'palm cnc add lab port=virtual baud=9600 && palm cnc show lab' },
    { about: 'Get one value for a script', command: 'palm cnc show lab baud' },
  ],
  run(context, { name, key }) {
    const book = readBook();
    const profile = profileJson(book, chosenProfile(context, book, name).name);
    const { name: shown, current, custom, ...settings } = profile;
    if (key !== undefined) {
      const wanted = parseKey(key);
      const value = new Map(Object.entries({ settings, custom }[wanted.section])).get(wanted.name) ?? null;
      if (value === null) throw new PalmError('not-found', `the profile "${shown}" has no ${key}`);
      return context.out.result(value, String(value));
    }
    const held = Object.entries(settings).filter(([each]) => each in profileNamed(book, shown).settings);
    context.out.record(profile, [
      ['name', shown],
      ['in use', current],
      ...held.map(([each, value]) => [spell(each), value] as const),
      ...Object.entries(custom).map(([each, value]) => [`custom.${each}`, value] as const),
    ]);
  },
});

export const keys = defineCommand({
  name: 'keys',
  summary: 'List the settings that a profile can hold',
  examples: [{ about: 'See what can be set', command: 'palm cnc keys' }],
  run: ({ out }) =>
    out.list(
      Object.entries(PROFILE_SETTINGS).map(([key, { description }]) => ({ key: spell(key), description })),
      [
        { title: 'Key', value: (row) => row.key },
        { title: 'Meaning', value: (row) => row.description },
      ],
    ),
});
