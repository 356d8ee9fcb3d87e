import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { GLOBAL_OPTIONS } from '../src/cli/global-options.ts';
import { walkCommands } from '../src/cli/tree.ts';
import { PALM } from '../src/commands/index.ts';
import { ROOT } from './support/files.ts';

const doc = (name) => fs.readFileSync(path.join(ROOT, 'docs', name), 'utf8');
const REFERENCES = path.join(ROOT, '../shared/palm-os');

/** The names in the first column of a page's tables. */
const listed = (name) => (doc(name).match(/^\| [^|]*/gm) ?? []).join().match(/(?<= )[A-Z][a-z]+[A-Z]\w+/g);

/** The table gives one row to each of these two families of macros. */
const isMacro = (name) => /^TelIs\w+(ServiceAvailable|Supported)$/.test(name);

test.for([
  [/^telephony-/, 'Tel', 'palm-functions.md', 180],
  [/^serial-manager/, 'Srm', 'palm-functions.md', 20],
  [/^connection-manager/, 'Cnc', 'palm-functions.md', 20],
  [/^expansion-manager/, 'Exp', 'palm-functions.md', 7],
  [/^(time-manager|datetime)/, 'Tim|Time|Date|Day|Days', 'dates.md', 20],
])('each function of the references %s has its row', ([files, prefix, page, fewest], context) => {
  if (!fs.existsSync(REFERENCES)) context.skip('../shared/palm-os is absent');
  const text = fs
    .readdirSync(REFERENCES)
    .filter((file) => files.test(file))
    .map((file) => fs.readFileSync(path.join(REFERENCES, file), 'utf8'))
    .join('\n');
  // A prototype or a call, where the name may have run into its return type.
  const called = text.match(new RegExp(`(?<=\\b|Err|_t)(${prefix})[A-Z]\\w+(?= ?\\()`, 'g'));
  const functions = [...new Set(called)].filter((name) => !isMacro(name));
  expect(functions.length).toBeGreaterThanOrEqual(fewest);
  expect(functions.filter((name) => !listed(page).includes(name))).toEqual([]);
});

test('no function has two rows', () => {
  const names = listed('palm-functions.md');
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});

test('each command, option and fixed value that the table names exists', async () => {
  const commands = await walkCommands(PALM);
  const lines = doc('palm-functions.md').match(/(?<=`)palm [^`]+(?=`)/g);
  expect(lines.length).toBeGreaterThan(100);
  const unknown = lines.flatMap((line) => {
    const { command, fullName } = commands.findLast((each) => `${line} `.startsWith(`${each.fullName} `));
    const parameters = Object.values({ ...GLOBAL_OPTIONS, ...command.arguments, ...command.options });
    const known = parameters.flatMap(({ syntax, choices = [] }) => [...syntax.split(/,? /), ...choices]);
    // Capitals stand for the user's own values.
    const words = line
      .slice(fullName.length)
      .split(' ')
      .filter((word) => /[a-z]/.test(word));
    return command.run && words.every((word) => known.includes(word)) ? [] : [line];
  });
  expect(unknown).toEqual([]);
});
