import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseFields } from '../../../src/core/at/fields.ts';
import { UTC } from '../../../src/core/date/zone/zone.ts';
import { parseBattery } from '../../../src/core/phone/battery.ts';
import { readTimers, resetTimers } from '../../../src/core/phone/call-timers.ts';
import { readCapabilities } from '../../../src/core/phone/capabilities.ts';
import { readChoice, writeChoice } from '../../../src/core/phone/choice.ts';
import { readClock, setClock } from '../../../src/core/phone/clock.ts';
import { readIccid, readIdentity, readImei } from '../../../src/core/phone/identity.ts';
import { awaitNetwork, cycleRadio, restartPhone, setLevel } from '../../../src/core/phone/power.ts';
import { MUTE, playTones } from '../../../src/core/phone/sound.ts';
import { readStatus } from '../../../src/core/phone/status.ts';
import { fixture } from '../../support/files.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const IMEI = '001904010000004';
const ICCID = '8900101190401000017';
const known = (status) => Object.fromEntries(Object.entries(status).filter(([, value]) => value !== null));

describe('identity', () => {
  test('loses its prefixes, quotes and padding, and falls back on V.250', async () => {
    const modem = scriptedModem({
      'AT+GMI': ' EXAMPLE  MODEM \nOK',
      'AT+CGMM': '+CGMM: "Model 7"\nOK',
      'AT+CGMR': 'Revision: V 1.2\n^RSSI: 20\n01-02-03\nOK',
      'AT+CGSN': `+CGSN: IMEI${IMEI}\nOK`,
    });
    expect(await modem.session(readIdentity)).toEqual({
      manufacturer: 'EXAMPLE MODEM',
      model: 'Model 7',
      revision: 'V 1.2 01-02-03',
      imei: IMEI,
    });
  });

  test('a serial number is not an IMEI', async () => {
    const modem = scriptedModem({
      'AT+CGSN': '12345678901234567890\nOK',
      'AT+CGSN=1': `+CGSN: "${IMEI}"\nOK`,
    });
    expect(await modem.session(readImei)).toBe(IMEI);
  });

  test.each([
    ['AT+CCID', `${ICCID}f`],
    ['AT+CCID', `+CCID: "${Buffer.from(ICCID, 'utf16le').swap16().toString('hex')}"`],
    ['AT+QCCID', `+QCCID: ${ICCID}F`],
    ['AT^ICCID?', '^ICCID: 980001110904010010F7'],
    ['AT+CRSM=176,12258,0,0,10', '+CRSM: 144,0,"980001110904010010F7"'],
  ])('the ICCID from %s: %s', async (command, line) => {
    expect(await scriptedModem({ [command]: `${line}\nOK` }).session(readIccid)).toBe(ICCID);
  });
});

describe('status', () => {
  test('makes nothing up', async () => {
    expect(known(await scriptedModem().session(readStatus))).toEqual({ sim: 'ready', radio: true });
  });

  test('shows a SIM that is busy, and does not wait for it', async () => {
    const busy = '+CME ERROR: 14';
    const modem = scriptedModem({
      'AT+CPIN?': busy,
      'AT+CREG?': busy,
      'AT+CSQ': busy,
      'AT+CBC': '+CBC: 0,50\nOK',
    });
    expect(known(await modem.session(readStatus))).toEqual({
      sim: 'busy',
      radio: true,
      battery: 50,
      powerSource: 'battery',
    });
    expect(new Set(modem.commands).size).toBe(modem.commands.length);
  });

  test('goes on past a command that hangs', async () => {
    const virtual = await memoryPhone({ quirks: ['silent=COPS/CBC'] });
    const status = await virtual.session(readStatus, { timeout: 700 });
    expect(status).toMatchObject({ operator: null, battery: null, signal: { dbm: -73 }, registered: true });
  });

  test('fails when the phone falls silent for good', async () => {
    const modem = scriptedModem({ 'AT+CBC': null, 'AT+CMEE?': ['+CMEE: 1\nOK', null] });
    await expect(modem.session(readStatus, { timeout: 700 })).rejects.toMatchObject({ exit: 3 });
  });

  test.each(['chatter', 'echo-twice', 'cme-words', 'cpin-no-ok', 'operator-ascii'])(
    'is the same with the quirk %s',
    async (quirk) => {
      const read = async (quirks) => (await memoryPhone({ quirks })).session(readStatus);
      expect(await read([quirk])).toEqual(await read([]));
    },
  );
});

