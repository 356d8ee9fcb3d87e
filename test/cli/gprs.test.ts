import { expect, test } from 'vitest';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';
import { exchange } from '../support/wire.ts';

/** Each step is a line, what it sets on the wire, and part of its JSON. */
async function walk(steps, options?) {
  const served = await servedPhone();
  for (const [line, sent, json] of steps)
    expect(await exchange(served, `gprs ${line}`, options), line).toMatchObject({ sent, json });
  return served;
}

test('contexts are defined, changed and deleted', async () => {
  const steps = [
    ['free-id', [], { cid: 2 }],
    [
      'define --apn vpn.example --type IPV4V6 --user ada',
      ['AT+CGDCONT=2,"IPV4V6","vpn.example"', 'AT+CGMI', 'AT+CGAUTH=2,1,"ada","web"'],
      { cid: 2 },
    ],
    ['apn web.example --cid 2', ['AT+CGDCONT=2,"IPV4V6","web.example"'], { apn: 'web.example' }],
    ['delete 1', ['AT+CGDCONT=1'], { deleted: { apn: 'internet' } }],
    ['contexts', [], [{ cid: 2, type: 'IPV4V6', apn: 'web.example', active: false }]],
  ];
  await walk(steps, { env: { PALM_APN_PASSWORD: 'web' } });
});

test('a session is attached, activated and ended', async () => {
  const served = await walk([
    ['attach on', ['AT+CGATT=1'], { attached: true }],
    ['activate', ['AT+CGACT=1,1', 'AT+CGPADDR=1'], { active: true, addresses: ['192.0.2.10'] }],
    ['address', ['AT+CGPADDR=1'], { cid: 1, addresses: ['192.0.2.10'] }],
    ['qos current', ['AT+C5GQOSRDP=1', 'AT+CGEQOSRDP=1'], { qci: 9, downlink: 150_000 }],
    ['counters --reset', ['AT+QGDCNT=0'], [{ sent: 20_480, received: 1_048_576 }]],
    ['deactivate', ['AT+CGACT=0,1'], { active: false }],
  ]);
  expect((await served.palm(['gprs', 'address'])).code).toBe(1);
});

test('a quality of service is requested, bounded and cleared', async () => {
  await walk([
    ['qos --delay 1 --qci 8', ['AT+CGEQOS=1,8', 'AT+CGQREQ=1,0,1,0,0,0'], { delay: 1, qci: 8 }],
    ['qos minimum --mean 31', ['AT+CGQMIN=1,0,0,0,0,31'], { mean: 31, qci: null }],
    ['qos --clear', ['AT+CGEQOS=1', 'AT+CGQREQ=1'], { delay: null, qci: null }],
  ]);
});

test('the settings are set, and last into the next run of the virtual phone', async () => {
  await walk([
    ['sms packet-preferred', ['AT+CGSMS=2'], { service: 'packet-preferred' }],
    ['events buffered --flush', ['AT+CGEREP=2,1'], { mode: 'buffered', flush: true }],
    [
      'registration location',
      ['AT+CGREG=2', 'AT+CEREG=2', 'AT+C5GREG=2'],
      { state: 'home', cell: '001A2B3C' },
    ],
  ]);
  const next = await palm(['at', 'AT+CGEREP?;+CGREG?', '-p', 'virtual']);
  expect(next.stdout).toMatch(/\+CGEREP: 2,1.*\+CGREG: 2,1/s);
});

test("activate applies the profile's APN, and the network's refusal is a failure", async () => {
  const served = await servedPhone();
  expect((await palm(['cnc', 'add', 'roam', 'port=virtual', 'apn=invalid'])).code).toBe(0);
  const { code, error } = await served.palm([
    'gprs',
    'activate',
    '--profile',
    'roam',
    '-p',
    served.port,
    '--json',
  ]);
  expect([code, error.device]).toEqual([1, '+CME ERROR: 133']);
  expect(served.commands()).toEqual(expect.arrayContaining(['AT+CGDCONT=2,"IP","invalid"', 'AT+CGACT=1,2']));
});
