// The commands that change profiles.
import { argument, defineCommand, option } from '../../cli/command.ts';
import { DRY_RUN } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { profileNamed, type ProfileBook } from '../../core/store/profiles.ts';
import { assign, flaggedAssignments, parseAssignments, parseKey, type Assignment } from './assignments.ts';
import {
  changeBook,
  readBook,
  refuseProtected,
  refuseTaken,
  withAssigned,
  withNew,
  withReplaced,
} from './book.ts';
import { NEW_NAME, PROFILE, profileName } from './names.ts';
import { profileJson } from './view.ts';

const SETTINGS = argument('[settings...]', 'key=value; see `palm cnc keys`. Your own keys are custom.KEY');
const MAKE_LAB = 'palm cnc add lab port=virtual';

function assignmentsOf(context: Context, words: readonly string[]): Assignment[] {
  return [...flaggedAssignments(context), ...parseAssignments(words)];
}

async function change(
  { out }: Context,
  name: string,
  sentence: string,
  edit: (book: ProfileBook) => ProfileBook,
): Promise<void> {
  out.done(profileJson(await changeBook(edit), name), sentence);
}

export const add = defineCommand({
  name: 'add',
  summary: 'Make a profile',
  description: 'Global options such as --port and --baud are stored too; variables are not.',
  arguments: {
    name: argument('<name>', 'a name that no profile has', { parse: profileName }),
    settings: SETTINGS,
  },
  options: { use: option('--use', 'make it the profile in use') },
  examples: [
    {
      about: 'An old phone on a slow cable',
      command: 'palm cnc add old port=/dev/ttyUSB0 baud=19200 flow=on pace=1ms',
    },
    { about: 'The virtual phone, from now on', command: 'palm cnc add lab --port virtual --use' },
  ],
  run(context, { name, settings, use }) {
    const profile = assign({ name, settings: {}, custom: {} }, assignmentsOf(context, settings));
    return change(context, name, `Added the profile "${name}"${use ? ', now in use' : ''}`, (book) => ({
      ...withNew(book, profile),
      current: use ? name : book.current,
    }));
  },
});

export const set = defineCommand({
  name: 'set',
  summary: 'Change settings of a profile',
  arguments: { name: PROFILE, settings: SETTINGS },
  examples: [
    {
      about: 'Set an init string and a note',
      command: `${MAKE_LAB} && palm cnc set lab init=ATE0 custom.site=cellar`,
    },
  ],
  run(context, { name, settings }) {
    const assignments = assignmentsOf(context, settings);
    if (assignments.length === 0) throw new PalmError('usage', 'nothing to set; give key=value');
    return change(context, name, `Changed the profile "${name}"`, (book) =>
      withAssigned(book, name, assignments),
    );
  },
});

export const unset = defineCommand({
  name: 'unset',
  summary: 'Remove settings from a profile',
  arguments: {
    name: PROFILE,
    keys: argument('<keys...>', 'the settings, or custom.KEY', { parse: parseKey }),
  },
  examples: [
    { about: 'Go back to the default speed', command: `${MAKE_LAB} baud=9600 && palm cnc unset lab baud` },
  ],
  run(context, { name, keys }) {
    const assignments = keys.map((key) => ({ ...key, value: null }));
    return change(context, name, `Changed the profile "${name}"`, (book) =>
      withAssigned(book, name, assignments),
    );
  },
});

export const rename = defineCommand({
  name: 'rename',
  summary: 'Give a profile another name',
  arguments: { name: PROFILE, newName: NEW_NAME },
  examples: [{ about: 'Rename one', command: `${MAKE_LAB} && palm cnc rename lab bench` }],
  run: (context, { name, newName }) =>
    change(context, newName, `Renamed "${name}" to "${newName}"`, (book) => {
      const profile = profileNamed(book, name);
      refuseProtected(profile);
      refuseTaken(book, newName);
      return withReplaced(book, name, { ...profile, name: newName });
    }),
});

export const copy = defineCommand({
  name: 'copy',
  summary: 'Make a profile from another',
  description: 'The copy is not locked, read-only or hidden.',
  arguments: { name: PROFILE, newName: NEW_NAME, settings: SETTINGS },
  examples: [{ about: 'The same, but slower', command: `${MAKE_LAB} && palm cnc copy lab slow baud=9600` }],
  run(context, { name, newName, settings }) {
    const unflagged = ['locked', 'readOnly', 'hidden'].map((key) => ({ ...parseKey(key), value: null }));
    const assignments = [...unflagged, ...assignmentsOf(context, settings)];
    return change(context, newName, `Copied "${name}" to "${newName}"`, (book) =>
      withNew(book, assign({ ...profileNamed(book, name), name: newName }, assignments)),
    );
  },
});

export const remove = defineCommand({
  name: 'delete',
  summary: 'Delete a profile',
  description: 'If it was in use, none is afterwards: palm never moves to another modem by itself.',
  arguments: { name: PROFILE },
  options: { dryRun: DRY_RUN },
  examples: [{ about: 'Delete one', command: `${MAKE_LAB} && palm cnc delete lab` }],
  async run({ out }, { name, dryRun }) {
    let before = readBook();
    const edit = (book: ProfileBook): ProfileBook => {
      before = book;
      refuseProtected(profileNamed(book, name));
      const profiles = book.profiles.filter((profile) => profile.name !== name);
      return { current: book.current === name ? null : book.current, profiles };
    };
    if (dryRun) edit(before);
    else await changeBook(edit);
    out.done(
      { ...profileJson(before, name), dryRun },
      `${dryRun ? 'Would delete' : 'Deleted'} the profile "${name}"`,
    );
  },
});

export const use = defineCommand({
  name: 'use',
  summary: 'Choose the profile that commands use',
  arguments: { name: argument('[name]', 'the profile', { complete: 'profile' }) },
  options: { none: option('--none', 'use no profile') },
  examples: [
    { about: 'Use one', command: `${MAKE_LAB} && palm cnc use lab` },
    { about: 'Use none', command: 'palm cnc use --none' },
  ],
  async run({ out, globals, flagged }, { name, none }) {
    if (none === (name !== undefined)) throw new PalmError('usage', 'give the name of a profile, or --none');
    const { current } = await changeBook((book) => ({
      ...book,
      current: name === undefined ? null : profileNamed(book, name).name,
    }));
    out.done({ current }, current === null ? 'No profile is in use' : `The profile "${current}" is in use`);
    for (const key of ['port', 'profile'] as const) {
      if (globals[key] !== undefined && !flagged.has(key))
        out.note(`PALM_${key.toUpperCase()} is set, and beats it.`);
    }
  },
});
