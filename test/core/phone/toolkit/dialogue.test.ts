import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findFamily } from '../../../../src/core/phone/toolkit/open.ts';
import { writeProfile } from '../../../../src/core/phone/toolkit/profile.ts';
import { DEFAULT_LINE } from '../../../../src/core/serial/port.ts';
import { TraceRecorder } from '../../../../src/core/serial/trace/recorder.ts';
import { tempFile } from '../../../support/files.ts';
import { scriptedModem } from '../../../support/scripted-modem.ts';
import {
  ascii,
  CALL,
  chooseFirst,
  END,
  issue,
  MENU,
  proactive,
  response,
  SELECT_ONE,
  standardModem,
  tlv,
} from './support.ts';

const SUBMIT = '01000B915155550501F0000002C834';
const SMS = proactive('130083', tlv('8B', SUBMIT));
const SENDS = { 'AT+CMGF?': '+CMGF: 0\nOK', 'AT+CMGS=15': '> ', [`00${SUBMIT}`]: '+CMGS: 7\nOK' };
const ACTS = /ATD|\+CMGS|\+CUSD=1|\+VTS|\+CGACT|\+CPWD/;
const times = (modem, command) => modem.commands.filter((each) => each === command).length;

describe('consent', () => {
  it.each([
    ['setup-call', '100083', tlv('86', '915155551010F0'), '22'],
    ['send-sms', '130083', tlv('8B', SUBMIT), '2000'],
    ['send-ussd', '120083', tlv('8A', '0FAA180C3602'), '2000'],
  ])('refuses %s without it', async (command, head, rest, result) => {
    const modem = standardModem({
      [SELECT_ONE]: issue(proactive(head, rest)),
      [response(head, result)]: END,
    });
    const { steps, asked } = await chooseFirst(modem);
    expect(steps).toMatchObject([{ command }]);
    expect(asked).toHaveLength(1);
    expect(modem.wire).not.toMatch(ACTS);
  });

  it.each([
    ['launch-browser', '150082', tlv('B1', ascii('http://example.org'))],
    ['run-at-command', '340082', tlv('A8', ascii('AT+CPWD="SC","1","2"'))],
    ['open-channel', '400182', tlv('B5', '03')],
    ['send-ss', '110083', tlv('89', '81BA12FB')],
    ['send-dtmf', '140083', tlv('AC', '21')],
  ])('answers %s with "beyond capabilities" even with it, and fails', async (command, head, rest) => {
    const modem = standardModem({ [SELECT_ONE]: issue(proactive(head, rest)), [response(head, '30')]: END });
    const { steps, failure } = await chooseFirst(modem, { consent: true });
    expect(steps).toMatchObject([{ command, response: 'beyond-capabilities' }]);
    expect(failure.exit).toBe(6);
    expect(modem.wire).not.toMatch(ACTS);
  });

  it('does not cover what the SIM wanted before the choice', async () => {
    const offer = proactive('218002', tlv('8D', `04${ascii('Subscribe?')}`));
    const modem = standardModem({
      'AT+CUSATA=1': issue(CALL),
      [response('1000', '22')]: issue(offer),
      [response('2180', '10')]: issue(MENU),
      [SELECT_ONE]: END,
    });
    const { asked, steps } = await chooseFirst(modem, { consent: true });
    expect(asked).toEqual([]);
    expect(steps.map((step) => step.response)).toEqual(['declined', 'terminated']);
    expect(modem.wire).not.toMatch(ACTS);
  });

  it('is asked before an item that is marked as sending, since the modem may send by itself', async () => {
    const menu = proactive('250082', tlv('85', '4D') + tlv('8F', '0141') + tlv('18', '13'));
    const modem = standardModem({ 'AT+CUSATA=1': issue(menu) });
    expect((await chooseFirst(modem)).asked).toEqual([expect.stringContaining('send a message')]);
    expect(modem.wire).not.toContain('+CUSATE');
  });

  it('sends once a message that the modem announces twice', async () => {
    const modem = standardModem({
      ...SENDS,
      [SELECT_ONE]: `${issue(SMS)}\n+CUSATP: "${SMS}"`,
      [response('1300', '00')]: END,
    });
    expect((await chooseFirst(modem, { consent: true })).failure).toBeNull();
    expect(times(modem, `00${SUBMIT}`)).toBe(1);
  });

  it('does not send again when the outcome is unknown and the SIM retries', async () => {
    const modem = standardModem({
      ...SENDS,
      [`00${SUBMIT}`]: '+CMS ERROR: 332',
      [SELECT_ONE]: issue(SMS),
      [response('1300', '2000')]: [issue(SMS), END],
    });
    expect((await chooseFirst(modem, { consent: true })).failure.exit).toBe(8);
    expect(times(modem, `00${SUBMIT}`)).toBe(1);
  });

  it('stops a SIM that sends in a loop', async () => {
    const modem = standardModem({
      ...SENDS,
      [SELECT_ONE]: issue(SMS),
      [response('1300', '00')]: issue(SMS),
      [response('1300', '2000')]: END,
    });
    expect((await chooseFirst(modem, { consent: true })).failure.message).toMatch(/more than 10 times/);
    expect(times(modem, `00${SUBMIT}`)).toBe(10);
  });

  it('leaves a call that is under way alone', async () => {
    const modem = standardModem({
      'AT+CLCC': '+CLCC: 1,0,0,0,0,"5550199",129\nOK',
      [SELECT_ONE]: issue(CALL),
      [response('1000', '2002')]: END,
    });
    expect((await chooseFirst(modem, { consent: true })).failure.code).toBe('not-allowed');
    expect(modem.wire).not.toMatch(ACTS);
  });
});

