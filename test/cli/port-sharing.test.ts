// Several runs and one port.
import { expect, test } from 'vitest';
import { farEnd } from '../support/line.ts';
import { servedPhone } from '../support/phone.ts';
import { eventually, palm, startPalm } from '../support/run.ts';

test('twenty sends at once, under two names of the port, each go exactly once', async () => {
  const served = await servedPhone();
  const texts = Array.from({ length: 20 }, (_, index) => `Message ${index + 10}`);
  const results = await Promise.all(
    texts.map((text, index) =>
      palm(['sms', 'send', '+447700900123', text, '-p', index % 2 ? served.port : served.device]),
    ),
  );
  expect(results.map(({ code, stderr }) => [code, stderr])).toEqual(texts.map(() => [0, '']));
  expect((await palm(['virtual', 'sent', '--json'])).json.map(({ text }) => text).sort()).toEqual(texts);
  expect(served.wire().match(/\x1a/g)).toHaveLength(20);
});

test('a holder that is killed at the SMS prompt frees the port at once, and its message does not go', async () => {
  let holder;
  let isStuck = false;
  const served = await servedPhone({
    // The body never reaches the phone, which stays at its prompt.
    onReceive: (text) => (holder && text.includes('\x1a') ? !(isStuck = true) : true),
  });
  holder = served.startPalm(['sms', 'send', '+447700900123', 'lost']);
  await eventually(() => isStuck);
  const send = ['sms', 'send', '+447700900123', 'next', '--wait', '0'];
  expect(await served.palm(send)).toMatchObject({
    code: 4,
    stderr: expect.stringContaining(`palm sms send (pid ${holder.child.pid})`),
  });
  holder.child.kill('SIGKILL');
  await holder.done;
  holder = null;
  expect(await served.palm(send)).toMatchObject({ code: 0, stderr: '' });
  expect((await palm(['virtual', 'sent', '--json'])).json).toMatchObject([{ text: 'next' }]);
});

test('a background listener gives the port up, takes it back, and outlives a killed borrower', async () => {
  const far = await farEnd((bytes, { say }) => say(bytes.toString().toUpperCase()));
  const listener = startPalm(['srm', 'recv', '--background', '-p', far.port]);
  const hears = (word) => eventually(() => (far.say(word), listener.stdout().includes(word)), word);
  await hears('1');
  const ask = await palm(['srm', 'send', 'ping', '--until', 'PING', '--wait', '0', '-p', far.port]);
  expect(ask).toMatchObject({ code: 0, stdout: expect.stringContaining('PING') });
  await hears('2');
  const borrower = startPalm(['srm', 'send', 'mine', '--for', '10m', '-p', far.port]);
  await borrower.waitFor(/MINE/);
  borrower.child.kill('SIGKILL');
  await hears('3');
  listener.child.kill('SIGTERM');
  expect(await listener.done).toMatchObject({ code: 143, stdout: expect.stringMatching(/^1+2+3+$/) });
});