test.each([
  ['+CBC: 0,75', 'battery', 75, null],
  ['+CBC: 2,0', 'mains', null, null],
  ['+CBC: 3,0', 'fault', 0, null],
  ['+CBC: 1,61,3912', 'external', 61, 3912],
  ['+CBC: 2,100,4208', 'external', 100, 4208],
  ['+CBC: 3.912V', null, null, 3912],
  ['+CBC: 84,3912', null, 84, 3912],
  ['+CBC: 0,3912', null, null, 3912],
])('%s', (line, source, percent, millivolts) => {
  expect(parseBattery(parseFields(line))).toEqual({ source, percent, millivolts });
});

describe('what a phone lacks', () => {
  const UNKNOWN = '+CME ERROR: 100';

  test('is unsupported, even when it answers with "unknown"', async () => {
    const modem = scriptedModem({ 'AT+CMUT?': UNKNOWN, 'AT+CMUT=?': UNKNOWN, 'AT+CLDTMF=?': UNKNOWN });
    await modem.session(async (phone) => {
      await expect(readChoice(phone, MUTE)).rejects.toMatchObject({ exit: 6, device: UNKNOWN });
      expect(await readCapabilities(phone, 'snd')).toMatchObject([{ available: false }]);
    });
  });

  test('is unknown while the SIM is locked, and no scan is started to learn it', async () => {
    const modem = scriptedModem({
      'AT+CPIN?': '+CPIN: SIM PIN\nOK',
      'AT+CSQ=?': '+CSQ: (0-31,99),(0-7,99)\nOK',
    });
    const [{ functions }] = await modem.session((phone) => readCapabilities(phone, 'nwk'));
    expect(functions).toContainEqual({ name: 'signal', supported: true, command: '+CSQ' });
    expect(functions).toContainEqual({ name: 'ussd', supported: null, command: null });
    expect(modem.commands).not.toContain('AT+COPS=?');
  });
});

describe('the clock', () => {
  const TIME = new Date('2024-05-06T20:10:00Z');

  test.each([
    ['"24/05/06,22:10:00+08"', '2024-05-06T22:10:00+02:00', 7200],
    ['24/05/06,16:40:00-14', '2024-05-06T16:40:00-03:30', -12_600],
    ['"2024/05/06,20:10:00"', '2024-05-06T20:10:00+00:00', null],
  ])('reads %s', async (text, time, offset) => {
    const modem = scriptedModem({ 'AT+CCLK?': `+CCLK: ${text}\nOK` });
    expect(await modem.session((phone) => readClock(phone, UTC))).toMatchObject({
      time,
      offset,
      unix: TIME / 1000,
    });
  });

  test('is set without a zone where the phone takes none', async () => {
    const virtual = await memoryPhone({ quirks: ['clock-no-zone'] });
    expect(await virtual.session((phone) => setClock(phone, TIME, UTC))).toMatchObject({ offset: null });
    expect(virtual.commands()).toContain('AT+CCLK="24/05/06,20:10:00"');
  });

  test('that ignores the time is a failure', async () => {
    const modem = scriptedModem({
      'AT+CCLK="24/05/06,20:10:00+00"': 'OK',
      'AT+CCLK?': '+CCLK: "04/01/01,00:00:09+00"\nOK',
    });
    await expect(modem.session((phone) => setClock(phone, TIME, UTC))).rejects.toMatchObject({
      code: 'verify-failed',
    });
  });
});