describe('the standard commands', () => {
  it('sends an envelope again only while the SIM says that it is busy', async () => {
    const modem = standardModem({ [SELECT_ONE]: ['+CUSATE: "",1\n+CUSATE2: 147,0\nOK', END] });
    await chooseFirst(modem);
    expect(times(modem, SELECT_ONE)).toBe(2);
    const refusing = standardModem({ [SELECT_ONE]: '+CUSATE: "",0\n+CUSATE2: 111,0\nOK' });
    await expect(chooseFirst(refusing)).rejects.toThrow(/6F00/);
    expect(times(refusing, SELECT_ONE)).toBe(1);
  });

  it.each([
    ['the choice', { [SELECT_ONE]: 'OK' }],
    [
      'an input',
      { [SELECT_ONE]: issue(proactive('220082', '8D02043F')), [response('2200', '00', '8D020431')]: 'OK' },
    ],
  ])('does not take silence after %s for success', async (_, script) => {
    const options = { answers: [{ result: 'ok', input: '1' }], timeout: 400 };
    await expect(chooseFirst(standardModem(script), options)).rejects.toMatchObject({ exit: 8 });
  });

  const setProfile = (modem, profile) =>
    modem.session(async (phone) => writeProfile(phone, await findFamily(phone), profile));
  const writes = (modem) => modem.commands.filter((command) => /CUSAT[WD]/.test(command));
  const CONFLICT = '+CUSATW: 1,"000001"\n+CME ERROR: 3';
  const OWN = { 'AT+CUSATR=1': '+CUSATR: 1,"0100E1"\nOK', 'AT+CUSATD=1': 'OK', 'AT+CUSATW=1,"0100E0"': 'OK' };

  it("takes a facility over from the modem's profile, as 27.007, 12.3 does", async () => {
    const modem = standardModem({ ...OWN, 'AT+CUSATW=0,"000003"': [CONFLICT, 'OK'] });
    await setProfile(modem, '000003');
    expect(writes(modem).slice(1)).toEqual(['AT+CUSATW=1,"0100E0"', 'AT+CUSATW=0,"000003"', 'AT+CUSATD=1']);
  });

  it("puts the modem's profile back when the host's is still rejected", async () => {
    const modem = standardModem({ ...OWN, 'AT+CUSATW=0,"000003"': CONFLICT, 'AT+CUSATW=1,"0100E1"': 'OK' });
    await expect(setProfile(modem, '000003')).rejects.toThrow(/for itself: display-text/);
    expect(writes(modem).at(-1)).toBe('AT+CUSATW=1,"0100E1"');
  });

  it('does not take a conflict that ends in OK for success', async () => {
    const modem = standardModem({ 'AT+CUSATW=0,"01"': '+CUSATW: 5,"01"\nOK' });
    await expect(setProfile(modem, '01')).rejects.toThrow(/profile-download/);
  });
});

