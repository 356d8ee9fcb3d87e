import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { configPath } from '../../src/core/store/home.ts';
import { addApp, recordLaunches } from '../support/apps.ts';
import { fixture } from '../support/files.ts';
import { eventually, palm, PALM_BIN, startPalm } from '../support/run.ts';

const home = (name) => path.join(process.env.PALM_HOME, name);
const read = (name) => fs.readFileSync(home(name), 'utf8');
const PALM = `"${process.execPath}" "${PALM_BIN}"`;

describe('palm app', () => {
  it('adds, replaces, lists and removes', async () => {
    const add = (...flags) => palm(['app', 'add', 'a', ...flags, '--', 'echo', '--json', "it's"]);
    expect((await add('--on', 'sms,sysAppLaunchCmdFind')).stdout).toBe('Added a\n');
    expect(await add('--on', 'call')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--replace'),
    });
    await add('--on', 'call', '--on', 'sysAppLaunchCmdFind', '--priority', '-5', '--replace');
    expect((await palm(['app', 'list'])).stdout).toBe("a\tcall,find\t-5\t30s\techo --json 'it'\\''s'\n");
    expect((await palm(['app', 'delete', 'a', '--dry-run'])).stdout).toBe('Would delete a\n');
    expect((await palm(['app', 'remove', 'a'])).code).toBe(0);
    expect((await palm(['app', 'remove', 'a', '--json'])).error.code).toBe('not-found');
  });

  it('refuses a program that cannot be run', async () => {
    const { code, stderr } = await palm(['app', 'add', 'a', '--on', 'sms', '--', './absent.sh']);
    expect([code, fs.existsSync(configPath('apps.json'))]).toEqual([2, false]);
    expect(stderr).toContain('"./absent.sh" is not a program');
  });

  it('opens a version 1 file, in the order of priority', async () => {
    const file = fixture('formats', 'palm-apps-v1.json');
    // An event's name may be typed in any case.
    fs.writeFileSync(configPath('apps.json'), fs.readFileSync(file, 'utf8').replace('"sms"', '"SMS "'));
    const { apps } = JSON.parse(fs.readFileSync(file, 'utf8'));
    expect((await palm(['app', 'list', '--json'])).json).toEqual(apps.toReversed());
  });

  it('launches one handler with any code, and shows what it prints', async () => {
    await addApp('cat', 'sms', 'cat');
    const { json } = await palm([
      'app',
      'launch',
      'cat',
      'sysAppLaunchCmdOpenDB',
      '--params',
      '{"db":1}',
      '--json',
    ]);
    expect(json.answer).toEqual({
      code: 'open-db',
      palm: 'sysAppLaunchCmdOpenDB',
      type: null,
      app: 'cat',
      attempt: 1,
      params: { db: 1 },
    });
  });

  it('ends a chain of handlers that launch each other', async () => {
    await addApp('loop', 'sms', `${PALM} app launch loop 0x8000`);
    const env = { PALM_APP_CHAIN: Array(7).fill('loop').join() };
    const { code, stderr } = await palm(['app', 'launch', 'loop', '32768'], { env });
    expect([code, stderr]).toEqual([1, expect.stringContaining('launched each other 8 deep')]);
  });
});

describe('palm notify', () => {
  it('hands text on unchanged, runs none of it, and withholds the PIN', async () => {
    const text = '$(touch x); " `touch y` \'\n%s\\ é🙂';
    await addApp('a', 'sms', 'printf %s "$PALM_TEXT" > text; cat > input; env > variables');
    const data = JSON.stringify({ message: { text } });
    const { code } = await palm(['notify', 'sms', '--data', data], { env: { PALM_PIN: '90817263' } });
    expect([code, read('text'), JSON.parse(read('input')).params.message.text]).toEqual([0, text, text]);
    expect(['x', 'y'].filter((name) => fs.existsSync(home(name)))).toEqual([]);
    expect(read('input') + read('variables')).not.toContain('90817263');
  });

  it('goes by priority, keeps output off stdout, and is exit 7 when some fail', async () => {
    await addApp('never', 'door', 'touch never', { priority: 9 });
    await addApp('takes', 'door', `echo '{"handled":true}'`, { priority: 1 });
    await addApp('fails', 'door', 'echo noise; exit 4', { priority: -1 });
    const { code, json, error, stderr } = await palm(['notify', 'door', '--json']);
    expect(json).toMatchObject({ handled: true, apps: [{ app: 'fails', ok: false }, { app: 'takes' }] });
    expect([code, error.message]).toEqual([7, 'the handler "fails" failed with exit code 4']);
    expect(stderr).toContain('{"handler":{"app":"fails","output":"noise"}}');
    expect(fs.existsSync(home('never'))).toBe(false);
  });

  it('leaves no handler running when it is made to exit at once', async () => {
    await addApp('hangs', 'door', 'echo $$ > new; mv new pid; exec sleep 600');
    const { child, done } = startPalm(['notify', 'door']);
    await eventually(() => fs.existsSync(home('pid')));
    child.kill('SIGINT');
    child.kill('SIGTERM');
    expect([130, 143]).toContain((await done).code);
    const stat = `/proc/${Number(read('pid'))}/stat`;
    await eventually(
      () => !fs.existsSync(stat) || / Z /.test(fs.readFileSync(stat, 'utf8')),
      'its end',
      10_000,
    );
  });
});

describe('sync round the phone book', () => {
  const virtual = (...words) => palm(['-p', 'virtual', 'phb', ...words]);

  it('tells of an export and an import, but not of a dry run', async () => {
    const launches = await recordLaunches('sync-start,sync-finish,sync-notify');
    await virtual('export', '-o', 'sim.json');
    await virtual('import', 'sim.json', '--dry-run');
    await virtual('import', 'sim.json');
    expect(
      launches().map(({ topic, params }) => [topic, params.direction, params.status].join(' ').trim()),
    ).toEqual([
      'sync-start export',
      'sync-finish export done',
      'sync-start import',
      'sync-finish import done',
      'sync-notify import',
    ]);
    const file = fs.realpathSync(home('sim.json'));
    expect(launches()[0].params).toEqual({ kind: 'contacts', direction: 'export', file, book: 'SM' });
  });

  it('tells of a failure, and keeps its exit code', async () => {
    const launches = await recordLaunches('sync-finish,sync-notify');
    expect((await palm(['phb', 'export', '-o', 'sim.json'])).code).toBe(3);
    expect(launches()).toMatchObject([{ params: { status: 'failed', error: { code: 'no-port' } } }]);
  });

  it('frees the port for a handler, which is not launched by its own export', async () => {
    await addApp('copy', 'sync-finish', `echo run >> runs; ${PALM} phb export --wait 0 -o copy.json; exit 1`);
    const { code, json, stderr } = await virtual('export');
    expect([code, read('runs'), JSON.parse(read('copy.json'))]).toEqual([0, 'run\n', json]);
    expect(stderr).toContain('the handler "copy" of sync-finish failed');
  });
});
