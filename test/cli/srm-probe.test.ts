import fs from 'node:fs';
import { expect, test } from 'vitest';
import { farEnd, modemOnLine } from '../support/line.ts';
import { servedPhone } from '../support/phone.ts';
import { palm, requirePeer, start } from '../support/run.ts';
import { fakeSystem } from '../support/sysfs.ts';

const modemWith = (imei) => ({ 'AT+CGMI': 'Acme\nOK', 'AT+CGMM': 'EM9\nOK', 'AT+CGSN': `${imei}\nOK` });
const probe = (system, ...words) => palm(['srm', 'probe', '--json', ...words], { env: system.env });

test('tries the likely ports side by side, and saves the one that answers by its stable name', async (context) => {
  requirePeer(context, 'flock');
  const system = fakeSystem();
  const [diagnostics, held, uart] = [await farEnd(), await farEnd(), await farEnd()];
  const gps = await farEnd((_, { say }) => say('$GPGGA,,,,,,0,,,,,,,,*66\r\n'));
  const modem = await modemOnLine(modemWith('490154203237518'), { baud: 9600 });
  const holder = start('flock', ['-F', held.port, 'sh', '-c', 'echo held; read _'], { keepStdin: true });
  await holder.waitFor(/held/);
  system.usbSerial('1-2', {
    ttyUSB0: diagnostics.port,
    ttyUSB1: gps.port,
    ttyUSB2: modem.port,
    ttyUSB3: held.port,
  });
  system.uart('ttyS0', { node: uart.port });
  const result = await probe(system, '--save', 'stick');
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(result.json).toMatchObject([
    { port: system.at('dev/ttyUSB0'), responds: false, busy: false, baud: null, imei: null },
    { responds: false, busy: false },
    {
      responds: true,
      baud: 9600,
      manufacturer: 'Acme',
      model: 'EM9',
      revision: null,
      imei: '490154203237518',
      sim: 'ready',
    },
    { responds: false, busy: true, holder: { pid: holder.child.pid, command: 'sh' } },
  ]);
  expect([uart.heard().length, held.heard().length]).toEqual([0, 0]);
  expect(diagnostics.heard().toString()).toMatch(/^(\x1b\rAT\r)+$/);
  expect(
    modem.commands.filter((command) => !/^AT(\+C?G(MI|MM|MR|SN|SN=1)|\+CPIN\?)?$/.test(command)),
  ).toEqual([]);
  expect((await palm(['cnc', 'show', '--json'])).json).toMatchObject({
    name: 'stick',
    port: system.at('dev/serial/by-id/usb-Acme_EM9-if02-port0'),
    baud: 9600,
  });
  expect(await palm(['at', '+CGMM'])).toMatchObject({ code: 0, stdout: expect.stringContaining('EM9') });
});

test('a built-in UART is tried with --all; without, there is nothing to try', async () => {
  const system = fakeSystem();
  system.uart('ttyS0', { node: (await modemOnLine({})).port });
  const without = await probe(system);
  expect([without.code, without.json, without.error.hint]).toEqual([3, [], expect.stringContaining('--all')]);
  expect((await probe(system, '--all')).json).toMatchObject([{ responds: true, baud: 115_200, model: null }]);
});

test('nothing answers: exit 3, with a row for each port', async () => {
  const far = await farEnd();
  const result = await palm(['srm', 'probe', far.port, '/nowhere/tty', '--timeout', '20ms', '--save', 'x'], {
    env: fakeSystem().env,
  });
  expect(result.code).toBe(3);
  expect(result.stdout.split('\n').map((row) => row.split('\t')[1])).toEqual([
    'silent',
    'not found',
    undefined,
  ]);
  expect(fs.readdirSync(process.env.PALM_HOME)).not.toContain('profiles.json');
});

test('of two modems neither is saved', async () => {
  const modems = [
    await modemOnLine(modemWith('490154203237518')),
    await modemOnLine(modemWith('356938035643809')),
  ];
  const result = await probe(fakeSystem(), ...modems.map(({ port }) => port), '--save', 'x');
  expect([result.error.code, result.json.length]).toEqual(['ambiguous', 2]);
  expect(fs.readdirSync(process.env.PALM_HOME)).not.toContain('profiles.json');
});

test.each(['at-prompt', 'numeric', 'needs-wake'])(
  'finds a phone that is %s, and spends neither a PIN nor a message',
  async (quirk) => {
    await palm(['virtual', 'reset', '--sim', 'locked']);
    const served = await servedPhone({ quirks: [quirk] });
    const env = { ...fakeSystem().env, PALM_PIN: '1234' };
    const { json } = await palm(['srm', 'probe', served.port, served.device, '--json'], { env });
    expect(json).toMatchObject([{ responds: true, model: 'Virtual Phone', sim: 'pin-required' }]);
    expect(served.wire()).not.toMatch(/CPIN=|\x1a/);
  },
);
