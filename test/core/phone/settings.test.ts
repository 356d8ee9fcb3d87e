import { describe, expect, it } from 'vitest';
import { changeForwarding, readForwarding } from '../../../src/core/phone/settings/forwarding.ts';
import {
  exchangeCentre,
  exchangeVoicemail,
  readOwnNumbers,
} from '../../../src/core/phone/settings/numbers.ts';
import { exchangeCallerId, exchangeLevel } from '../../../src/core/phone/settings/preferences.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const NUMBER = '+447700900101';
const TO_NUMBER = `+CCFC: 1,1,"${NUMBER}",145`;
const forward = (reason, to) => (phone) => changeForwarding(phone, { reason, to, classes: ['voice'] });

describe('forwarding', () => {
  it.each([
    [`${TO_NUMBER},,,20`, [{ active: true, classes: ['voice'], number: NUMBER, seconds: 20 }]],
    [`${TO_NUMBER},25`, [{ number: NUMBER, seconds: 25 }]],
    [`${TO_NUMBER},"",128`, [{ number: NUMBER, seconds: null }]],
    ['+CCFC: 0,7', [{ active: false, classes: ['voice', 'data', 'fax'], number: null }]],
    ['+CCFC: 0,0,"",129,,,', [{ active: false, number: null, seconds: null }]],
    [
      '+CCFC: 1,2,447700900101,145\n+CCFC: 1,1,07700900102,129',
      [
        { classes: ['data'], number: NUMBER },
        { classes: ['voice'], number: '07700900102' },
      ],
    ],
  ])('reads %j', async (reply, rules) => {
    const modem = scriptedModem({ 'AT+CCFC=2,2': `${reply}\nOK` });
    expect(await modem.session((phone) => readForwarding(phone, 'no-answer'))).toMatchObject(rules);
  });

  it("gives the time in Cinterion's form when the standard's is refused, and warns of another time", async () => {
    const modem = scriptedModem({
      [`AT+CCFC=2,3,"${NUMBER}",145,1,10`]: 'OK',
      'AT+CCFC=2,2': `${TO_NUMBER},20\nOK`,
    });
    const warnings = [];
    await modem.session(forward('no-answer', { number: NUMBER, seconds: 10 }), {
      warn: (text) => warnings.push(text),
    });
    expect(warnings).toEqual(['the network forwards after 20s, not 10s']);
  });

  it.each([
    ['always', 'erase', 'AT+CCFC=0,4,,,1', /still forwards "always"/],
    ['always', { number: '5550100' }, 'AT+CCFC=0,3,"5550100",129,1', /does not forward "always"/],
    ['conditional', { number: NUMBER }, `AT+CCFC=5,3,"${NUMBER}",145,1`, /does not forward "unreachable"/],
  ])('fails when the network did not take %s %j', async (reason, to, command, message) => {
    const on = Object.fromEntries([0, 1, 2].map((each) => [`AT+CCFC=${each},2`, `${TO_NUMBER}\nOK`]));
    const modem = scriptedModem({ ...on, 'AT+CCFC=3,2': '+CCFC: 0,7\nOK', [command]: 'OK' });
    await expect(modem.session(forward(reason, to))).rejects.toThrow(message);
  });

  it('keeps the number while off, on a phone that wants it in hex', async () => {
    const virtual = await memoryPhone({ quirks: ['charsets=UCS2/IRA', 'ucs2-arguments'] });
    await virtual.session(forward('busy', { number: NUMBER }));
    expect(await virtual.session(forward('busy', 'off'))).toMatchObject([{ active: false, number: NUMBER }]);
    expect(await virtual.session(forward('busy', 'on'))).toMatchObject([{ active: true, number: NUMBER }]);
    expect(await virtual.session(forward('busy', 'erase'))).toMatchObject([{ active: false, number: null }]);
  });
});

describe('numbers', () => {
  it('reads own numbers with and without a name, a type and a service', async () => {
    const modem = scriptedModem({
      'AT+CNUM': '+CNUM: ,"5550100"\n+CNUM: "Fax","447700900101",145,,5\n+CNUM: "","",129\nOK',
    });
    expect(await modem.session(readOwnNumbers)).toEqual([
      { number: '5550100', name: null, service: null },
      { number: NUMBER, name: 'Fax', service: 'fax' },
    ]);
  });

  it.each([
    ['+CSCA: "",129', null],
    ['+CSCA: "002B003400340037003700300030003900300030003100300031",145', NUMBER],
  ])('reads %s', async (reply, number) => {
    const modem = scriptedModem({ 'AT+CSCA?': `${reply}\nOK` });
    expect(await modem.session((phone) => exchangeCentre(phone))).toEqual({ number, replaced: null });
  });

  it.each([
    [{ 'AT+CSCA="5550100",129': 'OK', 'AT+CSCA?': '+CSCA: "",129\nOK' }, exchangeCentre],
    [{ 'AT+CSVM=1,"5550100",129': 'OK', 'AT+CSVM?': '+CSVM: 0,"",129\nOK' }, exchangeVoicemail],
  ])('fails when the phone does not keep %j', async (script, exchange) => {
    await expect(scriptedModem(script).session((phone) => exchange(phone, '5550100'))).rejects.toMatchObject({
      code: 'verify-failed',
    });
  });
});

describe('levels and caller id', () => {
  it.each([
    ['+VTD: (1-255),(0-255)', '+VTD: 3,0', { level: 3, min: 1, max: 255 }],
    ['+VTD: (0-255)', '1', { level: 1, min: 0, max: 255 }],
    ['+VTD: (0-255 x 100 ms)', '+VTD: 5', { level: 5, min: null, max: null }],
  ])('reads %s and %s', async (range, value, level) => {
    const modem = scriptedModem({ 'AT+VTD=?': `${range}\nOK`, 'AT+VTD?': `${value}\nOK` });
    expect(await modem.session((phone) => exchangeLevel(phone, '+VTD'))).toEqual(level);
  });

  it.each([
    ['0,4', true],
    ['0,3', false],
    ['0,2', null],
    ['2,1', false],
    ['1,4', false],
  ])('knows from +CLIR: %s whether the number is shown', async (reply, shown) => {
    const modem = scriptedModem({ 'AT+CLIR?': `+CLIR: ${reply}\nOK` });
    expect(await modem.session((phone) => exchangeCallerId(phone))).toMatchObject({ shown });
  });

  it('fails to hide a number that the subscription always shows', async () => {
    const modem = scriptedModem({ 'AT+CLIR=1': 'OK', 'AT+CLIR?': '+CLIR: 1,0\nOK' });
    await expect(modem.session((phone) => exchangeCallerId(phone, 'hide'))).rejects.toMatchObject({
      code: 'network-refused',
    });
  });
});
