import { describe, expect, test } from 'vitest';
import { currentCharset, sendWithWords, useCharset } from '../../../src/core/phone/charset-selection.ts';
import { CHARSETS } from '../../../src/core/phone/charset.ts';
import { readIccid, readIdentity, readImsi } from '../../../src/core/phone/identity.ts';
import { needRadio } from '../../../src/core/phone/radio.ts';
import { needSim } from '../../../src/core/phone/sim.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

test.each([
  ...['no-echo', 'echo-always', 'echo-twice', 'numeric', 'split-bytes', 'chatter', 'at-prompt', 'old-output'],
  ...[
    'needs-wake=2',
    'no-chains',
    'refuse=CMEE',
    'refuse=CMEE/CSCS',
    'vendor-errors',
    'cme-words',
    'cr-cr-lf',
  ],
  ...['no-leading-cr', 'cpin-no-ok', 'sim-busy', 'identity-prefixes', 'radio-off', 'reboot=CIMI'],
  ...['late-reply=CMEE@700', 'sim-busy,cme-no-space', 'sim-busy,cme-words', 'chatter,split-bytes,old-output'],
])('the phone is identified under the quirk %s', async (quirk) => {
  const { session } = await memoryPhone({ quirks: [quirk] });
  const found = await session(async (phone) => {
    await needRadio(phone);
    await needSim(phone);
    return { ...(await readIdentity(phone)), imsi: await readImsi(phone), iccid: await readIccid(phone) };
  });
  expect(found).toEqual({
    manufacturer: 'Palm',
    model: 'Virtual Phone',
    revision: expect.stringMatching(/^1\.0/),
    imei: '001904010000004',
    imsi: '001010000001904',
    iccid: '8900101190401000017',
  });
});

describe('settings', () => {
  const script = { 'AT+CMGF?': '+CMGF: 1\nOK', 'AT+CMGF=0': 'OK', 'AT+CMGF=1': 'OK' };

  test('one that is right already is left alone', async () => {
    const modem = scriptedModem(script);
    await modem.session((phone) => phone.useSetting('+CMGF', 1));
    expect(modem.commands).toEqual(['AT+CMGF?']);
  });

  test('one that was changed is put back after a cancel', async () => {
    const cancel = new AbortController();
    const modem = scriptedModem({ ...script, 'AT+CMGL=4': () => cancel.abort(new Error('stop')) });
    const work = (phone) => phone.useSetting('+CMGF', 0).then(() => phone.send('AT+CMGL=4'));
    await expect(modem.session(work, { signal: cancel.signal })).rejects.toThrow('stop');
    expect(modem.commands).toEqual(['AT+CMGF?', 'AT+CMGF=0', 'AT+CMGL=4', 'AT+CMGF=1']);
  });

  test('a read that a restart cut into is made again, on the same settings', async () => {
    const modem = scriptedModem({ ...script, 'AT+CMGL=4': ['RDY\nERROR', '+CMGL: 1,0,,2\n00AA\nOK'] });
    const reply = await modem.session((phone) =>
      phone.useSetting('+CMGF', 0).then(() => phone.send('AT+CMGL=4')),
    );
    expect(reply.lines).toHaveLength(2);
    expect(modem.commands.slice(2, 5)).toEqual(['AT+CMGL=4', 'AT+CMGF=0', 'AT+CMGL=4']);
  });
});

test('a plain ERROR is "unsupported" only when the test form fails too', async () => {
  const send = (command) =>
    scriptedModem({ 'AT+CLVL=?': '+CLVL: (0-5)\nOK' }).session((phone) => phone.send(command));
  await expect(send('AT+CLVL=9')).rejects.toMatchObject({ code: 'refused', exit: 1 });
  await expect(send('AT+CMUT=1')).rejects.toMatchObject({ code: 'unsupported', exit: 6 });
});

test('a busy SIM is waited for, but a body is never sent twice', async () => {
  const modem = scriptedModem({ 'AT+CMGS=2': ['+CMS ERROR: 314', '> '], '00AA': '+CMS ERROR: 314' });
  const sending = modem.session((phone) => phone.send('AT+CMGS=2', { body: '00AA' }));
  await expect(sending).rejects.toMatchObject({ code: 'sim-busy' });
  expect(modem.commands).toEqual(['AT+CMGS=2', 'AT+CMGS=2', '00AA']);
});

describe('character sets', () => {
  test.each([
    ['no-echo', 'UCS2', 'IRA'],
    ['ucs2-arguments', 'UCS2', 'IRA'],
    ['cscs-unquoted', 'UCS2', 'IRA'],
    ['charsets=GSM/UTF8,cscs-bare-list', 'UTF-8', 'GSM'],
    ['charsets=IRA/GSM', 'GSM', 'IRA'],
    ['charsets=UCS2/GSM,ucs2-arguments', 'UCS2', 'UCS2'],
    ['refuse=CSCS', 'IRA', 'IRA'],
  ])('under %s the session uses %s, and leaves %s', async (quirk, used, left) => {
    const { session } = await memoryPhone({ quirks: [quirk] });
    expect((await session((phone) => useCharset(phone))).name).toBe(used);
    expect((await session(currentCharset)).name).toBe(left);
  });

  test('an override is used even where the phone does not list it', async () => {
    const { session } = await memoryPhone({ quirks: ['charsets=GSM'] });
    expect((await session((phone) => useCharset(phone), { charset: 'UTF-8' })).name).toBe('UTF-8');
  });

  test('under UCS2 a keyword is tried in hex too', async () => {
    const modem = scriptedModem({ 'AT+CSCS?': '+CSCS: "0055004300530032"\nOK', 'AT+CPBS="0053004D"': 'OK' });
    expect((await modem.session((phone) => sendWithWords(phone, (word) => `AT+CPBS=${word('SM')}`))).ok).toBe(
      true,
    );
  });

  test.each([
    ['GSM', '\0{\x11', '@ä_'],
    ['GSM', 'J\xc3\xbcrgen', 'Jürgen'],
    ['UCS2', '0416D83DDE00FFFF', 'Ж😀'],
    ['UCS2', 'Test Net', 'Test Net'],
    ['8859-1', 'Ren\xe9e', 'Renée'],
  ])('%s reads %j as %s', (name, field, text) => expect(CHARSETS[name].decode(field)).toBe(text));
});
