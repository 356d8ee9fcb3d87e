import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { tempFile } from '../support/files.ts';
import { controlLines, farEnd, modemOnLine, opened } from '../support/line.ts';
import { servedPhone } from '../support/phone.ts';
import { eventually, palm, startPalm } from '../support/run.ts';
import { ser2net } from '../support/ser2net.ts';
import { fakeSystem } from '../support/sysfs.ts';

test('the speed, stop bits and flow control reach the device', async (context) => {
  const far = await farEnd();
  const { port } = await opened((await ser2net(context, far.port)).port, {
    line: { baud: 9600, stopBits: 2, flow: 'hardware' },
  });
  expect(far.settings()).toMatch(/speed 9600 baud[^]* cstopb[^]* crtscts/);
  await port.setBaud(921_600);
  expect(far.settings()).toContain('speed 921600 baud');
});

test('status, signal, break and flush', async (context) => {
  const { env, changes } = controlLines(context);
  const { port } = await ser2net(context, (await farEnd()).port, { env });
  const srm = (...words) => palm(['srm', ...words, '-p', port, '--json']);
  expect((await srm('status')).json).toMatchObject({ cts: true, dsr: false, dcd: true, ri: false });
  expect(await srm('signal', '--dtr', 'off', '--rts', 'off', '--hold', '10ms')).toMatchObject({ code: 0 });
  expect(await srm('break', '10ms')).toMatchObject({ code: 0 });
  expect(changes()).toEqual(['dtr off', 'rts off', 'dtr on', 'rts on', 'break on', 'break off']);
  expect(await srm('flush', '--idle', '10ms')).toMatchObject({ code: 0 });
});

test('every byte value goes round, 0xFF too', async (context) => {
  const { port } = await ser2net(context, (await farEnd((bytes, { say }) => say(bytes))).port);
  expect((await palm(['srm', 'loopback', '-c', '100000', '-p', port, '--json'])).json).toMatchObject({
    received: 100_000,
    errors: 0,
  });
});

test.for(['rfc2217', 'tcp'])(
  'over %s, send returns only when all of a file is through',
  async (scheme, context) => {
    const [far, bytes] = [await farEnd(), Buffer.alloc(300_000, 'ff00ffff0d0a0d00', 'hex')];
    const { port } = await ser2net(context, far.port, { scheme });
    expect(await palm(['srm', 'send', '-f', tempFile('image', bytes), '-p', port])).toMatchObject({
      code: 0,
    });
    await eventually(() => far.heard().length >= bytes.length, 'the whole file', 10_000);
    expect(far.heard().equals(bytes)).toBe(true);
  },
);

test('probe finds the speed of a remote modem', async (context) => {
  const { port } = await ser2net(context, (await modemOnLine({ 'AT+CGMM': 'EM9\nOK' }, { baud: 9600 })).port);
  expect((await palm(['srm', 'probe', port, '--json'], { env: fakeSystem().env })).json).toMatchObject([
    { responds: true, baud: 9600, model: 'EM9' },
  ]);
});

test.for(['rfc2217', 'tcp'])(
  'over %s, sends queue behind another client, and each goes once',
  async (scheme, context) => {
    const served = await servedPhone();
    const { port, number } = await ser2net(context, served.device, { scheme });
    const other = net
      .connect(number, '127.0.0.1')
      .on('error', () => undefined)
      .resume();
    onTestFinished(() => void other.destroy());
    if (scheme === 'rfc2217') other.write(Buffer.from('fffb2cfffd2c', 'hex'));
    other.write('AT\r');
    await eventually(() => served.wire().includes('AT\r'));
    const send = (text, ...words) => palm(['sms', 'send', '+447700900123', text, '-p', port, ...words]);
    const queued = Promise.all([send('one'), send('two'), send('three')]);
    expect((await send('never', '--wait', '0')).code).toBe(4);
    other.end();
    expect(await queued).toMatchObject(Array(3).fill({ code: 0, stderr: '' }));
    expect((await palm(['virtual', 'sent', '--json'])).json.map(({ text }) => text).sort()).toEqual([
      'one',
      'three',
      'two',
    ]);
  },
);

test('a server that dies, or has no device, is exit 3', async (context) => {
  const far = await farEnd((bytes, { say }) => say(bytes));
  const server = await ser2net(context, far.port);
  const running = startPalm(['srm', 'send', 'ping', '--for', '10m', '-p', server.port]);
  await running.waitFor(/ping/);
  server.stop();
  expect(await running.done).toMatchObject({ code: 3, stderr: expect.stringContaining('was lost') });
  const empty = await ser2net(context, tempFile('unplugged'));
  expect(await palm(['at', 'I', '-p', empty.port, '--wait', '5s'])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('Device open failure'),
  });
});
