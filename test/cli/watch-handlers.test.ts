import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { addApp, recordLaunches } from '../support/apps.ts';
import { fixture } from '../support/files.ts';
import { NUMBER, sentBy } from '../support/messages.ts';
import { eventually, PALM_BIN } from '../support/run.ts';
import { homeFile, linesOf, pendingJobs, quietPhone, startWatch } from '../support/watch.ts';

const CARD = 'BEGIN:VCARD\r\nVERSION:2.1\r\nN:Quill;Ada\r\nEND:VCARD\r\n';
const once = (served, ...more) => served.palm(['watch', '-e', 'sms', '-c', '1', '--json', ...more]);

function editJob(change) {
  const file = homeFile('handlers', '1.json');
  const job = JSON.parse(fs.readFileSync(file, 'utf8'));
  fs.writeFileSync(
    file,
    JSON.stringify({ ...job, offers: job.offers.map((offer) => ({ ...offer, ...change })) }),
  );
}

describe('handlers of palm watch', () => {
  it('get shell text unchanged, without the PIN, and print nothing into the events', async () => {
    const served = await quietPhone();
    const text = '$(touch x); "';
    const launches = await recordLaunches('sms');
    await served.deliver(text);
    const exec = 'printf "%s\\n" "$PALM_TEXT" "pin=$PALM_PIN" > got; echo noise';
    const result = await served.palm(['watch', '-e', 'sms', '-c', '1', '--json', '--exec', exec], {
      env: { PALM_PIN: '4711' },
    });
    expect(result.lines).toMatchObject([{ message: { text } }]);
    expect(result.stderr).toContain('noise');
    expect(linesOf('got')).toEqual([text, 'pin=']);
    expect(launches()).toMatchObject([
      { code: 'notify', type: 'sms', params: { event: 'sms', message: { text } } },
    ]);
    expect(fs.existsSync(homeFile('x'))).toBe(false);
    expect(pendingJobs()).toEqual([]);
  });

  it('can reply through the port that the watcher holds, and are added while it runs', async () => {
    const served = await quietPhone();
    const watch = await startWatch(served, 'sms,signal');
    await addApp('reply', 'sms', `node '${PALM_BIN}' sms send "$PALM_NUMBER" "Re: $PALM_TEXT"`);
    await addApp('meter', 'signal', 'echo "$PALM_DBM" >> meter');
    await served.deliver('ping');
    await served.schedule('signal', { dbm: -105 });
    await eventually(async () => (await sentBy(served)).length > 0 && linesOf('meter').length > 0);
    expect(await sentBy(served)).toMatchObject([{ number: NUMBER, text: 'Re: ping' }]);
    expect(linesOf('meter')).toEqual(['-105']);
    expect((await watch.stop()).code).toBe(143);
  });

  it('get a message again after failing, while those that succeeded or were passed over do not', async () => {
    const served = await quietPhone();
    await addApp('flaky', 'sms', 'echo "flaky $PALM_ATTEMPT" >> log; [ "$PALM_ATTEMPT" = 2 ]', {
      priority: 1,
    });
    await addApp('final', 'sms', `echo final >> log; echo '{"handled":true}'`, { priority: 2 });
    await addApp('never', 'sms', 'echo never >> log', { priority: 3 });
    const watch = await startWatch(served, 'sms', ['--poll', '1d']);
    await served.deliver('hello');
    await eventually(() => linesOf('log').length >= 3 && pendingJobs().length === 0);
    expect(linesOf('log')).toEqual(['flaky 1', 'final', 'flaky 2']);
    expect((await watch.stop()).stderr).toMatch(/flaky.*exit code 1/);
  });

  it('get a message five times at most', async () => {
    const served = await quietPhone();
    await addApp('broken', 'sms', 'echo "$PALM_ATTEMPT" >> log; false');
    await served.deliver('hello');
    await once(served);
    editJob({ attempts: 4, due: '2020-01-01T00:00:00+00:00' });
    const { stderr } = await served.palm(['sms', 'receive']);
    expect(stderr).toMatch(/"broken" had message 1 5 times/);
    expect(linesOf('log')).toEqual(['1', '5']);
    expect(pendingJobs()).toEqual([]);
  });

  it('get a message again after a crash, but only the same --exec does', async () => {
    const served = await quietPhone();
    const exec =
      '[ "$PALM_EVENT" = sms ] || exit 0; echo "$PALM_TEXT $PALM_ATTEMPT" >> log; [ "$PALM_ATTEMPT" = 2 ] || kill -9 $PPID';
    await served.deliver('first');
    expect((await once(served, '--exec', exec)).signal).toBe('SIGKILL');
    await served.deliver('second');
    await once(served, '--exec', 'echo "other $PALM_TEXT" >> log');
    const watch = await startWatch(served, 'sms', ['--exec', exec]);
    await eventually(() => pendingJobs().length === 0);
    expect(linesOf('log')).toEqual(['first 1', 'other second', 'first 2']);
    expect((await watch.stop()).lines).toHaveLength(1);
  });

  it('that hang hold up neither the others nor the watcher', async () => {
    const served = await quietPhone();
    await addApp('stuck', 'sms', 'sleep 600', { priority: -1, timeLimit: '1h' });
    await addApp('log', 'sms', 'echo "$PALM_TEXT" >> log');
    const watch = await startWatch(served, 'sms');
    for (const text of ['one', 'two', 'three']) await served.deliver(text);
    await eventually(() => linesOf('log').length === 3);
    expect(linesOf('log')).toEqual(['one', 'two', 'three']);
    expect((await watch.stop()).code).toBe(143);
    expect(pendingJobs()).toHaveLength(3);
  });

  it.for([
    ['watch', true],
    ['watch', false],
    ['receive', true],
  ])('are asked about an attachment before they receive it: %s, accepted %s', async ([command, accept]) => {
    const served = await quietPhone();
    await addApp('ask', 'ask-user', `echo "ask $PALM_KIND" >> log; echo '{"accept":${accept}}'`);
    await addApp('take', 'receive-data', 'echo "take $PALM_MIME" >> log; cp "$PALM_FILE" card', {
      priority: -1,
    });
    await served.deliver(Buffer.from(CARD), { ports: { source: 0, destination: 9204 } });
    const result = await (command === 'watch' ? once(served) : served.palm(['sms', 'receive']));
    expect(result).toMatchObject({ code: 0, stderr: '' });
    expect(linesOf('log')).toEqual(accept ? ['ask vcard', 'take text/x-vcard'] : ['ask vcard']);
    if (accept) expect(fs.readFileSync(homeFile('card'), 'utf8')).toBe(CARD);
    expect(pendingJobs()).toEqual([]);
  });

  it('hear the alarm of a scheduled message, once', async () => {
    const served = await quietPhone();
    const launches = await recordLaunches('alarm');
    await served.palm(['sms', 'send', NUMBER, 'wake up', '--queue', '--at', '+2s']);
    expect((await served.palm(['watch', '-e', 'outbox', '-c', '1'])).stdout).toMatch(
      /\toutbox\t\+447700900123\tsent\t/,
    );
    await served.palm(['sms', 'outbox', 'flush']);
    expect(launches()).toMatchObject([{ code: 'alarm', params: { message: { text: 'wake up' } } }]);
  });

  it('finish a job of format version 1', async () => {
    const served = await quietPhone();
    await served.deliver('hello');
    await once(served);
    fs.cpSync(fixture('formats/palm-handler-job-v1.json'), homeFile('handlers', '1.json'));
    await addApp('log', 'sms', 'echo "$PALM_TEXT $PALM_ATTEMPT" >> log');
    await served.palm(['sms', 'receive']);
    expect(linesOf('log')).toEqual(['hello 3']);
  });
});
