// Each launch code that palm sends reaches a handler, with the parameters that docs/handlers.md names.
import fs from 'node:fs';
import { expect, it } from 'vitest';
import { addApp, recordLaunches } from '../support/apps.ts';
import { fixture, tempFile } from '../support/files.ts';
import { eventually, palm, startPalm } from '../support/run.ts';

async function succeed(line, env = {}) {
  const result = await palm(line.split(' '), { env: { PALM_PORT: 'virtual', ...env } });
  expect([result.code, result.stderr]).toEqual([0, '']);
  return result;
}

it('time-change and reset', async () => {
  const launches = await recordLaunches('time-change,reset');
  await succeed('inf clock');
  await succeed('inf clock 2024-05-01T12:00:00Z');
  await succeed('pow reset');
  expect(launches()).toMatchObject([
    { code: 'time-change', params: { time: expect.stringMatching(/^2024-05-01T12:0/) } },
    { code: 'reset', params: { restarted: false, registration: 'home' } },
  ]);
});

it('lock and unlock, without the PIN', async () => {
  const launches = await recordLaunches('lock,unlock');
  await addApp('secrets', 'lock,unlock', '! env | grep =1234$');
  await succeed('sty lock pin-request', { PALM_PIN: '1234' });
  await succeed('sty unlock pin-request', { PALM_PIN: '1234' });
  expect(launches().map(({ topic, params }) => [topic, params])).toEqual([
    ['lock', { facility: 'pin-request', entered: 'PIN' }],
    ['unlock', { facility: 'pin-request', entered: 'PIN' }],
  ]);
});

it('lookup, whose answer is the recipient', async () => {
  await addApp('staff', 'lookup', `[ "$PALM_NAME" = Caretaker ] && echo '{"number":"5550142"}'`);
  expect((await succeed('sms send Caretaker Hi --json')).json).toMatchObject({
    number: '5550142',
    status: 'sent',
  });
});

it('alarm, once', async () => {
  const launches = await recordLaunches('alarm');
  const { due } = (await succeed('sms send 5550100 Hi --queue --at 2s --json')).json;
  await eventually(() => Date.now() > Date.parse(due) + 1000);
  await succeed('sms outbox flush');
  await succeed('sms outbox flush');
  expect(launches()).toMatchObject([{ code: 'alarm', params: { message: { number: '5550100' } } }]);
});

it('sync round an import of messages', async () => {
  const launches = await recordLaunches('sync-start,sync-finish,sync-notify');
  const file = fixture('formats', 'palm-messages-v1.json');
  await palm(['-p', 'virtual', 'sms', 'import', file]);
  const params = { kind: 'messages', direction: 'import', file };
  expect(launches()).toMatchObject(
    ['sync-start', 'sync-finish', 'sync-notify'].map((topic) => ({ topic, params })),
  );
});

it('ask-user, then receive-data with the file', async () => {
  const launches = await recordLaunches('ask-user,receive-data');
  const card = 'BEGIN:VCARD\r\nVERSION:2.1\r\nN:Vale;Noor\r\nTEL:5550100\r\nEND:VCARD\r\n';
  await palm(['virtual', 'inject', 'sms', '5550100', '--attach', tempFile('noor.vcf', card)]);
  const watcher = startPalm(['-p', 'virtual', 'watch', '--events', 'sms']);
  await eventually(() => launches().length === 2);
  watcher.child.kill();
  await watcher.done;
  expect(launches()).toMatchObject(
    ['ask-user', 'receive-data'].map((code) => ({ code, params: { kind: 'vcard' } })),
  );
  expect(fs.readFileSync(launches()[1].params.file, 'utf8')).toBe(card);
});
