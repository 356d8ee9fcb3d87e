import { describe, expect, it } from 'vitest';
import { modemOnLine } from '../support/line.ts';
import { heldBy, incoming, NUMBER, sentBy } from '../support/messages.ts';
import { eventually, PALM_BIN, palm, start, startPalm } from '../support/run.ts';
import { fakeSystem } from '../support/sysfs.ts';
import { linesOf, quietPhone, startWatch } from '../support/watch.ts';

const texts = (events) => events.map(({ message }) => message.text);
const states = (events) => events.map(({ state }) => state);

describe('messages', () => {
  it('prints those that wait and those that arrive, whole, and moves them to the inbox', async () => {
    const served = await quietPhone();
    await served.deliver('waiting');
    const watch = await startWatch(served, 'sms', ['--poll', '1d']);
    await watch.await('sms');
    const long = 'Ω'.repeat(400);
    await served.schedule('sms', { pdus: incoming(long).toReversed() });
    const events = await watch.await('sms', 2);
    expect(texts(events)).toEqual(['waiting', long]);
    expect(events[1]).toMatchObject({
      time: expect.stringMatching(/\+00:00$/),
      message: { id: 2, number: NUMBER },
    });
    await eventually(async () => (await heldBy(served)).length === 0);
    expect(await watch.stop()).toMatchObject({ code: 143, stderr: '' });
    expect((await palm(['sms', 'inbox', '--json'])).json).toHaveLength(2);
  });

  it('leaves what --count cuts off for the next run to print', async () => {
    const served = await quietPhone();
    for (const text of ['one', 'two', 'three']) await served.deliver(text);
    const first = await served.palm(['watch', '-e', 'sms', '-c', '2']);
    expect(first).toMatchObject({ code: 0, stderr: '' });
    expect(first.stdout).toMatch(/^\S+\tsms\t\+447700900123\tone\n\S+\tsms\t\+447700900123\ttwo\n$/);
    expect((await served.palm(['sms', 'receive', '--json'])).lines).toMatchObject([{ text: 'three' }]);
  });

  it('polls a modem that announces nothing, and prints a kept message once', async () => {
    const served = await quietPhone({ quirks: ['sms-unannounced', 'chatter'] });
    const watch = await startWatch(served, 'sms,signal', ['--poll', '100ms', '--keep']);
    await served.deliver('one');
    await watch.await('sms');
    await served.deliver('two');
    expect(texts(await watch.await('sms', 2))).toEqual(['one', 'two']);
    expect(await heldBy(served)).toHaveLength(2);
  });

  it.for(['', 'cnmi-no-ds-2,csms-1'])('sends what falls due, and reports its delivery %s', async (quirks) => {
    const served = await quietPhone({ quirks: [quirks].filter(Boolean) });
    const watch = await startWatch(served, 'outbox,report', ['--poll', '1d']);
    await served.deliver('not asked for');
    const { json: queued } = await palm(['sms', 'send', NUMBER, 'later', '--queue', '--report', '--json']);
    expect(await watch.await('outbox')).toMatchObject([
      { message: { id: queued.id, status: 'sent' }, error: null },
    ]);
    expect(await watch.await('report')).toMatchObject([
      { message: { outboxId: queued.id, delivery: 'delivered' } },
    ]);
    expect(await sentBy(served)).toMatchObject([{ text: 'later' }]);
    await eventually(async () => (await heldBy(served)).length === 1);
  });
});

describe('other events', () => {
  it('tells of each change once, and puts the settings back at the end', async () => {
    const served = await quietPhone();
    const settings = async () =>
      (await served.palm(['at', 'AT+CNMI?', 'AT+CREG?', 'AT+CMER?', 'AT+CGEREP?'])).stdout;
    await served.palm(['at', 'AT+CNMI=0,0,0,2,0']);
    const before = await settings();
    const watch = await startWatch(served, null, ['--poll', '1d']);
    await served.schedule('signal', { dbm: -105 });
    expect(await watch.await('signal')).toMatchObject([{ dbm: -105 }]);
    await served.schedule('battery', { percent: 5 });
    expect(await watch.await('battery')).toMatchObject([{ percent: 5, source: 'battery' }]);
    await served.schedule('ussd', { text: 'That cost 0.10 EUR' });
    expect(await watch.await('ussd')).toMatchObject([{ text: 'That cost 0.10 EUR' }]);
    await served.schedule('packet', {});
    expect(await watch.await('packet')).toMatchObject([{ kind: 'detached', origin: 'network' }]);
    await served.schedule('registration', { status: 2 });
    expect((await watch.await('network')).at(-1)).toMatchObject({ state: 'searching', registered: false });
    await served.schedule('registration', { status: 1 });
    await eventually(() => watch.events('network').at(-1).state === 'home');
    expect(await watch.stop()).toMatchObject({ code: 143, stderr: '' });
    expect(await settings()).toBe(before);
  });

  it('follows the toolkit when it is named, and the cards', async () => {
    const served = await quietPhone();
    const system = fakeSystem();
    system.mmcHost('mmc0');
    const watch = await startWatch(served, 'toolkit,card', [], { env: system.env });
    await served.schedule('proactive', { text: 'Welcome abroad' });
    expect(await watch.await('toolkit')).toMatchObject([{ command: 'display-text', text: 'Welcome abroad' }]);
    system.mmcCard('mmc0');
    expect(await watch.await('card')).toMatchObject([{ state: 'inserted', card: { product: 'SC32G' } }]);
  });

  it('follows a call that another command answers and ends', async () => {
    const served = await quietPhone();
    const watch = await startWatch(served, 'call', ['--poll', '1d']);
    await served.schedule('call', { number: NUMBER, mode: 'voice', ringFor: 600_000 });
    await watch.await('call');
    expect((await served.palm(['spc', 'answer'])).code).toBe(0);
    await watch.await('call', 2);
    expect((await served.palm(['spc', 'hangup'])).code).toBe(0);
    const events = await watch.await('call', 3);
    expect(states(events)).toEqual(['incoming', 'active', 'ended']);
    expect(events[2]).toMatchObject({ number: NUMBER, direction: 'incoming', missed: false });
  });

  it.for(['ERROR', 'OK'])('makes one call of many rings where +CLCC answers %s', async (listing) => {
    const modem = await modemOnLine({ 'AT+CLIP=1': 'OK', 'AT+CLCC': listing });
    const served = { startPalm: (words) => startPalm([...words, '-p', modem.port]) };
    const watch = await startWatch(served, 'call');
    const ring = '\r\nRING\r\n\r\n+CLIP: "447700900123",145,,,,0\r\n';
    for (let rings = 0; rings < 3; rings++) modem.say(ring);
    await watch.await('call');
    modem.say(`${ring}\r\nNO CARRIER\r\n`);
    await watch.await('call', 2);
    expect((await watch.stop()).lines.slice(1)).toMatchObject([
      { state: 'incoming', number: NUMBER, id: null },
      { state: 'ended', number: NUMBER, missed: true },
    ]);
  });
});

