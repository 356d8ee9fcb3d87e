import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testPattern } from '../../src/core/serial/loopback.ts';
import { DEFAULT_LINE } from '../../src/core/serial/port.ts';
import { tempFile } from '../support/files.ts';
import { controlLines, EVERY_BYTE, farEnd, loopbackServer } from '../support/line.ts';
import { eventually, palm, startPalm } from '../support/run.ts';
import { fakeSystem } from '../support/sysfs.ts';

const srm = (far, words, options?) => palm(['srm', ...words, '-p', far.port], options);
const NOISE = testPattern(300_000, DEFAULT_LINE);

/** Opening a device empties its buffers, so the far end has to wait for that. The trace shows when. */
async function receiving(far, words) {
  const trace = tempFile('recv.trace', '');
  const running = startPalm(['srm', 'recv', ...words, '-p', far.port, '--trace', trace]);
  await eventually(() => fs.readFileSync(trace, 'utf8').includes(' open '), 'the port to open');
  return running;
}

test('list gives names, identity and controls, and drivers lists all five', async () => {
  const system = fakeSystem();
  system.usbSerial('1-2', { ttyUSB0: null }, { driver: 'ftdi_sio', serial: 'A1' });
  expect((await palm(['srm', 'list', '--json'], { env: { ...system.env, PATH: '' } })).json).toMatchObject([
    {
      path: system.at('dev/ttyUSB0'),
      stablePath: system.at('dev/serial/by-id/usb-Acme_EM9_A1-if00-port0'),
      driver: 'ftdi_sio',
      usb: { vendorId: '2c7c', productId: '0125', serial: 'A1' },
      capabilities: ['baud', 'framing', 'flow', 'signals', 'break'],
    },
  ]);
  const { json } = await palm(['srm', 'drivers', '--json']);
  expect(json.map(({ name }) => name)).toEqual(['serial', 'tcp', 'rfc2217', 'virtual', 'replay']);
});

describe('control lines', () => {
  test('status reads them; signal and break drive them', async (context) => {
    const [far, { env, changes }] = [await farEnd(), controlLines(context)];
    const { json } = await srm(far, ['status', '--json'], { env: { ...env, PALM_BAUD: '9600' } });
    expect(json).toMatchObject({ baud: 9600, cts: true, dsr: false, dcd: true, lineErrors: null });
    expect((await srm(far, ['signal', '--dtr', 'off', '--hold', '10ms'], { env })).code).toBe(0);
    expect((await srm(far, ['break', '10ms'], { env })).code).toBe(0);
    expect((await srm(far, ['signal', '--rts', 'off'], { env })).code).toBe(0);
    expect(changes()).toEqual(['dtr off', 'dtr on', 'break on', 'break off', 'rts off']);
    expect(far.settings()).toContain('-hupcl');
  });

  test('a cancel ends a break', async (context) => {
    const [far, { env, changes }] = [await farEnd(), controlLines(context)];
    const running = startPalm(['srm', 'break', '10m', '-p', far.port], { env });
    await eventually(() => changes().length > 0);
    running.child.kill('SIGTERM');
    expect([(await running.done).code, changes()]).toEqual([143, ['break on', 'break off']]);
  });

  test('a port without them is exit 6, with the reason', async () => {
    const tcp = { port: `tcp://127.0.0.1:${await loopbackServer((socket) => socket.resume())}` };
    expect(await srm(await farEnd(), ['status'])).toMatchObject({
      code: 6,
      stderr: expect.stringContaining('it is a pseudo-terminal'),
    });
    expect(await srm(tcp, ['break'])).toMatchObject({
      code: 6,
      stderr: expect.stringContaining('rfc2217://'),
    });
  });
});

