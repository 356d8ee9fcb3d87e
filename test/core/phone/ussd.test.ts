import { expect, test } from 'vitest';
import { CHARSETS } from '../../../src/core/phone/charset.ts';
import { parseUssdCode, parseUssdReply } from '../../../src/core/phone/network/ussd-code.ts';
import { packUssd, parseUssd } from '../../../src/core/phone/network/ussd-text.ts';
import { UssdDialogue } from '../../../src/core/phone/network/ussd.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const REQUEST = 'AT+CUSD=1,"*100#",15';
const PACKED_REQUEST = 'AT+CUSD=1,"AA180C3602",15';
const balance = async (phone) => (await UssdDialogue.open(phone)).send('*100#');
const modemWith = (script) =>
  scriptedModem({ 'AT+CUSD=?': '+CUSD: (0-2)\nOK', 'AT+CUSD=2': 'OK', ...script });
const requests = (modem) => modem.commands.filter((command) => command.startsWith('AT+CUSD=1'));

test.each([
  ['+CUSD: 0,"Balance: 5, "net"",15', 'IRA', 'Balance: 5, "net"'],
  ['+CUSD: 2,"Goodbye"', 'IRA', 'Goodbye'],
  ['+CUSD: 1,"1 Day\r\n2 Month\r",15', 'IRA', '1 Day\n2 Month'],
  ['+CUSD: 0,"\x015 \x00 K|ln",15', 'GSM', '£5 @ Köln'],
  ['+CUSD: 0,"04220435044104420020003120AC",72', 'IRA', 'Тест 1€'],
  ['+CUSD: 0,"004F004B",15', 'UCS2', 'OK'],
  ['+CUSD: 0,"F23A0422043504410442",17', 'IRA', 'Тест'],
  ['+CUSD: 0,"0422043504410442",17', 'IRA', 'Тест'],
  ['+CUSD: 0,"en\rHello",16', 'IRA', 'Hello'],
  ['+CUSD: 0,"48656C6C6F",68', 'IRA', 'Hello'],
  ['+CUSD: 0,"C8329BFD065DDF72363904",15', 'IRA', 'Hello World!'],
  ['+CUSD: 0,"447700900123",15', 'IRA', '447700900123'],
  ['+CUSD: 0,"A1B2C3D4E5F6A7B8",15', 'IRA', 'A1B2C3D4E5F6A7B8'],
  ['+CUSD: 4', 'IRA', null],
])('%j under %s reads %j', (line, charset, text) => {
  expect(parseUssd(line, CHARSETS[charset]).text).toBe(text);
});

test('seven spare bits hold a carriage return, which is not text', () => {
  const packed = packUssd([...Buffer.from('1234567')]);
  expect(packed).toBe('31D98C56B3DD1A');
  expect(parseUssd(`+CUSD: 0,"${packed}",15`, CHARSETS.IRA, true).text).toBe('1234567');
});

test.each(['*100#', '#123#', '**21*+447700900123#', '*#100#', '12'])('%s is a code', (code) => {
  expect(parseUssdCode(` ${code} `)).toBe(code);
});

test.each(['', '100', '*100', '*#06#', '**04*1234*1*1#', '**05*1*2*2#', '*1\r#', `*${'1'.repeat(181)}#`])(
  '%j is not a code',
  (code) => {
    expect(() => parseUssdCode(code)).toThrow(expect.objectContaining({ exit: 2 }));
  },
);

test('a reply outside the GSM alphabet has 80 characters, and goes as UCS2', async () => {
  expect(() => parseUssdReply('я'.repeat(81))).toThrow(/80 characters/);
  const modem = modemWith({ 'AT+CUSD=1,"04340430",72': 'OK\n+CUSD: 2' });
  const reply = async (phone) => (await UssdDialogue.open(phone, { resume: true })).send('да');
  expect(await modem.session(reply, { timeout: 700 })).toMatchObject({ status: 'ended', text: null });
  expect(modem.commands).not.toContain('AT+CUSD=2');
});

test.each([
  ['after the OK', 'OK\n+CUSD: 0,"5 EUR",15', '5 EUR'],
  ['before the OK', '+CUSD: 0,"5 EUR",15\nOK', '5 EUR'],
  ['beside an error', '+CUSD: 0,"5 EUR",15\nERROR', '5 EUR'],
  ['after the echo of a cancel', '+CUSD: 2\nOK\n+CUSD: 2,"5 EUR",15', '5 EUR'],
  ['with a line that reads OK', 'OK\n+CUSD: 0,"Top-up\nOK\n5 EUR",15', 'Top-up\nOK\n5 EUR'],
])('an answer %s', async (_, reply, text) => {
  const modem = modemWith({ [REQUEST]: reply });
  expect((await modem.session(balance)).text).toBe(text);
  expect(requests(modem)).toEqual([REQUEST]);
});

test.each([
  ['OK\n+CUSD: 4', 'network-refused'],
  ['OK\n+CUSD: 5', 'network-timeout'],
  ['OK\n+CUSD: 2', 'network-refused'],
  ['+CME ERROR: 30', 'no-network'],
  ['+CME ERROR: 100', 'refused'],
  ['OK', 'outcome-unknown'],
  [null, 'outcome-unknown'],
  [(modem) => modem.unplug(), 'outcome-unknown'],
])('after %j the code is not sent again, and the error is %s', async (reply, code) => {
  const modem = modemWith({ [REQUEST]: reply });
  await expect(modem.session(balance, { timeout: 700 })).rejects.toMatchObject({ code });
  expect(requests(modem)).toEqual([REQUEST]);
});

test.each([
  ['refuses plain text', { [REQUEST]: '+CUSD: 2\nERROR' }, [REQUEST, PACKED_REQUEST]],
  ['says so', { 'AT^USSDMODE?': '^USSDMODE: 1\nOK' }, [PACKED_REQUEST]],
])('a modem that %s gets the code packed', async (_, script, sent) => {
  const modem = modemWith({ ...script, [PACKED_REQUEST]: 'OK\n+CUSD: 0,"C8329BFD06",15' });
  expect((await modem.session(balance)).text).toBe('Hello');
  expect(requests(modem)).toEqual(sent);
});

test('a phone without USSD is unsupported', async () => {
  await expect(scriptedModem().session(balance)).rejects.toMatchObject({ exit: 6 });
});

test.each([
  'ussd-packed',
  'ussd-before-ok',
  'ussd-no-dcs',
  'ussd-cancel-error',
  'radio-off',
  'chatter',
  'cr-cr-lf',
])('menus and accents survive the quirk %s', async (quirk) => {
  const texts = await (
    await memoryPhone({ quirks: [quirk] })
  ).session(async (phone) => {
    const dialogue = await UssdDialogue.open(phone);
    const answers = [];
    for (const sent of ['*101#', '1', '*102#', '*105#']) answers.push((await dialogue.send(sent)).text);
    return answers;
  });
  expect(texts).toEqual([
    'Menu\n1 Balance\n2 Bundles',
    'Your balance is 12.50 EUR.',
    'Баланс: 12,50 €',
    'Café £5 @ 50% "off"',
  ]);
});