describe('call timers', () => {
  const marks = () => path.join(process.env.PALM_HOME, 'call-timers.json');
  const withTotal = (seconds) =>
    scriptedModem({ 'AT+CGSN': `${IMEI}\nOK`, 'AT+WTMR': `+WTMR: 500, ${seconds},12, 45\nOK` });

  test('count from the marks of version 1, and a reset keeps those of other phones', async () => {
    fs.copyFileSync(fixture('formats', 'palm-call-timers-v1.json'), marks());
    expect(await withTotal(3100).session(readTimers)).toEqual({
      last: 45,
      total: 100,
      lifetime: 3100,
      resetAt: '2026-03-01T09:00:00+01:00',
    });
    await withTotal(3100).session((phone) => resetTimers(phone, '2026-04-01T00:00:00+00:00'));
    expect(JSON.parse(fs.readFileSync(marks(), 'utf8')).marks.map(({ lifetime }) => lifetime)).toEqual([
      10, 3100,
    ]);
  });

  test('that were zeroed on the phone count from there', async () => {
    fs.copyFileSync(fixture('formats', 'palm-call-timers-v1.json'), marks());
    expect(await withTotal(45).session(readTimers)).toMatchObject({ total: 45, resetAt: null });
  });
});

describe('power', () => {
  test('a reset never uses the minimum level, even where there is no flight mode', async () => {
    const modem = scriptedModem({ 'AT+CFUN=?': '+CFUN: (0,1),(0,1)\nOK' });
    await expect(modem.session(cycleRadio)).rejects.toMatchObject({
      exit: 6,
      hint: expect.stringMatching(/--restart/),
    });
    expect(modem.commands).not.toContain('AT+CFUN=0');
  });

  test('a reset that breaks off leaves the radio on', async () => {
    const modem = scriptedModem({ 'AT+CFUN=4': null, 'AT+CFUN=1': 'OK' });
    await expect(modem.session(cycleRadio, { timeout: 700 })).rejects.toMatchObject({ code: 'timeout' });
    expect(modem.commands).toContain('AT+CFUN=1');
  });

  test('a level, a restart or a mute that is accepted and ignored is a failure', async () => {
    const modem = scriptedModem({
      'AT+CFUN=4': 'OK',
      'AT+CFUN=1,1': 'OK',
      'AT+CMUT=1': 'OK',
      'AT+CMUT?': '+CMUT: 0\nOK',
    });
    const failure = { code: 'verify-failed' };
    const work = async (phone) => {
      await expect(setLevel(phone, 4)).rejects.toMatchObject(failure);
      await expect(restartPhone(phone)).rejects.toMatchObject(failure);
      await expect(writeChoice(phone, MUTE, true)).rejects.toMatchObject(failure);
    };
    await modem.session(work, { timeout: 700 });
  });

  test('the wait for a network outlasts a busy SIM and a search, but not its limit', async () => {
    const script = (last) => ({
      'AT+CPIN?': ['+CME ERROR: 14', '+CPIN: READY\nOK'],
      'AT+CREG?': ['+CREG: 0,2\nOK', `+CREG: 0,${last}\nOK`],
    });
    expect(await scriptedModem(script(1)).session((phone) => awaitNetwork(phone, 60_000))).toMatchObject({
      state: 'home',
    });
    await expect(scriptedModem(script(3)).session((phone) => awaitNetwork(phone, 200))).rejects.toThrow(
      /no network.*denied/,
    );
  });
});

test.each([
  ['+QLDTMF', ['AT+QLDTMF=1,"0,#"']],
  ['+CPTONE', ['AT+CPTONE=10', 'AT+CPTONE=0', 'AT+CPTONE=15', 'AT+CPTONE=0']],
])('key tones with %s', async (name, commands) => {
  const modem = scriptedModem(Object.fromEntries([`AT${name}=?`, ...commands].map((each) => [each, 'OK'])));
  await modem.session((phone) => playTones(phone, ['0', '#'], 100));
  expect(modem.commands.filter((command) => !command.endsWith('?'))).toEqual(commands);
});

test('a model that comes as a list of quoted words loses its quotes', async () => {
  const modem = scriptedModem({ 'AT+CGMM': '+CGMM: "GSM900","GSM1800","MODEL=V3"\nOK' });
  expect((await modem.session(readIdentity)).model).toBe('GSM900, GSM1800, MODEL=V3');
});
