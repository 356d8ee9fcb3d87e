// What each setting of a profile does on the wire.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFile } from '../support/files.ts';
import { comPortServer, farEnd, modemOnLine, opened } from '../support/line.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';

function useProfile(settings) {
  const book = { format: 'palm-profiles', version: 1, current: 'p', profiles: [{ name: 'p', settings }] };
  fs.writeFileSync(path.join(process.env.PALM_HOME, 'profiles.json'), JSON.stringify(book));
}

async function phoneWith(settings, options?) {
  const served = await servedPhone(options);
  useProfile({ port: served.port, ...settings });
  return served;
}

test('the line settings; a flag beats a variable, which beats the profile', async () => {
  const server = await comPortServer();
  useProfile({
    port: server.port,
    kind: 'serial',
    baud: 19_200,
    dataBits: 7,
    parity: 'odd',
    stopBits: 2,
    flow: 'auto',
  });
  const requests = async (words, env) => {
    expect((await palm(['srm', 'send', 'x', ...words], { env })).code).toBe(0);
    return server.requests.splice(0).slice(0, 5).sort().join();
  };
  expect(await requests([], {})).toBe('01 00004b00,02 07,03 02,04 02,05 03');
  expect(await requests([], { PALM_BAUD: '2400' })).toBe('01 00000960,02 07,03 02,04 02,05 01');
  expect(await requests(['--baud', '9600'], { PALM_BAUD: '2400' })).toMatch(/^01 00002580,/);
});

test('a device of the kind "serial" is sent no AT command', async () => {
  const far = await farEnd();
  useProfile({ port: far.port, kind: 'serial', baud: 4800 });
  expect((await palm(['cnc', 'test'])).code).toBe(0);
  expect(far.settings()).toContain('speed 4800 baud');
  expect((await palm(['at', 'I'])).code).toBe(6);
  expect(far.heard()).toHaveLength(0);
});

test('reset, init and the PIN file, in that order', async () => {
  await palm(['virtual', 'reset', '--sim', 'locked']);
  const served = await phoneWith({ reset: 'ATZ', init: 'ATE0', pinFile: tempFile('pin', '1234\n') });
  expect((await palm(['cnc', 'test', '--json'])).json).toMatchObject({
    ok: true,
    model: 'Virtual Phone',
    sim: 'ready',
  });
  expect(served.commands().filter((line) => /^ATZ|^ATE|CPIN=/.test(line))).toEqual([
    'ATZ',
    'ATE0',
    'AT+CPIN="1234"',
  ]);
});

test('a refused init string stops the run', async () => {
  const served = await phoneWith({ init: 'AT+NOSUCH=1' });
  const result = await palm(['sms', 'send', '+447700900123', 'Hello']);
  expect(result).toMatchObject({ code: 6, stderr: expect.stringContaining("the profile's init string") });
  expect(served.wire()).not.toContain('CMGS');
});

test("another port gets neither the profile's PIN nor its strings", async () => {
  await palm(['virtual', 'reset', '--sim', 'locked']);
  const other = await servedPhone();
  useProfile({ port: (await farEnd()).port, init: 'ATE0', pinFile: tempFile('pin', '1234') });
  expect((await other.palm(['sms', 'list'])).code).toBe(5);
  expect(other.wire()).not.toMatch(/ATE0|CPIN=/);
});

test('the three time-outs', async () => {
  const modem = await modemOnLine({ ATI: null });
  useProfile({ port: modem.port, timeout: '2s', wait: '0' });
  expect(await palm(['at', 'I'])).toMatchObject({ code: 3, stderr: expect.stringMatching(/ATI within 2s/) });
  await opened(modem.port);
  expect((await palm(['at', 'I'])).code).toBe(4);
  const far = await farEnd((_, { say }) => say('\x13'));
  useProfile({ port: far.port, flow: 'xonxoff', baud: 4_000_000, ctsTimeout: '123ms' });
  expect((await palm(['srm', 'send', '-f', tempFile('big', Buffer.alloc(50e6))])).stderr).toMatch(
    /no data for 123ms/,
  );
});

test('paced writes reach a modem that loses characters', async () => {
  await phoneWith({ pace: '10ms' }, { quirks: ['slow-input'] });
  expect(await palm(['at', '+CGMM'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Virtual Phone'),
  });
});

test('the character set', async () => {
  const served = await phoneWith({ charset: 'IRA' });
  await palm(['phb', 'list']);
  expect(served.wire()).not.toContain('UCS2');
  useProfile({ port: served.port });
  await palm(['phb', 'list']);
  expect(served.wire()).toContain('AT+CSCS="UCS2"');
});

test('the packet settings', async () => {
  const qos = { qosPrecedence: 1, qosDelay: 4, qosReliability: 3, qosPeak: 9, qosMean: 31 };
  const served = await phoneWith({
    apn: 'web.example',
    pdpType: 'IPV4V6',
    dataCompression: false,
    headerCompression: true,
    ...qos,
  });
  expect((await palm(['gprs', 'activate'])).code).toBe(0);
  expect(served.wire()).toMatch(
    /AT\+CGDCONT=(\d),"IPV4V6","web.example","?"?,0,1\r[^]*AT\+CGQREQ=\1,1,4,3,9,31\r[^]*AT\+CGACT=1,\1/,
  );
});

test('the dial mode, the volume and the bearer', async () => {
  const served = await phoneWith({
    dialMode: 'pulse',
    volume: 2,
    bearerSpeed: 71,
    bearerService: 0,
    bearerElement: 1,
  });
  expect((await palm(['dtc', 'dial', '5550100', '--linger', '10ms'])).code).toBe(0);
  for (const command of ['ATM1', 'ATL2', 'AT+CBST=71,0,1', 'ATDP5550100'])
    expect(served.commands()).toContain(command);
});
