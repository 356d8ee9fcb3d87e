import { describe, expect, it } from 'vitest';
import { readSecurityStatus, unblock, unlock } from '../../../src/core/phone/security/authentication.ts';
import { parseFacility } from '../../../src/core/phone/security/facilities.ts';
import { changeLock, changePassword, listLocks, readLocks } from '../../../src/core/phone/security/locks.ts';
import { PHONE_LOCK, SIM } from '../../../src/core/virtual/services/sim.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const codes = (code, fresh = '2468') => ({ current: () => ({ code, ask: null }), fresh: async () => fresh });
const LOCKED = { 'AT+CPIN?': '+CPIN: SIM PIN\nOK' };
const entries = (commands) =>
  commands.filter((command) => /^AT\+(CPIN="|CPWD="|CLCK=".*")/.test(command) && !command.endsWith(',2'));
const outcome = (work) =>
  work.then(
    () => 'ok',
    ({ code }) => code,
  );
const tryPin = (modem, pin) => outcome(modem.session((phone) => unlock(phone, codes(pin))));

/** Each run gets a port of its own, to a modem that answers alike. */
function runsOn(script) {
  const commands = [];
  const session = (work) => {
    const modem = scriptedModem(script);
    return modem.session(work).finally(() => commands.push(...modem.commands));
  };
  return { session, commands };
}

describe('attempts left', () => {
  it.each([
    ['AT+CPINR', '+CPINR: SIM PIN,2,3\n+CPINR: SIM PUK,9,10\n+CPINR: SIM PIN2,1,3\n+CPINR: SIM PUK2,8,10'],
    [
      'AT+CPINR="SIM*"',
      '+CPINR: "SIM PIN2",1,3\n+CPINR: "SIM PUK2",8\n+CPINR: "SIM PIN",2,3\n+CPINR: "SIM PUK",9',
    ],
    ['AT^CPIN?', '^CPIN: SIM PIN,2,9,2,8,1'],
    ['AT+QPINC?', '+QPINC: "SC",2,9\n+QPINC: "P2",1,8'],
    ['AT+UPINCNT', '+UPINCNT: 2,1,9,8'],
    ['AT+CPINC?', '+CPINC: 2,1,9,8'],
    ['AT*EPIN?', '*EPIN: 2,9,1,8'],
  ])('are read from %s', async (command, reply) => {
    const status = await scriptedModem({ ...LOCKED, [command]: `${reply}\nOK` }).session(readSecurityStatus);
    expect(status.attempts).toEqual({ pin: 2, puk: 9, pin2: 1, puk2: 8 });
  });

  it('come from the card where the modem has no counter, and are otherwise null', async () => {
    const modem = scriptedModem({ ...LOCKED, 'AT+CSIM=10,"0020000100"': '+CSIM: 4,"63C2"\nOK' });
    expect((await modem.session(readSecurityStatus)).attempts).toEqual({
      pin: 2,
      puk: null,
      pin2: null,
      puk2: null,
    });
  });
});

describe('a wrong PIN', () => {
  it.each([
    '+CME ERROR: 16',
    '+CME ERROR: incorrect password',
    '+CME ERROR: 3',
    '+CME ERROR: 4',
    '+CME ERROR: 100',
    'ERROR',
  ])('answered with %s, by a modem that does not count, is sent once', async (reply) => {
    const modem = runsOn({ ...LOCKED, 'AT+CPIN="4711"': reply });
    expect(await tryPin(modem, '4711')).not.toBe('ok');
    expect(await tryPin(modem, '4711')).toBe('pin-withheld');
    expect(entries(modem.commands)).toEqual(['AT+CPIN="4711"']);
  });

  it('is told from "not allowed" by the counter', async () => {
    const counts = (...left) => left.map((each) => `+CPINR: SIM PIN,${each},3\nOK`);
    const script = { ...LOCKED, 'AT+CPIN="4711"': '+CME ERROR: 3', 'AT+CPINR': counts(2, 2, 2, 2, 3, 2) };
    const modem = runsOn(script);
    const outcomes = [];
    for (let run = 0; run < 4; run++) outcomes.push(await tryPin(modem, '4711'));
    expect(outcomes).toEqual(['not-allowed', 'not-allowed', 'pin-wrong', 'pin-withheld']);
  });

  it('leaves the last attempt on a modem that does not count, until a right one restores them', async () => {
    const virtual = await memoryPhone({ quirks: ['pin-counter=none', 'refuse=CSIM'] });
    const relock = () =>
      virtual.edit(SIM, (sim) => void Object.assign(sim, { pinEnabled: true, pinEntered: false }));
    await relock();
    expect([await tryPin(virtual, '1111'), await tryPin(virtual, '1234')]).toEqual(['pin-wrong', 'ok']);
    await relock();
    const outcomes = [];
    for (const pin of ['1111', '2222', '3333', '4444']) outcomes.push(await tryPin(virtual, pin));
    expect(outcomes).toEqual(['pin-withheld', 'pin-wrong', 'pin-wrong', 'pin-withheld']);
    expect((await virtual.edit(SIM)).attempts.pin).toBe(1);
  });
});

