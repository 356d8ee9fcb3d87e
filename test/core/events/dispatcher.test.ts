import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { Dispatcher } from '../../../src/core/events/apps/dispatcher.ts';
import { launchVariables, subscribers } from '../../../src/core/events/apps/launch.ts';
import { parseTopic } from '../../../src/core/events/topics.ts';
import { tempDir } from '../../support/files.ts';
import { eventually } from '../../support/run.ts';

const app = (name, line, timeLimit = '30s', on = ['door']) => ({
  name,
  on,
  priority: 0,
  timeLimit,
  command: ['sh', '-c', `cd "$FOLDER"; ${line}`],
});
const HANDLED = `echo '{"handled":true}'`;
const DOOR = { topic: 'door', params: {} };

function setUp() {
  const folder = tempDir();
  const ended = [];
  const stop = new AbortController();
  const dispatcher = new Dispatcher({
    variables: { PATH: process.env.PATH, FOLDER: folder },
    signal: stop.signal,
    onOutcome: ({ app }, { params }) => ended.push(app + (params.id ?? '')),
  });
  const tell = (apps, params = {}) => dispatcher.broadcast(apps, { topic: 'door', params });
  return { tell, ended, stop, file: (name) => path.join(folder, name) };
}

const isRunning = (pid) => /^\d+ \(.*\) [^Z]/.test(readOr(`/proc/${pid}/stat`));
const readOr = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

describe('handlers of one event', () => {
  it('run one after another, until one marks it handled', async () => {
    const { tell, ended } = setUp();
    const outcomes = await tell([app('a', 'sleep 0.1'), app('b', `echo log; ${HANDLED}`), app('c', ':')]);
    expect(ended).toEqual(['a', 'b']);
    expect(outcomes[1]).toMatchObject({ ok: true, handled: true, output: 'log\n' });
  });

  it('go on after a failure, whose "handled" does not count', async () => {
    const missing = { ...app('gone', ''), command: ['/nonexistent/program'] };
    const apps = [app('a', `${HANDLED}; exit 3`), missing, app('b', 'kill -9 $$'), app('c', ':')];
    expect((await setUp().tell(apps)).map(({ error }) => error)).toEqual([
      'failed with exit code 3',
      'could not be started: /nonexistent/program: no such program',
      'was ended by SIGKILL',
      null,
    ]);
  });

  it('are stopped at the time limit with their children, even where they ignore SIGTERM', async () => {
    const { tell, file } = setUp();
    const stubborn = app('a', `trap '' TERM; sleep 600 & echo $! > pid; wait`, '1s');
    const [first, second] = await tell([stubborn, app('b', ':')]);
    expect([first.error, second.ok]).toEqual(['was stopped at its time limit of 1s', true]);
    const pid = Number(fs.readFileSync(file('pid'), 'utf8'));
    await eventually(() => !isRunning(pid), 'the end of the child');
  });

  it('may leave a child in the background, and need not read their input', async () => {
    const { tell, file } = setUp();
    const [outcome] = await tell([app('a', 'sleep 600 & echo $! > pid')], { text: 'x'.repeat(500_000) });
    const pid = Number(readOr(file('pid')));
    expect([outcome.ok, isRunning(pid)]).toEqual([true, true]);
    process.kill(pid);
  });

  it('keep their answer after more output than is kept', async () => {
    const [outcome] = await setUp().tell([app('a', `yes | head -c 3000000; ${HANDLED}`)]);
    expect(outcome).toMatchObject({ handled: true, isCut: true });
    expect(outcome.output.length).toBeLessThan(1_200_000);
  });

  it('do not start once palm is stopping', async () => {
    const { tell, ended, stop, file } = setUp();
    const told = tell([app('a', 'touch begun; until [ -e go ]; do sleep 0.02; done'), app('b', ':')]);
    await eventually(() => fs.existsSync(file('begun')));
    stop.abort();
    fs.writeFileSync(file('go'), '');
    expect((await told)[0].ok).toBe(true);
    expect(ended).toEqual(['a']);
  });
});

describe('a handler that hangs', () => {
  it('is not waited for again after its time limit', async () => {
    const { tell, ended } = setUp();
    const apps = [app('a', '[ -e "b3" ] || sleep 600', '1s'), app('b', 'touch "b$PALM_ID"')];
    await Promise.all([1, 2, 3].map((id) => tell(apps, { id })));
    expect(ended.filter((name) => name[0] === 'b')).toEqual(['b1', 'b2', 'b3']);
    expect(ended.indexOf('b3')).toBeLessThan(ended.indexOf('a3'));
  });

  it('holds up nobody for long, and still gets what a later one has handled', async () => {
    const { tell, ended, file } = setUp();
    const apps = [app('a', 'until [ -e go ]; do sleep 0.1; done'), app('b', HANDLED), app('c', ':')];
    const told = Promise.all([1, 2].map((id) => tell(apps, { id })));
    await eventually(() => ended.length === 2);
    fs.writeFileSync(file('go'), '');
    await told;
    expect(ended).toEqual(['b1', 'b2', 'a1', 'a2']);
  });
});

describe('the variables of a handler', () => {
  const variablesFor = (params, base = {}) => launchVariables(app('a', ''), { ...DOOR, params }, base);

  it('hold no secret, and nothing left from an earlier launch', () => {
    const base = {
      PALM_PIN: '1',
      PALM_PIN2: '2',
      PALM_PUK: '3',
      PALM_NEW_PIN: '4',
      PALM_TEXT: 'old',
      LANG: 'C',
    };
    expect(variablesFor({}, base)).toEqual({
      LANG: 'C',
      PALM_LAUNCH_CODE: 'notify',
      PALM_EVENT: 'door',
      PALM_ATTEMPT: '1',
      PALM_APP: 'a',
      PALM_APP_CHAIN: 'a',
    });
  });

  it("cannot be made to change palm's own settings", () => {
    const variables = variablesFor({ port: 'tcp://x', home: '/x' }, { PALM_PORT: 'virtual' });
    expect([variables.PALM_PORT, variables.PALM_HOME]).toEqual(['virtual', undefined]);
  });

  it('take the fields of a message, and bear a NUL', () => {
    const variables = variablesFor({ message: { id: 7, number: '5550100', text: 'a\0b' } });
    expect(variables).toMatchObject({ PALM_ID: '7', PALM_NUMBER: '5550100', PALM_TEXT: 'a\ufffdb' });
  });
});

describe('names', () => {
  it.each([
    ['sysAppLaunchCmdGoToURL', 'goto-url'],
    ['sysAppLaunchCmdAlarmTriggered', 'alarm'],
    ['sysAppLaunchCmdSystemLock', 'lock'],
    ['scptLaunchCmdListCmds', 'list-cmds'],
    ['sysNotifySyncFinishEvent', 'sync-finish'],
    ['sysNotifyTimeChangeEvent', 'time-change'],
    ['sysNotifyDeviceUnlocked', 'unlock'],
    ['sysNotifyVolumeUnmountedEvent', 'card'],
    ['SMS', 'sms'],
    ['constructor', 'constructor'],
  ])('%s is %s', (typed, topic) => expect(parseTopic(typed)).toBe(topic));

  it('notify stands for every notification, and for no launch code', () => {
    const all = app('all', '', '1s', ['notify']);
    expect(['sms', 'door', 'find'].map((topic) => subscribers([all], topic).length)).toEqual([1, 1, 0]);
  });
});
