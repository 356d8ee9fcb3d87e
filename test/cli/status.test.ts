import { expect, test } from 'vitest';
import { NETWORK } from '../../src/core/virtual/services/network/coverage.ts';
import { SIM } from '../../src/core/virtual/services/sim.ts';
import { recordLaunches } from '../support/apps.ts';
import { servedPhone } from '../support/phone.ts';
import { palmOnTerminal } from '../support/terminal.ts';
import { exchange } from '../support/wire.ts';

const IDENTITY = {
  manufacturer: 'Palm',
  model: 'Virtual Phone',
  revision: '1.0',
  imei: '001904010000004',
  imsi: '001010000001904',
  iccid: '8900101190401000017',
};

test('status reads everything, and puts back what it selected', async () => {
  const { json, all } = await exchange(await servedPhone(), 'status');
  expect(json).toMatchObject({
    ...IDENTITY,
    sim: 'ready',
    operator: 'Palm Test Network',
    operatorId: '00101',
    registration: 'home',
    technology: 'lte',
    signal: { dbm: -73, bars: 4, rsrp: -98 },
    battery: 85,
    contacts: [{ storage: 'SM', used: 10, capacity: 250 }, { storage: 'ME' }],
    messages: [{ storage: 'SM', used: 5, capacity: 50 }, { storage: 'ME' }],
  });
  expect(all).toEqual(expect.arrayContaining(['AT+CIMI', 'AT+CREG?', 'AT+C5GREG?', 'AT+CSQ', 'AT+CBC']));
  expect(all.slice(-3)).toEqual(['AT+CPMS="SM"', 'AT+CPBS="SM"', 'AT+COPS=3,0']);
});

test('status shows a locked SIM and a radio that is off, and changes neither', async () => {
  const served = await servedPhone({ quirks: ['radio-off'] });
  await served.edit(SIM, (sim) => void (sim.pinEnabled = true));
  const { code, stdout } = await served.palm(['status']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^IMSI\t\nICCID\t\d+\nSIM\tpin-required\nRadio\toff\nOperator\t\n/m);
  expect(served.wire()).not.toMatch(/CFUN=|CPIN=/);
});

test('inf gives the identity', async () => {
  const { json, sent } = await exchange(await servedPhone(), 'inf');
  expect(json).toEqual(IDENTITY);
  expect(sent).toEqual(['AT+CGMI', 'AT+CGMM', 'AT+CGMR', 'AT+CGSN', 'AT+CIMI', 'AT+CCID']);
});

test('inf capabilities only asks, and is exit 6 for what is lacking', async () => {
  const served = await servedPhone({ quirks: ['refuse=CUSD'] });
  const { json, sent } = await exchange(served, 'inf capabilities');
  const lacking = json.flatMap(({ service, functions }) =>
    functions.filter(({ supported }) => !supported).map(({ name }) => `${service} ${name}`),
  );
  expect(lacking).toEqual(['nwk ussd']);
  expect(sent).toEqual(['AT+CGMM', 'AT+CIMI', 'AT+CNUM']);
  expect((await served.palm(['inf', 'capabilities', 'nwk', 'ussd'])).code).toBe(6);
  const { text } = await palmOnTerminal(['inf', 'capabilities', '-q', '-p', served.port]).done;
  expect(text).toMatch(/^nwk +has: status .*\n +lacks: ussd$/m);
  expect(text).not.toMatch(/.{81}/);
});

test('inf calls clears one list, and only with consent', async () => {
  const served = await servedPhone();
  expect((await served.palm(['inf', 'calls', '--clear'])).code).toBe(2);
  expect(served.wire()).not.toContain('CPBW');
  const { json, sent } = await exchange(served, 'inf calls missed --clear --yes');
  expect(json).toEqual([{ list: 'missed', book: 'MC', index: 1, number: '+447700900199', name: null }]);
  expect(sent.filter((command) => /CPB[SW]/.test(command))).toEqual([
    'AT+CPBS="MC"',
    'AT+CPBW=1',
    'AT+CPBS="SM"',
  ]);
  expect((await exchange(served, 'inf calls')).json.map(({ list }) => list)).toEqual(['received', 'dialled']);
});

