import { expect, test } from 'vitest';
import { parseApn } from '../../../src/core/phone/packet/address.ts';
import {
  defineContext,
  freeContextId,
  listContexts,
  readAddresses,
  setActive,
} from '../../../src/core/phone/packet/contexts.ts';
import { readCounters } from '../../../src/core/phone/packet/counters.ts';
import { setCredentials } from '../../../src/core/phone/packet/credentials.ts';
import { parsePacketEvent } from '../../../src/core/phone/packet/events.ts';
import { readCurrentQos, readQos, writeQci } from '../../../src/core/phone/packet/qos.ts';
import { setAttached } from '../../../src/core/phone/packet/settings.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const NO_ADDRESS = Array(16).fill(0).join('.');
const MODULE = {
  'AT+CGDCONT?': `+CGDCONT: 1,"IPV4V6","web","${NO_ADDRESS}",0,0,0,0\n+CGDCONT: 2,"IP","ims"\nOK`,
  'AT+CGDCONT=?': '+CGDCONT: (0-2,5-9),"IP",,,(0-2),(0-4)\n+CGDCONT: (0-2,5-9),"IPV6",,,(0-2),(0-4)\nOK',
  'AT+CGACT?': '+CGACT: 1,0\n+CGACT: 2,1\nOK',
};

test.each([
  ['2001:db8::1', 'ERROR', '32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.1'],
  ['2001:db8:0:cd30::', '+CGPIAF: 0,0,0,0\nOK', '32.1.13.184.0.0.205.48.0.0.0.0.0.0.0.0'],
  ['::ffff:192.0.2.1', 'ERROR', '0.0.0.0.0.0.0.0.0.0.255.255.192.0.2.1'],
  ['2001:db8::1', '+CGPIAF: 1,0,0,1\nOK', '2001:db8::1'],
])('the address %s follows +CGPIAF: %s', async (address, format, sent) => {
  const command = `AT+CGDCONT=1,"IPV4V6","web","${sent}"`;
  const modem = scriptedModem({ ...MODULE, 'AT+CGPIAF?': format, [command]: 'OK' });
  await modem.session((phone) => defineContext(phone, { cid: 1, address }));
  expect(modem.commands).toContain(command);
});

test('NO CARRIER in place of OK ends a deactivation', async () => {
  const modem = scriptedModem({ ...MODULE, 'AT+CGACT=0,2': 'NO CARRIER', 'AT+CGACT?': '+CGACT: 2,0\nOK' });
  const after = await modem.session((phone) => setActive(phone, { cid: 2, active: true }, false));
  expect(after.active).toBe(false);
});

test('contexts are listed with their states, and a free id is one that the phone offers', async () => {
  await scriptedModem(MODULE).session(async (phone) => {
    const contexts = await listContexts(phone);
    expect(contexts).toMatchObject([
      { cid: 1, type: 'IPV4V6', apn: 'web', address: null, dataCompression: false, active: false },
      { cid: 2, type: 'IP', apn: 'ims', dataCompression: null, active: true },
    ]);
    expect(await freeContextId(phone, contexts)).toBe(5);
  });
});

test.each([
  [{ cid: 1, apn: 'other' }, 'AT+CGDCONT=1,"IPV4V6","other"', 'OK', 'verify-failed'],
  [{ cid: 1, type: 'IP' }, 'AT+CGDCONT=1,"IP","web"', 'OK', 'verify-failed'],
  [{ cid: 2, apn: 'other' }, 'AT+CGDCONT=2,"IP","other"', '+CME ERROR: 100', 'not-allowed'],
])('the change %j that does not take is a failure', async (wanted, command, reply, code) => {
  const modem = scriptedModem({ ...MODULE, [command]: reply });
  await expect(modem.session((phone) => defineContext(phone, wanted))).rejects.toMatchObject({ code });
  expect(modem.commands).toContain(command);
});

test("an APN that reads back with the operator's suffix is defined once", async () => {
  const virtual = await memoryPhone({ quirks: ['apn-suffix'] });
  const define = (phone) => defineContext(phone, { apn: 'Web.example' });
  expect([(await virtual.session(define)).cid, (await virtual.session(define)).cid]).toEqual([2, 2]);
  expect(virtual.commands().filter((command) => /CGDCONT=\d/.test(command))).toHaveLength(1);
});

test.each(['a"b', 'a b', 'a..b', 'a\r', 'a'.repeat(101)])('%j is not an APN', (apn) => {
  expect(() => parseApn(apn)).toThrow(/is not an APN/);
});

test('an activation that is accepted and ignored is a failure', async () => {
  const activate = async (phone) => setActive(phone, (await listContexts(phone))[0], true);
  await expect(scriptedModem({ ...MODULE, 'AT+CGACT=1,1': 'OK' }).session(activate)).rejects.toMatchObject({
    code: 'verify-failed',
  });
});

test('an attach is waited for after its OK', async () => {
  const modem = scriptedModem({ 'AT+CGATT=1': 'OK', 'AT+CGATT?': ['+CGATT: 0\nOK', '+CGATT: 1\nOK'] });
  await modem.session((phone) => setAttached(phone, true));
  expect(modem.commands).toEqual(['AT+CGATT=1', 'AT+CGATT?', 'AT+CGATT?']);
});

