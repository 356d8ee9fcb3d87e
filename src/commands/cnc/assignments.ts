// From `key=value` words and global options to the values that a profile stores.
import path from 'node:path';
import type { Context } from '../../cli/context.ts';
import { parseSetting, PROFILE_SETTINGS, type SettingKey } from '../../cli/profile-settings.ts';
import { PalmError } from '../../core/error.ts';
import type { Scalar, StoredProfile } from '../../core/store/profiles.ts';
import { formatDuration, parseDuration } from '../../core/text/duration.ts';

export interface Key {
  readonly section: 'settings' | 'custom';
  readonly name: string;
}

/** A null value removes the key. */
export type Assignment = Key & { readonly value: Scalar | null };

const DURATIONS: readonly string[] = ['timeout', 'wait', 'ctsTimeout', 'pace'] satisfies SettingKey[];
const LONGEST_VALUE = 4096;

/** The command line's spelling of a setting: `pin-file` for `pinFile`. */
export function spell(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function parseKey(text: string): Key {
  const custom = /^custom\.(.{1,64})$/.exec(text)?.[1];
  if (custom !== undefined) return { section: 'custom', name: custom };
  const plain = (key: string): string => key.toLowerCase().replace(/[-_]/g, '');
  const name = Object.keys(PROFILE_SETTINGS).find((key) => plain(key) === plain(text));
  if (name !== undefined) return { section: 'settings', name };
  throw new PalmError('usage', `there is no setting "${text}"`, {
    hint: `\`palm cnc keys\` lists the settings. A key of your own is written custom.${text}.`,
  });
}

/** Each is `key=value`, or a key and then its value. */
export function parseAssignments(words: readonly string[]): Assignment[] {
  const assignments: Assignment[] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, name = '', joined] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const key = parseKey(name);
    const text = joined ?? rest.shift();
    if (text === undefined) throw new PalmError('usage', `"${name}" needs a value, as in ${name}=VALUE`);
    if (text.length > LONGEST_VALUE)
      throw new PalmError('too-large', `"${name}" is over ${LONGEST_VALUE} characters`);
    assignments.push({ ...key, value: key.section === 'custom' ? text : storedForm(key.name, text) });
  }
  return assignments;
}

/** The settings that were given as global options, such as --baud. Variables are not taken. */
export function flaggedAssignments({ globals, flagged }: Context): Assignment[] {
  return Object.entries(globals).flatMap(([name, value]): Assignment[] => {
    if (!(name in PROFILE_SETTINGS) || !flagged.has(name)) return [];
    const text = DURATIONS.includes(name) ? exactDuration(Number(value)) : String(value);
    return [{ section: 'settings', name, value: storedForm(name, text) }];
  });
}

export function assign(profile: StoredProfile, assignments: readonly Assignment[]): StoredProfile {
  const section = (which: Key['section']): Record<string, Scalar> => {
    const values = new Map(Object.entries(profile[which]));
    for (const { name, value } of assignments.filter((each) => each.section === which)) {
      if (value === null) values.delete(name);
      else values.set(name, value);
    }
    return Object.fromEntries(values);
  };
  return { name: profile.name, settings: section('settings'), custom: section('custom') };
}

export function storedForm(name: string, text: string): Scalar {
  try {
    const value = parseSetting(name, text) as Scalar;
    if (name === 'port') return absolutePort(text);
    if (name === 'pinFile') return text.startsWith('~/') ? value : path.resolve(text);
    return DURATIONS.includes(name) ? text : value;
  } catch (error) {
    throw error instanceof PalmError ? error.within(spell(name)) : error;
  }
}

/** A profile is used from other folders than the one in which it was made. */
function absolutePort(spec: string): string {
  const [, scheme = '', file = ''] = /^(virtual:|replay:)?(.*)$/s.exec(spec) ?? [];
  const isName = scheme === '' && (spec === 'virtual' || spec.includes('://') || /^COM\d+$/i.test(spec));
  return isName ? spec : scheme + path.resolve(file);
}

function exactDuration(milliseconds: number): string {
  const short = formatDuration(milliseconds);
  return parseDuration(short) === milliseconds ? short : `${milliseconds}ms`;
}