test('inf timers counts from the last reset', async () => {
  const served = await servedPhone();
  expect((await exchange(served, 'inf timers --reset')).sent).toEqual(['AT^STCD', 'AT^SLCD', 'AT+CGSN']);
  expect((await exchange(served, 'inf timers')).json).toMatchObject({ last: 0, total: 0, lifetime: 3725 });
});

test('inf clock sets local time with its zone, and only a set is a time change', async () => {
  const [served, launches] = [await servedPhone(), await recordLaunches('time-change')];
  const env = { TZ: 'Asia/Kolkata' };
  const { sent } = await exchange(served, 'inf clock 2031-05-06T20:10:00Z', { env });
  expect(sent).toEqual(['AT+CCLK="31/05/07,01:40:00+22"']);
  const time = expect.stringMatching(/^2031-05-07T01:4.*\+05:30$/);
  expect((await exchange(served, 'inf clock')).json).toMatchObject({ time, offset: 19_800 });
  expect(launches()).toMatchObject([{ code: 'time-change', params: { time } }]);
});

test('pow reads the battery and sets the level, the minimum only with consent', async () => {
  const served = await servedPhone();
  expect(await exchange(served, 'pow')).toMatchObject({
    json: { source: 'battery', percent: 85 },
    sent: ['AT+CBC'],
  });
  expect(await exchange(served, 'pow level flight')).toMatchObject({
    json: { level: 4, name: 'flight' },
    sent: ['AT+CFUN=4'],
  });
  expect((await served.palm(['pow', 'level', 'minimum'])).code).toBe(2);
  expect((await served.palm(['pow', 'level'])).stdout).toBe('flight\n');
});

test('pow reset goes through flight mode, tells the handlers, and fails with no network', async () => {
  const [served, launches] = [await servedPhone(), await recordLaunches('reset')];
  const result = { restarted: false, registration: 'home' };
  expect(await exchange(served, 'pow reset')).toMatchObject({
    json: result,
    sent: ['AT+CFUN=4', 'AT+CFUN=1'],
  });
  await served.edit(NETWORK, (network) => void (network.status = 2));
  const lost = await served.palm(['pow', 'reset', '--within', '100ms', '--json']);
  expect([lost.code, lost.error.code]).toEqual([1, 'no-network']);
  expect(launches()).toMatchObject([{ code: 'reset', params: result }]);
});

test('pow reset --restart needs the PIN that the SIM will ask for', async () => {
  const served = await servedPhone();
  await served.edit(SIM, (sim) => void Object.assign(sim, { pinEnabled: true, pinEntered: true }));
  expect((await served.palm(['pow', 'reset', '--restart'])).code).toBe(5);
  expect(served.wire()).not.toContain('CFUN=');
  const { json, sent } = await exchange(served, 'pow reset --restart', { env: { PALM_PIN: '1234' } });
  expect(json).toEqual({ restarted: true, registration: 'home' });
  expect(sent.filter((command) => /CFUN=|CPIN=/.test(command))).toEqual(['AT+CFUN=1,1', 'AT+CPIN="1234"']);
});

test('snd mutes, and plays and stops tones', async () => {
  const served = await servedPhone();
  expect(await exchange(served, 'snd mute on')).toEqual({
    json: { muted: true },
    all: ['AT+CMUT=1', 'AT+CMUT?'],
    sent: ['AT+CMUT=1'],
  });
  expect((await exchange(served, 'snd tone 12# -d 300ms')).sent).toEqual(['AT+CLDTMF=3,"1,2,#"']);
  expect((await exchange(served, 'snd stop')).sent).toEqual(['AT+CLDTMF']);
});