describe('the other commands that carry a code', () => {
  const [PIN, FIXED] = ['SC', 'FD'].map(parseFacility);
  it.each([
    ['pin', { pinEnabled: false }, (phone) => changeLock(phone, PIN, { locked: true }, codes('1234'))],
    ['pin', { pinEnabled: true, pinEntered: true }, (phone) => changePassword(phone, PIN, codes('1234'))],
    ['pin2', {}, (phone) => changeLock(phone, FIXED, { locked: true }, codes('5678'))],
    ['puk', { attempts: { pin: 0, pin2: 3, puk2: 10 } }, (phone) => unblock(phone, codes('12345678'))],
  ])('keep the last %s attempt (%j)', async (code, state, work) => {
    const virtual = await memoryPhone();
    await virtual.edit(SIM, (sim) => void (Object.assign(sim, state).attempts[code] = 1));
    expect(await outcome(virtual.session(work))).toBe('pin-withheld');
    expect(entries(virtual.commands())).toEqual([]);
  });

  it('send no PUK to a SIM that wants its PIN', async () => {
    const modem = scriptedModem(LOCKED);
    expect(await outcome(modem.session((phone) => unblock(phone, codes('12345678'))))).toBe('not-allowed');
    expect(entries(modem.commands)).toEqual([]);
  });

  it('unblock PIN2', async () => {
    const virtual = await memoryPhone();
    await virtual.edit(SIM, (sim) => void (sim.attempts.pin2 = 0));
    expect(await virtual.session((phone) => unblock(phone, codes('87654321')))).toEqual({
      entered: 'PUK2',
      state: 'ready',
    });
    expect((await virtual.edit(SIM)).codes).toMatchObject({ pin: '1234', pin2: '2468' });
  });

  it("enter the phone's own password", async () => {
    const virtual = await memoryPhone();
    await virtual.edit(PHONE_LOCK, (lock) => void (lock.enabled = true));
    expect(await virtual.session(readSecurityStatus)).toMatchObject({
      state: 'phone-locked',
      waitingFor: 'PH-SIM PIN',
    });
    expect(await virtual.session((phone) => unlock(phone, codes('0000')))).toEqual({
      entered: 'phone-to-sim password',
      state: 'ready',
    });
  });

  it('send no new PIN that is malformed, and say when the change is in doubt', async () => {
    const script = {
      'AT+CLCK="SC",2': '+CLCK: 1\nOK',
      'AT+CPWD="SC","1234","2468"': (modem) => void modem.unplug(),
    };
    const modem = runsOn(script);
    const change = (fresh) =>
      outcome(modem.session((phone) => changePassword(phone, PIN, codes('1234', fresh))));
    expect([await change('24";D1'), await change('2468')]).toEqual(['bad-input', 'outcome-unknown']);
    expect(entries(modem.commands)).toEqual(['AT+CPWD="SC","1234","2468"']);
  });

  it('leave UCS2 first, where digits could be read as hex', async () => {
    const virtual = await memoryPhone({ quirks: ['charsets=UCS2/IRA', 'ucs2-arguments'] });
    await virtual.session((phone) => changeLock(phone, PIN, { locked: true }, codes('1234')));
    expect(await virtual.edit(SIM)).toMatchObject({ pinEnabled: true, attempts: { pin: 3 } });
  });

  it('fail when the phone says OK and changes nothing', async () => {
    const modem = scriptedModem({ 'AT+CLCK="SC",2': '+CLCK: 0\nOK', 'AT+CLCK="SC",1,"1234"': 'OK' });
    expect(
      await outcome(modem.session((phone) => changeLock(phone, PIN, { locked: true }, codes('1234')))),
    ).toBe('verify-failed');
  });
});

describe('reading locks', () => {
  it('lists those of the vendor too, with null for a state that is refused', async () => {
    const modem = scriptedModem({
      'AT+CLCK=?': '+CLCK: ("SC", "PN","AO","ZZ")\nOK',
      'AT+CLCK="SC",2': '+CLCK: 1\nOK',
    });
    expect((await modem.session(listLocks)).map(({ facility, locked }) => [facility, locked])).toEqual([
      ['pin-request', true],
      ['network-lock', null],
      ['outgoing', null],
      ['ZZ', null],
    ]);
  });

  it.each([
    ['+CLCK: 0,255', false, []],
    ['+CLCK: 1', true, ['voice', 'data', 'fax']],
    ['+CLCK: 1,1\n+CLCK: 0,4\n+CLCK: 1,8', true, ['voice', 'sms']],
  ])('reads the barring %j', async (reply, locked, classes) => {
    const modem = scriptedModem({ 'AT+CLCK="AO",2': `${reply}\nOK` });
    expect(await modem.session((phone) => readLocks(phone, parseFacility('outgoing')))).toMatchObject([
      { locked, classes },
    ]);
  });
});

it('takes a plain ERROR for a wrong PIN where there is neither a counter nor a test form', async () => {
  const modem = runsOn(LOCKED);
  expect([await tryPin(modem, '7391'), await tryPin(modem, '7391')]).toEqual(['pin-wrong', 'pin-withheld']);
  expect(entries(modem.commands)).toEqual(['AT+CPIN="7391"']);
});

it.each(['sim', 'PIN'])('takes %s for the PIN request', (word) => {
  expect(parseFacility(word).code).toBe('SC');
});
