// The file of connection profiles. What each setting may hold is for the caller to say.
import { PalmError } from '../error.ts';
import { badKey, isJsonObject, type DocumentFormat } from '../text/json-document.ts';
import { readDocument, updateDocument } from './document.ts';
import { configPath } from './home.ts';

export type Scalar = string | number | boolean;

export interface StoredProfile {
  readonly name: string;
  readonly settings: Readonly<Record<string, Scalar>>;
  /** The user's own keys, which palm only keeps. */
  readonly custom: Readonly<Record<string, Scalar>>;
}

export interface ProfileBook {
  readonly current: string | null;
  /** A list, not an object: JSON would drop the first of two equal keys without a word. */
  readonly profiles: readonly StoredProfile[];
}

/** Throws a PalmError when the key is unknown or the value is wrong. */
export type SettingCheck = (key: string, value: Scalar) => unknown;

const NO_PROFILES: ProfileBook = { current: null, profiles: [] };

export function profilesFile(): string {
  return configPath('profiles.json');
}

export function readProfiles(check: SettingCheck): ProfileBook {
  return readDocument(profilesFile(), formatWith(check)) ?? NO_PROFILES;
}

export function updateProfiles(
  check: SettingCheck,
  change: (book: ProfileBook) => ProfileBook,
): Promise<ProfileBook> {
  return updateDocument(profilesFile(), formatWith(check), (book) => change(book ?? NO_PROFILES));
}

export function profileNamed(book: ProfileBook, name: string): StoredProfile {
  const profile = book.profiles.find((candidate) => candidate.name === name);
  if (!profile) throw new PalmError('profile-not-found', `there is no profile named "${name}"`);
  return profile;
}

function formatWith(check: SettingCheck): DocumentFormat<ProfileBook> {
  return {
    name: 'palm-profiles',
    version: 1,
    read({ current = null, profiles: listed, ...rest }) {
      refuseUnknown(rest, '', '"current" and "profiles"');
      if (!Array.isArray(listed)) throw badKey('profiles', 'a list');
      const profiles = listed.map((value, index) => readProfile(value, `profiles[${index}]`, check));
      const names = profiles.map(({ name }) => name);
      const repeated = names.findIndex((name, index) => names.indexOf(name) !== index);
      if (repeated >= 0)
        throw badKey(`profiles[${repeated}].name`, `unique, but "${names[repeated]}" is not`);
      if (current === null || (typeof current === 'string' && names.includes(current))) {
        return { current, profiles };
      }
      throw badKey('current', 'null or the name of a profile');
    },
  };
}

function readProfile(value: unknown, key: string, check: SettingCheck): StoredProfile {
  if (!isJsonObject(value)) throw badKey(key, 'an object');
  const { name, settings = {}, custom = {}, ...rest } = value;
  refuseUnknown(rest, `${key}.`, '"name", "settings" and "custom"');
  if (typeof name !== 'string' || name === '') throw badKey(`${key}.name`, 'a string');
  const profile = {
    name,
    settings: readScalars(settings, `${key}.settings`),
    custom: readScalars(custom, `${key}.custom`),
  };
  for (const [setting, held] of Object.entries(profile.settings)) {
    try {
      check(setting, held);
    } catch (error) {
      if (!(error instanceof PalmError)) throw error;
      const place = `"${key}.settings.${setting}" in the profile "${name}"`;
      throw new PalmError('bad-file', `${place}: ${error.message}`, { hint: error.hint });
    }
  }
  return profile;
}

/** A null stands for a key that is not set. */
function readScalars(value: unknown, key: string): Record<string, Scalar> {
  if (!isJsonObject(value)) throw badKey(key, 'an object');
  const entries = Object.entries(value).filter(([, held]) => held !== null);
  const wrong = entries.find(([, held]) => typeof held === 'object');
  if (wrong) throw badKey(`${key}.${wrong[0]}`, 'a string, a number, true or false');
  return Object.fromEntries(entries) as Record<string, Scalar>;
}

/** Writing the file again would drop such a key. */
function refuseUnknown(rest: object, prefix: string, known: string): void {
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) {
    throw new PalmError('bad-file', `"${prefix}${unknown}" is unknown; the keys there are ${known}`);
  }
}
