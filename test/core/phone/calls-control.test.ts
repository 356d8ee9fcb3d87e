import { describe, expect, it } from 'vitest';
import {
  answer,
  conference,
  findRinging,
  hold,
  resume,
  swap,
  talkPrivately,
} from '../../../src/core/phone/calls/control.ts';
import { dial } from '../../../src/core/phone/calls/dial.ts';
import { readEmergencyNumbers } from '../../../src/core/phone/calls/emergency.ts';
import { parseTones, sendTones } from '../../../src/core/phone/calls/tones.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const [ACTIVE, HELD, ALERTING, WAITING] = [0, 1, 3, 5];
const listing = (...states) =>
  [
    ...states.map((state, at) => `+CLCC: ${at + 1},${Number(state > 3)},${state},0,0,"555010${at}",129`),
    'OK',
  ].join('\n');
const actions = ({ commands }) =>
  commands.filter((each) => /^AT(D|A|H|\+CHUP|(\+CHLD|\+VTS|\^DTMF|\+CPIN)=[^?])/.test(each));

describe('+CHLD=2, which means several things, is not sent', () => {
  it.each([
    ['to hold while a call waits', hold, [ACTIVE, WAITING]],
    ['to hold while another is held', hold, [ACTIVE, HELD]],
    ['to resume while another is active', resume, [ACTIVE, HELD]],
    ['to swap a single call', swap, [ACTIVE]],
    ['nor +CHLD=3 to join one', conference, [ACTIVE]],
    ['to split what is no conference', (phone) => talkPrivately(phone, 1), [ACTIVE]],
  ])('%s', async (_, work, states) => {
    const modem = scriptedModem({ 'AT+CLCC': listing(...states) });
    await expect(modem.session(work)).rejects.toMatchObject({
      code: expect.stringMatching(/^not-(allowed|found)$/),
    });
    expect(actions(modem)).toEqual([]);
  });

  it('to hold a call that is held', async () => {
    const modem = scriptedModem({ 'AT+CLCC': listing(HELD) });
    expect([await modem.session(hold), actions(modem)]).toMatchObject([[{ state: 'held' }], []]);
  });
});

describe('answering', () => {
  const answerRinging = async (phone) => answer(phone, await findRinging(phone));

  it('takes a waiting call with +CHLD=2, and waits for the list to show it', async () => {
    const before = listing(ACTIVE, WAITING);
    const modem = scriptedModem({
      'AT+CLCC': [before, before, before, listing(HELD, ACTIVE)],
      'AT+CHLD=2': 'OK',
    });
    expect(await modem.session(answerRinging)).toMatchObject({ id: 2, state: 'active' });
    expect(actions(modem)).toEqual(['AT+CHLD=2']);
  });

  it('goes by RING and +CLIP on a phone that cannot list', async () => {
    const ring = (modem) => (setTimeout(() => modem.say('RING\n+CLIP: "5550100",129'), 100), 'OK');
    const modem = scriptedModem({ 'AT+CCWA=1': ring, ATA: 'OK' });
    expect(await modem.session(answerRinging)).toMatchObject({
      id: null,
      number: '5550100',
      state: 'active',
    });
  });

  it('does not listen on a locked SIM, where no call can come', async () => {
    const modem = scriptedModem({ 'AT+CPIN?': '+CPIN: SIM PIN\nOK', 'AT+CLCC': 'OK' });
    await expect(modem.session((phone) => findRinging(phone, 3_600_000))).rejects.toMatchObject({
      code: 'pin-required',
    });
  });
});

describe('tones', () => {
  it.each([
    [{ 'AT+VTS=?': 'OK', 'AT+VTS="1"': 'OK', 'AT+VTS="#"': 'OK' }, ['AT+VTS=1', 'AT+VTS="1"', 'AT+VTS="#"']],
    [{ 'AT^DTMF=1,1': 'OK', 'AT^DTMF=1,#': 'OK' }, ['AT^DTMF=1,1', 'AT^DTMF=1,#']],
  ])('keep to the form that the modem takes: %j', async (script, sent) => {
    const modem = scriptedModem({ 'AT+CLCC': listing(ACTIVE), ...script });
    expect([await modem.session((phone) => sendTones(phone, '1#')), actions(modem)]).toEqual([2, sent]);
  });

  it('say how many went, and not which', async () => {
    const modem = scriptedModem({ 'AT+CLCC': listing(ACTIVE), 'AT+VTS=?': 'OK', 'AT+VTS=7': 'OK' });
    await expect(modem.session((phone) => sendTones(phone, '789'))).rejects.toMatchObject({
      code: 'partial',
      message: expect.stringMatching(/^only 1 of 3 tones[^789]*$/),
    });
  });

  it.each(['1;D112', '', '1'.repeat(257)])('refuse %j', (keys) =>
    expect(() => parseTones(keys)).toThrow(/tones/),
  );
});

describe('an emergency call', () => {
  const secrets = { stored: () => '1234', ask: null };

  it.each(['+CME ERROR: 11', '+CME ERROR: 14', '+CME ERROR: 10'])(
    'is dialled at once when +CLCC gives %s',
    async (reply) => {
      const modem = scriptedModem({ 'AT+CPIN?': '+CPIN: SIM PIN\nOK', 'AT+CLCC': reply, 'ATD112;': 'OK' });
      await modem.session((phone) => dial(phone, '112', { emergency: true }), { secrets });
      expect(modem.commands).toEqual(['AT+CFUN?', 'AT+CLCC', 'ATD112;']);
    },
  );

  it('gets the PIN when the phone will not dial without it', async () => {
    const modem = scriptedModem({
      'AT+CPIN?': ['+CPIN: SIM PIN\nOK', '+CPIN: READY\nOK'],
      'AT+CPIN="1234"': 'OK',
      'ATD999;': ['+CME ERROR: 11', 'OK'],
    });
    await modem.session((phone) => dial(phone, '999', { emergency: true }), { secrets });
    expect(actions(modem)).toEqual(['ATD999;', 'AT+CPIN="1234"', 'ATD999;']);
  });

  it('is not hung up when the wait for the answer ends', async () => {
    const modem = scriptedModem({ 'AT+CLCC': ['OK', listing(ALERTING)], 'ATD112;': 'OK' });
    const work = (phone) => {
      Object.assign(phone.options, { timeout: 100 });
      return dial(phone, '112', { emergency: true, untilAnswered: true });
    };
    await expect(modem.session(work)).rejects.toMatchObject({ code: 'no-answer' });
    expect(actions(modem)).toEqual(['ATD112;']);
  });

  it("has the network's numbers, quoted or not", async () => {
    const modem = scriptedModem({
      'AT+CPIN?': '+CME ERROR: 10',
      'AT+CEN?': '+CEN1: 0,262,01\n+CEN2: 6,"118"\n+CEN2:1,110\n+CEN2: 4,"112"\nOK',
    });
    expect((await modem.session(readEmergencyNumbers)).map(({ number, name }) => [number, name])).toEqual([
      ['112', null],
      ['911', null],
      ['118', 'Ambulance, Fire brigade'],
      ['110', 'Police'],
    ]);
  });
});
