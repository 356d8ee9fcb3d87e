import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readBook } from '../../src/commands/cnc/book.ts';
import { fixture } from '../support/files.ts';
import { palm } from '../support/run.ts';

const V1 = fixture('formats/palm-profiles-v1.json');
const file = () => path.join(process.env.PALM_HOME, 'profiles.json');
const stored = () => JSON.parse(fs.readFileSync(file(), 'utf8'));
const cnc = (...words) => palm(['cnc', ...words, '--json']);

test('add, set, unset, copy, rename, use, show and delete', async () => {
  await cnc('add', 'lab', '--port', 'tty', '--baud', '9600', 'pin-file=pin', 'custom.site=a=b', '--use');
  await cnc('set', 'lab', 'init=e0', 'timeout', '90s');
  await cnc('unset', 'lab', 'baud');
  await cnc('copy', 'lab', 'spare', 'flow=on');
  await cnc('rename', 'lab', 'bench');
  const here = (name) => path.join(fs.realpathSync(process.env.PALM_HOME), name);
  const settings = { port: here('tty'), pinFile: here('pin'), init: 'ATe0', timeout: '90s' };
  expect(stored()).toEqual({
    format: 'palm-profiles',
    version: 1,
    current: 'bench',
    profiles: [
      { name: 'bench', settings, custom: { site: 'a=b' } },
      { name: 'spare', settings: { ...settings, flow: 'on' }, custom: { site: 'a=b' } },
    ],
  });
  await cnc('use', 'spare');
  expect((await palm(['cnc', 'show', 'spare', 'custom.site'])).stdout).toBe('a=b\n');
  await cnc('delete', 'spare', '--dry-run');
  expect(stored().current).toBe('spare');
  await cnc('delete', 'spare');
  expect(stored()).toMatchObject({ current: null, profiles: [{ name: 'bench' }] });
});

test('a version 1 file opens whole, and a change keeps the rest', async () => {
  fs.copyFileSync(V1, file());
  const before = stored();
  const { json } = await cnc('list', '--all');
  expect(json).toMatchObject(
    before.profiles.map(({ name, settings, custom }) => ({ name, ...settings, custom })),
  );
  expect((await cnc('list')).json.map(({ name }) => name)).toEqual(['cellar']);
  await cnc('add', 'third');
  expect(stored()).toEqual({
    ...before,
    profiles: [...before.profiles, { name: 'third', settings: {}, custom: {} }],
  });
});

test.each([
  [['set', 'cellar', 'baud=9600'], /is locked/],
  [['delete', 'cellar'], /is locked/],
  [['set', 'plotter', 'read-only=off'], /is read-only/],
  [['rename', 'plotter', 'other'], /is read-only/],
  [['add', 'cellar'], /already/],
  [['add', 'x', 'bawd=9600'], /no setting "bawd"/],
  [['add', 'x', 'init=AT+CPIN="1234"'], /may not hold a PIN/],
  [['add', 'x', 'init=ATE0\rATD112;'], /one line/],
])('%j is refused, and changes nothing', async (words, message) => {
  fs.copyFileSync(V1, file());
  const result = await cnc(...words);
  expect([result.code, result.error.message]).toEqual([2, expect.stringMatching(message)]);
  expect(fs.readFileSync(file())).toEqual(fs.readFileSync(V1));
});

test('a locked profile can be unlocked', async () => {
  fs.copyFileSync(V1, file());
  expect((await cnc('set', 'cellar', 'locked=off', 'baud=9600')).json).toMatchObject({
    locked: false,
    baud: 9600,
  });
});

test('ten writers at once lose nothing', async () => {
  await cnc('add', 'shared');
  const keys = [...'abcde'];
  const results = await Promise.all(
    keys.flatMap((key) => [cnc('add', key), cnc('set', 'shared', `custom.${key}=1`)]),
  );
  expect(results.map(({ code }) => code)).toEqual(Array(10).fill(0));
  const [shared, ...added] = stored().profiles;
  expect([Object.keys(shared.custom).sort(), added.map(({ name }) => name).sort()]).toEqual([keys, keys]);
});

describe('a mistake in the file', () => {
  const spoil = (from, to) => fs.writeFileSync(file(), fs.readFileSync(V1, 'utf8').replace(from, to));

  test.each([
    ['19200', '"fast"', /"profiles\[0\].settings.baud" in the profile "cellar"/],
    ['"parity"', '"party"', /settings.party.*no such setting/],
    ['"custom": {}', '"notes": {}', /"profiles\[1\].notes" is unknown/],
    ['"plotter"', '"cellar"', /profiles\[1\].name.*unique/],
    ['"current": "cellar"', '"current": "attic"', /"current"/],
    ['"version": 1', '"version": 2', /newer/],
    ['"phone",', '"phone"', /line 1[01]/],
  ])('%s as %s is reported by its place', (from, to, message) => {
    spoil(from, to);
    expect(readBook).toThrow(message);
  });

  test('keeps it from being overwritten, but not a run with a port of its own from working', async () => {
    spoil('19200', '"fast"');
    const before = fs.readFileSync(file());
    expect((await cnc('add', 'x')).error).toMatchObject({
      code: 'bad-file',
      message: expect.stringContaining(file()),
    });
    expect(await palm(['at', 'I', '-p', 'virtual'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('no profile is used'),
    });
    expect(fs.readFileSync(file())).toEqual(before);
  });
});