describe("the makers' commands", () => {
  const TEXT = proactive('218002', tlv('8D', '044869'));

  it.each([
    ['ericsson', '*STKC', 'AT*STKC=1,"0961073B6101001821"', '*STKI', '*STKR', '*STKE', '*STKEND'],
    ['infineon', '+XSATK', 'AT+XSATK=1,1', '+SATI', '+SATR', '+SATE', '+SATI: ""'],
    ['calypso', '%SATC', 'AT%SATC=1,"0961073B6101001821"', '%SATI', '%SATR', '%SATE', '%SATI: ""'],
  ])('%s carries the same bytes', async (family, probe, enable, request, reply, envelope, end) => {
    const modem = scriptedModem({
      [`AT${probe}=?`]: 'OK',
      [enable]: `OK\n${request}: "${MENU}"`,
      [`AT${reply}="810301250082028281830100"`]: `OK\n${end}`,
      [`AT${envelope}="D30782020181900101"`]: `OK\n${request}: "${TEXT}"`,
      [`AT${reply}="810301218082028281830100"`]: `OK\n${end}`,
    });
    expect(await chooseFirst(modem)).toMatchObject({ family, steps: [{ text: 'Hi', response: 'ok' }] });
  });

  it('sends no response to a command that the modem has carried out', async () => {
    const modem = scriptedModem({
      'AT+XSATK=?': 'OK',
      'AT+XSATK=1,1': `OK\n+SATN: "${MENU}"\n+SATI: ""`,
      'AT+SATE="D30782020181900101"': `OK\n+SATN: "${SMS}"\n+SATI: ""`,
    });
    expect((await chooseFirst(modem)).steps).toMatchObject([{ command: 'send-sms', response: null }]);
    expect(modem.wire).not.toMatch(/SATR|CMGS/);
  });

  const answers = () => [{ result: 'ok', input: '42' }];
  const ASKED = {
    command: 'get-input',
    text: 'N',
    input: { kind: 'digits', min: 1, max: 4 },
    response: 'ok',
  };
  const CINTERION = {
    'AT^SSTGI=?': '^SSTGI: (0-4),(1-255)\nOK',
    'AT^SSTGI=37': '^SSTGI: 37,0,1,"004D",0,0,0,0\n^SSTGI: 37,128,"0041",0,0\nOK',
    'AT^SSTR=37,0': 'OK',
  };

  it.each([
    [
      'cinterion',
      {
        ...CINTERION,
        'AT^SSTR=211,0,128': 'OK\n^SSTN: 35',
        'AT^SSTGI=35': '^SSTGI: 35,0,"004E",1,4,"",0,0\nOK',
        'AT^SSTR=35,0,,"00340032"': 'OK\n^SSTN: 254',
      },
    ],
    [
      'telit',
      {
        'AT#STGI=?': 'OK',
        'AT+CSCS?': '+CSCS: "IRA"\nOK',
        'AT#STGI=37': '#STGI: 37,0,1,"M"\n#STGI: 37,1,"A",0\nOK',
        'AT#STSR=37,0,1': 'OK\n#STN: 35',
        'AT#STGI=35': '#STGI: 35,0,"N",1,4\nOK',
        'AT#STSR=35,0,"42"': 'OK\n#STN: 37',
      },
    ],
    [
      'wavecom',
      {
        'AT+STSF=?': 'OK',
        'AT+STGI=0': '+STGI: "M"\n+STGI: 1,1,"A",0\nOK',
        'AT+STGR=0,1,1': 'OK\n+STIN: 3',
        'AT+STGI=3': '+STGI: 0,1,1,4,0,"N"\nOK',
        'AT+STGR=3,1': '> ',
        42: 'OK\n+STIN: 99',
      },
    ],
    [
      'simcom',
      {
        'AT+STGI=?': 'OK',
        'AT+STGI=25': '+STGI: 25,0,0,2,"004D",1\n+STGI: 25,1,2,"0041"\nOK',
        'AT+STGR=25,1': 'OK\n+STIN: 23',
        'AT+STGI=23': '+STGI: 23,2,4,1,0,1,2,"004E"\nOK',
        'AT+STGR=23,"42"': 'OK\n+STIN: 25',
      },
    ],
  ])('%s hands over fields', async (family, script) => {
    const modem = scriptedModem(script);
    const trace = tempFile('trace');
    modem.port = new TraceRecorder(trace, 'test', expect.unreachable).record(modem.port, DEFAULT_LINE);
    const result = await chooseFirst(modem, { answers: answers() });
    // These families do not mark which input is a secret.
    expect(readFileSync(trace, 'utf8')).toContain('<hidden>');
    expect(readFileSync(trace, 'utf8')).not.toMatch(/"42|00340032/);
    expect(result).toMatchObject({ family, menu: { text: 'M', items: [{ text: 'A' }] }, steps: [ASKED] });
  });

  const cinterionCall = (script) =>
    scriptedModem({
      ...CINTERION,
      'AT^SSTR=211,0,128': 'OK\n^SSTN: 16',
      'AT^SSTGI=16': '^SSTGI: 16,0,"","5550100","",0,0,0,0\nOK',
      ...script,
    });

  it('denies a call that the modem would place', async () => {
    const modem = cinterionCall({ 'AT^SSTR=16,34': 'OK\n^SSTN: 254' });
    expect((await chooseFirst(modem)).asked).toEqual(['call 5550100']);
    expect(modem.commands).not.toContain('AT^SSTR=16,0');
  });

  it('fails when the modem says that its call did', async () => {
    const modem = cinterionCall({ 'AT^SSTR=16,0': '^SSTR: 16,1,"004E006F"\nOK\n^SSTN: 254' });
    await expect(chooseFirst(modem, { consent: true })).rejects.toThrow(/failure: No/);
  });
});

it('cannot tell what became of a choice when the link is lost after it', async () => {
  const modem = standardModem({ [SELECT_ONE]: ({ unplug }) => void unplug() });
  await expect(chooseFirst(modem)).rejects.toMatchObject({ code: 'outcome-unknown' });
});
