import fs from 'node:fs';
import { expect, test } from 'vitest';
import { farEnd, modemOnLine, opened } from '../support/line.ts';
import { servedPhone } from '../support/phone.ts';
import { palm, PALM_BIN, run } from '../support/run.ts';
import { fakeSystem } from '../support/sysfs.ts';
import { palmOnTerminal } from '../support/terminal.ts';

/** Replies in the syntax of 3GPP TS 27.005 and 27.007. */
const HEALTHY = {
  'AT+CMEE?': '+CMEE: 1\nOK',
  'AT+CGMI': 'Acme\nOK',
  'AT+CGMM': 'EM9\nOK',
  'AT+CPIN?': '+CPIN: READY\nOK',
  'AT+CFUN?': '+CFUN: 1\nOK',
  'AT+CREG?': '+CREG: 0,5\nOK',
  'AT+CSQ': '+CSQ: 20,99\nOK',
  'AT+CSCA?': '+CSCA: "447700900999",145\nOK',
  'AT+CPMS?': '+CPMS: "ME",0,99,"ME",0,99,"SM",4,30\nOK',
};

const doctor = (port, words = [], options?) => palm(['doctor', '--json', '-p', port, ...words], options);
const statuses = ({ json }) => Object.fromEntries(json.checks.map(({ check, status }) => [check, status]));
const isQuery = (command) => /^AT(\+\w+\?|\+C?G(MI|MM|MR|SN|SN=1)|\+CE?SQ)?$/.test(command);

test('a healthy modem passes each check, and is only asked', async () => {
  const modem = await modemOnLine(HEALTHY);
  await palm(['cnc', 'add', 'm', `port=${modem.port}`, 'reset=ATZ', 'init=ATE0', '--use']);
  const result = await palm(['doctor'], { env: fakeSystem().env });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(result.stdout.trim().split('\n')).toEqual([
    `port\tok\t${modem.port}, with the profile "m"`,
    'permission\tok\tgranted',
    'holders\tok\tnone',
    'reply\tok\tAcme EM9',
    'sim\tok\tready',
    'registration\tok\troaming',
    'signal\tok\t-73 dBm, 5 of 5 bars',
    'smsc\tok\t+447700900999',
    'storage\tok\t26 of 30 free in SM',
  ]);
  expect(modem.commands.filter((command) => !isQuery(command))).toEqual([]);
});

test.each([
  ['sim', 5, /no SIM/, /./, { 'AT+CPIN?': '+CME ERROR: 10' }],
  ['sim', 5, /asks for its PIN/, /enters no PIN/, { 'AT+CPIN?': '+CPIN: SIM PIN\nOK' }],
  ['sim', 1, /radio is off/, /pow level full/, { 'AT+CPIN?': '+CME ERROR: 13', 'AT+CFUN?': '+CFUN: 0\nOK' }],
  [
    'registration',
    1,
    /refuses this SIM/,
    /operator/,
    { 'AT+CREG?': '+CREG: 0,3\nOK', 'AT+CSCA?': '+CSCA: "",129\nOK' },
  ],
  ['smsc', 1, /no SMS centre/, /cfg smsc/, { 'AT+CSCA?': '+CSCA: "",129\nOK' }],
  ['storage', 1, /SM is full/, /sms receive/, { 'AT+CPMS?': '+CPMS: "ME",0,99,"ME",0,99,"SM",30,30\nOK' }],
])('the first fault is in %s: exit %i, %s', async (check, code, message, fix, replies) => {
  const modem = await modemOnLine({ ...HEALTHY, ...replies });
  const result = await doctor(modem.port, [], { env: { PALM_PIN: '1234' } });
  expect([result.code, result.json.ok]).toEqual([code, false]);
  expect(result.json.checks.find(({ status }) => status === 'failed').check).toBe(check);
  expect(result.error.message).toMatch(message);
  expect(result.json.fix).toMatch(fix);
  expect(modem.commands.filter((command) => !isQuery(command))).toEqual([]);
});

test('a weak signal and a running ModemManager are warnings; what a modem lacks is skipped', async () => {
  const system = fakeSystem();
  system.files('proc/812', { comm: 'ModemManager' });
  const modem = await modemOnLine({ ...HEALTHY, 'AT+CSQ': '+CSQ: 2,99\nOK', 'AT+CSCA?': 'ERROR' });
  const result = await doctor(modem.port, [], { env: system.env });
  expect(result).toMatchObject({ code: 0, stderr: '' });
  expect(statuses(result)).toMatchObject({ holders: 'warning', signal: 'warning', smsc: 'skipped' });
  expect(result.json.fix).toMatch(/mmcli[^]*ID_MM_DEVICE_IGNORE/);
});

test('a port that is missing or held is named, and nothing after it is checked', async () => {
  const missing = await doctor('/nowhere/ttyUSB9');
  expect([missing.code, statuses(missing)]).toMatchObject([3, { port: 'failed', permission: 'skipped' }]);
  const far = await farEnd();
  await opened(far.port, { command: 'palm sms send' });
  const held = await doctor(far.port);
  expect([held.code, statuses(held)]).toMatchObject([4, { port: 'ok', holders: 'failed', reply: 'skipped' }]);
  expect(held.error.message).toContain(`palm sms send (pid ${process.pid})`);
  expect(far.heard()).toHaveLength(0);
});

test('a port that the user may not open gets the remedy', async () => {
  const far = await farEnd();
  fs.chmodSync(far.port, 0);
  // Root may open anything, so the run gives up the right to, though not that to read its own files.
  const line = ['doctor', '--json', '-p', far.port];
  const result = await (process.getuid() === 0
    ? run('setpriv', ['--bounding-set=-dac_override', process.execPath, PALM_BIN, ...line])
    : palm(line));
  expect([result.code, statuses(result)]).toMatchObject([3, { port: 'ok', permission: 'failed' }]);
  expect(result.json.fix).toMatch(/udev rule/);
});

test('a modem at another speed gets that speed as its fix', async () => {
  const modem = await modemOnLine(HEALTHY, { baud: 19_200 });
  const result = await doctor(modem.port, ['--timeout', '1s']);
  expect([result.code, statuses(result).reply]).toEqual([3, 'failed']);
  expect(result.json.fix).toContain('--baud 19200');
});

test('with no port it finds the modem, or says that there is none', async () => {
  const system = fakeSystem();
  const [uart, served] = [await farEnd(), await servedPhone()];
  system.uart('ttyS0', { node: uart.port });
  const none = await palm(['doctor', '--json'], { env: system.env });
  expect([none.code, none.json.fix]).toEqual([3, expect.stringContaining('probe --all')]);
  system.usbSerial('1-2', { ttyUSB0: served.device });
  const { code, text } = await palmOnTerminal(['doctor'], { env: system.env }).done;
  expect(code).toBe(0);
  expect(text).toMatch(/! Port +\S+ttyUSB0, found by probing\n[^]*✔ Free storage[^]*--save NAME/);
  expect(uart.heard()).toHaveLength(0);
});