describe('sharing the port', () => {
  it('lends it to a send and an export, and picks up what came meanwhile', async () => {
    const served = await quietPhone({
      onReceive: (text) => void (text.includes('+CMGS') && served.deliver('meanwhile')),
    });
    const watch = await startWatch(served, 'sms', ['--poll', '1d']);
    const runs = [served.palm(['sms', 'send', NUMBER, 'hello']), served.palm(['phb', 'export'])];
    expect(await Promise.all(runs)).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(texts(await watch.await('sms'))).toEqual(['meanwhile']);
    expect(watch.events('connection')).toHaveLength(1);
    expect((await served.palm(['watch', '--wait', '0'])).code).toBe(4);
  });

  it('lends it while nothing reads its output', async () => {
    const served = await quietPhone();
    // More than a pipe holds.
    for (let index = 0; index < 8; index++) await served.deliver(`${index}`.repeat(4000), { partRef: index });
    const watch = start(
      'sh',
      [
        '-c',
        'node "$0" watch -e sms -c 8 --json | { until [ -e go ]; do sleep 0.1; done; cat > all; }',
        PALM_BIN,
      ],
      { env: { PALM_PORT: served.port } },
    );
    await eventually(async () => (await palm(['sms', 'inbox', '--json'])).json.length === 8);
    expect((await served.palm(['sms', 'send', NUMBER, 'hello'])).code).toBe(0);
    await start('touch', ['go']).done;
    expect(await watch.done).toMatchObject({ code: 0, stderr: '' });
    expect(
      linesOf('all')
        .map((line) => JSON.parse(line).message.text[0])
        .join(''),
    ).toBe('01234567');
  });
});

describe('staying up', () => {
  it.for([
    ['an unplug', 'link-lost', (phone) => phone.hangUp()],
    ['a restart', 'phone-restarted', (phone) => phone.transact(() => phone.restart())],
    ['a restart with no boot code', 'phone-restarted', (phone) => phone.lines[0].resetSettings()],
  ])('says so after %s, and sets the phone up again', async ([, code, upset]) => {
    const served = await quietPhone();
    const watch = await startWatch(served, 'sms', ['--poll', '300ms']);
    served.clearWire();
    await upset(served.phone);
    expect((await watch.await('connection', 3)).slice(1)).toMatchObject([
      { state: 'down', error: { code } },
      { state: 'up', error: null },
    ]);
    expect(served.commands()).toContain('AT+CNMI=2,1,0,2,0');
    await served.deliver('after');
    expect(texts(await watch.await('sms'))).toEqual(['after']);
  });

  it('outlasts a modem that goes silent', async () => {
    let isSilent = false;
    const served = await quietPhone({ onReceive: () => !isSilent });
    const watch = await startWatch(served, 'sms', ['--poll', '100ms', '--timeout', '2s']);
    isSilent = true;
    await watch.await('connection', 2);
    await served.deliver('unheard');
    isSilent = false;
    expect(texts(await watch.await('sms'))).toEqual(['unheard']);
    expect(states(watch.events('connection'))).toEqual(['up', 'down', 'up']);
  });

  it('goes on past a query that the modem never answers', async () => {
    const served = await quietPhone({ quirks: ['silent=CBC'] });
    const watch = await startWatch(served, 'sms,battery', ['--timeout', '2s']);
    await served.deliver('still');
    await watch.await('sms');
    expect(watch.stderr()).toMatch(/AT\+CBC/);
    expect(watch.events('connection')).toHaveLength(1);
  });

  it('fails at the start for what would never mend itself', async () => {
    const served = await quietPhone({ quirks: ['text-only'] });
    const runs = [
      palm(['watch']),
      palm(['watch', '-p', 'absent']),
      served.palm(['watch', '-e', 'sms']),
      palm(['watch', '-e', 'fax']),
    ];
    expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([3, 3, 6, 2]);
  });
});
