import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { DATE_PREFERENCES } from '../../src/commands/date/preferences.ts';
import { SMS_PREFERENCES } from '../../src/commands/sms/preferences.ts';
import { fixture } from '../support/files.ts';
import { palm } from '../support/run.ts';

const file = () => path.join(process.env.PALM_HOME, 'prefs.json');
const store = (prefs) => writeFileSync(file(), JSON.stringify({ format: 'palm-prefs', version: 1, prefs }));
const V1 = fixture('formats', 'palm-prefs-v1.json');

test('set, get and unset', async () => {
  expect(await palm(['prefs', 'set', 'dateFormat', 'dfDMYLong'])).toMatchObject({ code: 0, stderr: '' });
  expect(await palm(['prefs', 'get', 'date-format'])).toMatchObject({ code: 0, stdout: 'dfDMYLong\n' });
  expect((await palm(['prefs', 'unset', 'date-format', '--json'])).json).toMatchObject({
    key: 'date-format',
    value: null,
  });
  expect(await palm(['prefs', 'get', 'date-format'])).toMatchObject({ code: 1, stdout: '', stderr: '' });
});

test('a version 1 file opens whole', async () => {
  copyFileSync(V1, file());
  const { prefs } = JSON.parse(readFileSync(V1, 'utf8'));
  const listed = (await palm(['prefs', 'list', '--json'])).json.filter(({ value }) => value !== null);
  expect(Object.fromEntries(listed.map(({ key, value }) => [key, value]))).toEqual(prefs);
  for (const [key, value] of Object.entries(prefs)) {
    expect(
      [...DATE_PREFERENCES, ...SMS_PREFERENCES].find((each) => each.key === key).parse(value),
    ).toBeDefined();
  }
});

test('preferences change the default output, and only the zone of what is asked for', async () => {
  copyFileSync(V1, file());
  const show = async (...words) => (await palm(['date', '@784111777', ...words])).stdout;
  expect(await show()).toBe('6.11.94 9:49\n');
  expect(await show('--to', 'rfc822')).toBe('Sun, 06 Nov 1994 09:49:37 +0100\n');
  expect(await show('--template', '^4r', '-u')).toBe('1994\n');
  expect(JSON.parse(await show('--json'))).toMatchObject({ iso: '1994-11-06T09:49:37+01:00', text: null });
});

test.each([
  ['zone', 'Mars/Olympus', 'is not a known zone'],
  ['time-format', 'dfDMYLong', 'is not a time format'],
  ['colour', 'red', 'is not a preference'],
])('%s %s is refused and nothing is stored', async (key, value, message) => {
  expect(await palm(['prefs', 'set', key, value])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(file())).toBe(false);
});

test("concurrent changes keep each other, and a later release's key", async () => {
  store({ future: 'kept' });
  await Promise.all([
    palm(['prefs', 'set', 'zone', '-0500']),
    palm(['prefs', 'set', 'time-format', 'tfDot']),
  ]);
  expect(JSON.parse(readFileSync(file(), 'utf8')).prefs).toEqual({
    future: 'kept',
    zone: '-0500',
    'time-format': 'tfDot',
  });
});

test('a stored value that is wrong is named, and a damaged file is not overwritten', async () => {
  store({ zone: 'Nowhere' });
  expect(await palm(['date'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the preference "zone"'),
  });
  writeFileSync(file(), '{"format":');
  expect((await palm(['prefs', 'set', 'zone', 'UTC'])).code).toBe(2);
  expect(readFileSync(file(), 'utf8')).toBe('{"format":');
});
