import { expect, test } from 'vitest';
import { describeProgress } from '../../src/cli/progress.ts';
import { servedPhone } from '../support/phone.ts';
import { palm, PALM_BIN, run } from '../support/run.ts';
import { palmOnTerminal } from '../support/terminal.ts';

test.each([
  [['smss'], 'sms'],
  [['phb', 'exprot'], 'export'],
  [['at', '--jsno'], '--json'],
])('%j gets a suggestion', async (words, meant) => {
  expect(await palm(words)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(`mean ${meant}?`),
  });
});

test('global options work before and after the command, and a flag beats its variable', async () => {
  const env = { PALM_PORT: '/nonexistent' };
  const before = await palm(['--json', '-p', 'virtual', 'at', 'ATI'], { env });
  const after = await palm(['at', 'ATI', '--port=virtual', '--json'], { env });
  expect([before.code, before.json]).toEqual([0, after.json]);
});

test('an error in JSON is one line with every key', async () => {
  const { code, stderr } = await palm(['at', 'ATI', '--json', '--timeout', '5']);
  expect([code, stderr.trimEnd().includes('\n')]).toEqual([2, false]);
  expect(Object.keys(JSON.parse(stderr).error)).toEqual(['code', 'message', 'hint', 'palm', 'device']);
});

test('a closed pipe ends quietly, and a full disk does not', async () => {
  const line = `"${process.execPath}" "${PALM_BIN}" --help`;
  expect(await run('bash', ['-o', 'pipefail', '-c', `${line} | true`])).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect(await run('bash', ['-c', `${line} > /dev/full`])).toMatchObject({ code: 1 });
});

test('progress shows the title, the stage, the count and the time left', () => {
  const update = { stage: 'Reading SM', done: 120, total: 250 };
  expect(describeProgress('Export', update, 100)).toBe('Export: Reading SM 120/250');
  expect(describeProgress('Export', update, 12_000)).toBe('Export: Reading SM 120/250, 13s left');
});

test('on a terminal a spinner shows, and Ctrl-C cancels', async () => {
  const phone = await servedPhone({ quirks: ['silent=COPS'] });
  const terminal = palmOnTerminal(['at', 'AT+COPS=?', '-p', phone.port], { env: { NO_COLOR: '1' } });
  await terminal.waitFor(/Sending commands/);
  terminal.type('\x03');
  const { code, raw } = await terminal.done;
  expect(code).toBe(130);
  expect(raw).not.toMatch(/\x1b\[3\dm/);
});