test.each([
  ['1,192.0.2.1', ['192.0.2.1']],
  ['1,"0.0.0.0"', []],
  ['1', []],
  ['1,"192.0.2.1","32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.1"', ['192.0.2.1', '2001:db8::1']],
  ['1,"192.0.2.1,32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.1"', ['192.0.2.1', '2001:db8::1']],
  ['1,"192.0.2.1 2001:DB8::1"', ['192.0.2.1', '2001:db8::1']],
])('+CGPADDR: %s', async (values, addresses) => {
  const modem = scriptedModem({ 'AT+CGPADDR=1': `+CGPADDR: ${values}\nOK` });
  expect(await modem.session((phone) => readAddresses(phone, 1))).toEqual(addresses);
});

test.each([
  ['Example', 'AT+CGAUTH=1,2,"ada","se\\22cret"'],
  ['SIMCOM INCORPORATED', 'AT+CGAUTH=1,2,"se\\22cret","ada"'],
  ['u-blox', 'AT+UAUTHREQ=1,2,"ada","se\\22cret"'],
  ['Quectel', 'AT$QCPDPP=1,2,"se\\22cret","ada"'],
])('%s gets the login as %s, and no error shows it', async (maker, command) => {
  const modem = scriptedModem({
    'AT+CGMI': `${maker}\nOK`,
    [command.replace(/=.*/, '=?')]: 'OK',
    [command]: ['OK', '+CME ERROR: 50'],
  });
  const logIn = (phone) => setCredentials(phone, 1, { protocol: 'chap', user: 'ada', password: 'se"cret' });
  await modem.session(async (phone) => {
    await logIn(phone);
    await expect(logIn(phone)).rejects.toThrow(/=1,<hidden> failed/);
  });
});

test.each([
  ['+C5GQOSRDP: 1,6,,,,,200000,100000,2000', { qci: 6, downlink: 200_000, uplink: 100_000 }],
  ['+CGEQOSRDP: 1,1,64,32,128,96', { qci: 1, downlink: 128, uplink: 96 }],
  ['+CGEQOSRDP: 1,9', { qci: 9, downlink: null }],
  ['+CGEQNEG: 1,3,384,7168,0,0,2,1500,"1E4","1E5",0,0,1', { qci: null, downlink: 7168, uplink: 384 }],
  ['+CGQNEG: 1,2,4,3,9,31', { precedence: 2, delay: 4, reliability: 3, peak: 9, mean: 31, qci: null }],
])('%s', async (line, qos) => {
  const modem = scriptedModem({ [`AT${line.split(':')[0]}=1`]: `${line}\nOK` });
  expect(await modem.session((phone) => readCurrentQos(phone, 1))).toMatchObject(qos);
});

test('a module for LTE alone takes a class, keeps its rates, and has no minimum', async () => {
  const row = (qci) => `+CGEQOS: 1,${qci},64,32,128,96\nOK`;
  const modem = scriptedModem({ 'AT+CGEQOS?': [row(1), row(2)], 'AT+CGEQOS=1,2,64,32,128,96': 'OK' });
  await modem.session(async (phone) => {
    await writeQci(phone, 1, 2);
    expect(await readQos(phone, 'requested', 1)).toMatchObject({ qci: 2, downlink: 128, delay: null });
    await expect(readQos(phone, 'minimum', 1)).rejects.toMatchObject({ exit: 6 });
  });
});

test.each([
  ['AT+QGDCNT?', '+QGDCNT: 300,400', 'AT+QGDCNT=0', null],
  ['AT+UGCNTRD', '+UGCNTRD: 3,100,200,300,400', 'AT+UGCNTSET=3,0,0', 100],
  [
    'AT^DSFLOWQRY',
    '^DSFLOWQRY:0000000A,00000064,000000C8,00000E10,000000000000012C,0000000000000190',
    'AT^DSFLOWCLR',
    100,
  ],
])('counters by %s', async (query, line, reset, sessionSent) => {
  const modem = scriptedModem({ [query]: `${line}\nOK`, [reset]: 'OK' });
  expect(await modem.session((phone) => readCounters(phone, true))).toMatchObject([
    { sent: 300, received: 400, sessionSent },
  ]);
  expect(modem.commands.at(-1)).toBe(reset);
});

test.each([
  ['NW DETACH', 'detached', 'network', null],
  ['ME PDN ACT 1,0', 'activated', 'phone', 1],
  ['NW PDN DEACT 3', 'deactivated', 'network', 3],
  ['NW DEACT "IP","192.0.2.1",2', 'deactivated', 'network', 2],
  ['NW ACT 1,5,0', 'activated', 'network', 5],
  ['NW MODIFY 1,2,0', 'modified', 'network', 1],
  ['REJECT "IP","192.0.2.1"', 'rejected', null, null],
  ['IPV6 1', 'other', null, null],
])('+CGEV: %s', (text, kind, origin, cid) => {
  expect(parsePacketEvent(`+CGEV: ${text}`)).toEqual({ kind, origin, cid, text });
});