describe('send', () => {
  test('text, hex, a file and stdin arrive byte for byte', async () => {
    const far = await farEnd();
    await srm(far, ['send', 'é\\x00\\e', '--eol', 'crlf']);
    await srm(far, ['send', '--hex', 'ff 0a']);
    await srm(far, ['send'], { input: EVERY_BYTE });
    const { json } = await srm(far, ['send', '-f', tempFile('noise', NOISE), '--json']);
    expect(json).toEqual({ port: far.port, sent: NOISE.length });
    const expected = Buffer.concat([Buffer.from('c3a9001b0d0aff0a', 'hex'), EVERY_BYTE, NOISE]);
    await eventually(() => far.heard().length >= expected.length);
    expect(far.heard().equals(expected)).toBe(true);
  });

  test('prints the reply up to a pattern', async () => {
    const far = await farEnd((_, { say }) => say('\r\nOK\r\n\r\nRING\r\n'));
    expect(await srm(far, ['send', 'AT\\r', '--until', 'OK\\r\\n'])).toMatchObject({
      code: 0,
      stdout: '\r\nOK\r\n',
    });
  });

  test('bad input sends nothing', async () => {
    const far = await farEnd();
    expect((await srm(far, ['send', '--hex', '41 5'])).code).toBe(2);
    expect(await srm(far, ['send', '-f', 'absent.bin'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('absent.bin'),
    });
    expect(far.heard()).toHaveLength(0);
  });

  test.each([
    ['holds the data back for good', 'timeout', (_, { say }) => say('\x13')],
    ['is unplugged', 'link-lost', (_, { unplug }) => unplug()],
  ])('fails when the far end %s', async (_, code, answer) => {
    const words = ['--flow', 'xonxoff', '--baud', '4000000', '--cts-timeout', '200ms', '--json'];
    const result = await srm(await farEnd(answer), [
      'send',
      '-f',
      tempFile('big', Buffer.alloc(50e6)),
      ...words,
    ]);
    expect([result.code, result.error.code, result.stdout]).toEqual([3, code, '']);
  });
});

describe('recv', () => {
  test('by count, into a file', async () => {
    const [far, file] = [await farEnd(), tempFile('got')];
    const { done } = await receiving(far, ['-c', `${NOISE.length}`, '-o', file, '--json']);
    far.say(Buffer.concat([NOISE, EVERY_BYTE]));
    expect((await done).json).toEqual({ file, bytes: NOISE.length, endedBy: 'count' });
    expect(fs.readFileSync(file).equals(NOISE)).toBe(true);
  });

  test('until a pattern, as a hex dump', async () => {
    const far = await farEnd();
    const { done } = await receiving(far, ['--match', '^\\$GP\\w+,', '--hex']);
    far.say('\xff\n$GPGGA,1');
    expect((await done).stdout).toMatch(/^00000000 {2}ff 0a 24 47 50 47 47 41 {2}2c +\|\.\.\$GPGGA,\|\n$/);
  });

  test('by time, silence is no failure; short of a count it is, and an old file is kept', async () => {
    const [far, file] = [await farEnd(), tempFile('got', 'old')];
    expect((await srm(far, ['recv', '--for', '20ms', '--json'])).json).toMatchObject({ bytes: 0, hex: '' });
    expect((await srm(far, ['recv', '-c', '5', '--for', '20ms', '-o', file])).code).toBe(3);
    expect(fs.readFileSync(file, 'utf8')).toBe('old');
  });

  test('an unplugged port is exit 3, after what had come', async () => {
    const far = await farEnd();
    const running = await receiving(far, []);
    far.say('half');
    await running.waitFor(/half/);
    far.unplug();
    expect(await running.done).toMatchObject({ code: 3, stdout: 'half' });
  });
});

test('flush waits for quiet, and fails where there is none', async () => {
  const far = await farEnd();
  expect((await srm(far, ['flush', '--idle', '20ms', '--json'])).json).toEqual({
    port: far.port,
    discarded: 0,
  });
  const chatter = setInterval(() => far.say('^RSSI: 9\r\n'), 5);
  const result = await srm(far, ['flush', '--idle', '1s', '--timeout', '100ms']).finally(() =>
    clearInterval(chatter),
  );
  expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining('did not fall quiet') });
});

test('loopback passes a good line, counts the faults of a bad one, and fails a dead one', async () => {
  const good = await srm(await farEnd((bytes, { say }) => say(bytes)), ['loopback', '--json']);
  expect([good.code, good.json]).toMatchObject([0, { sent: 4096, received: 4096, errors: 0 }]);
  expect(good.json.bytesPerSecond).toBeGreaterThan(0);
  let at = 0;
  const damage = (byte) => (++at === 1000 ? [] : at === 2000 ? byte ^ 4 : byte);
  const faulty = await farEnd((bytes, { say }) => say([...bytes].flatMap(damage)));
  const bad = await srm(faulty, ['loopback', '--json', '--timeout', '1s']);
  expect([bad.code, bad.json]).toMatchObject([1, { errors: 2, missing: 1, corrupted: 1, extra: 0 }]);
  const dead = await srm(await farEnd(), ['loopback', '--timeout', '20ms']);
  expect(dead).toMatchObject({ code: 1, stderr: expect.stringContaining('nothing came back') });
});
