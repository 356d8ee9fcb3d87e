import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseFields } from '../../../src/core/at/fields.ts';
import { PalmError } from '../../../src/core/error.ts';
import { readOperator, scanOperators, selectOperator } from '../../../src/core/phone/network/operators.ts';
import { addPreferred, deletePreferred, listPreferred } from '../../../src/core/phone/network/preferred.ts';
import { parseRegistration, readRegistration } from '../../../src/core/phone/network/registration.ts';
import { parseSignal, readSignal } from '../../../src/core/phone/network/signal.ts';
import { parseUssd } from '../../../src/core/phone/network/ussd-text.ts';
import { parsePacketEvent } from '../../../src/core/phone/packet/events.ts';
import { NETWORK } from '../../../src/core/virtual/services/network/coverage.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

describe('registration', () => {
  test.each([
    ['+CREG: 0,1', 'home', null, null, null],
    ['+CREG: 5', 'roaming', null, null, null],
    ['+CREG: 2,1,"00C3","A13F",0', 'home', '00C3', 'A13F', 'gsm'],
    ['+CREG: 2,1,4CA,81DE445', 'home', '4CA', '81DE445', null],
    ['+CREG: 1,84CD,00D30156', 'home', '84CD', '00D30156', null],
    ['+CREG: 1,"0001","00000010",2', 'home', '0001', '00000010', 'umts'],
    ['+CREG:002,001,"18d8","ffff"', 'home', '18D8', 'FFFF', null],
    ['+CREG: 2,,', 'searching', null, null, null],
    ['+CREG: 2,1,"1F00","79D903', 'home', '1F00', '79D903', null],
    ['+CREG: 2,0,"FFFE","FFFFFFFF",7', 'not-registered', null, null, null],
    ['+CREG: 2,1,"FFFE","79D903",7', 'home', null, null, 'lte'],
    ['+CREG: 2,1,"0031004600300030","0041003100330046"', 'home', '1F00', 'A13F', null],
    ['+CGREG: 2,5,"1F00","79D903",6,"01"', 'roaming', '1F00', '79D903', 'hspa'],
    ['+CEREG: 2,1, 1F00, 20 ,79D903 ,7', 'home', '1F00', '79D903', 'lte'],
    ['+CEREG: 4,1,"1F00","79D903",9,,,"00000101","00100001"', 'home', '1F00', '79D903', 'nb-iot'],
    ['+CEREG: 3,,,,0,15', 'denied', null, null, null],
    ['+C5GREG: 2,1,1F00,79D903,11,6,ABCDEF', 'home', '1F00', '79D903', '5g'],
  ])('%s', (line, state, area, cell, technology) => {
    expect(parseRegistration(line)).toMatchObject({ state, area, cell, technology });
  });

  test('of the states 0 to 11, those that 27.007 calls registered are', () => {
    const codes = Array.from({ length: 12 }, (_, code) => code);
    expect(codes.filter((code) => parseRegistration(`+CEREG: 0,${code}`).registered)).toEqual([
      1, 5, 6, 7, 9, 10,
    ]);
  });

  test('a change announced inside the reply is not taken for it', async () => {
    const modem = scriptedModem({ 'AT+CREG?': '+CREG: 2,1,4CA,81DE445\n+CREG: 2\nOK' });
    expect(await modem.session(readRegistration)).toMatchObject({ state: 'home', cell: '81DE445' });
  });

  test('a data module that is denied the circuit domain is on the network', async () => {
    const modem = scriptedModem({ 'AT+CREG?': '+CREG: 0,3\nOK', 'AT+C5GREG?': '+C5GREG: 0,5\nOK' });
    expect(await modem.session(readRegistration)).toMatchObject({ domain: '5gs', roaming: true });
  });

  test.each([
    ['creg-unquoted', {}, { area: '1904', cell: '001A2B3C' }],
    ['data-only', {}, { domain: 'eps', registered: true }],
    ['chatter', { technology: 11 }, { domain: '5gs', area: '001904', technology: '5g' }],
    ['stale-cell', { status: 2 }, { state: 'searching', area: null, cell: null }],
  ])('with the quirk %s', async (quirk, network, expected) => {
    const virtual = await memoryPhone({ quirks: [quirk] });
    await virtual.edit(NETWORK, (now) => void Object.assign(now, network));
    expect(await virtual.session((phone) => readRegistration(phone, true))).toMatchObject(expected);
  });
});

describe('signal', () => {
  test.each([
    ['0,0', null, { dbm: -113, bars: 0 }],
    ['31,99', null, { dbm: -51, bars: 5, ber: null }],
    ['99,99', null, { dbm: null, bars: null, rssi: null }],
    ['141,99', null, { dbm: -75, rscp: -75 }],
    ['199,99', null, { dbm: null }],
    ['99,99', '99,99,255,255,20,80', { dbm: -61, rsrp: -61, rsrq: -10 }],
    ['99,99', '40,3,255,255,255,255', { dbm: -71, ber: 3, rsrp: null }],
    ['99,99', '99,99,31,37,255,255', { rscp: -90, ecno: -6 }],
    ['20,99', '99,99,255,255,255,255,65,47,77', { dbm: -73, rsrp: -110, rsrq: -11, sinr: 15, bars: 2 }],
  ])('+CSQ: %s with +CESQ: %s', (basic, extended, expected) => {
    expect(parseSignal(parseFields(basic), extended ? parseFields(extended) : undefined)).toMatchObject(
      expected,
    );
  });

  test('a phone with neither command has none', async () => {
    expect(await scriptedModem().session(readSignal)).toBeNull();
  });
});

describe('operators', () => {
  test.each([
    '+COPS: (2,"A, (B)","A","00101",7),(3,"","","001002",0),,(0-4),(0-2)',
    '+COPS: (2,"A, (B)","A","00101"),7),(3,"","","001002"),0),,(0,1,2,3,4),(0,1,2)',
    '+COPS: (2,"A, (B)","A","00101",7)\n+COPS: (3,,,001002,0)',
    '+COPS: (2,"A, (B)","A","00101",7),\n(3,"Unknown","","001002",0),,(0,1,3,4),(0,2)',
  ])('the scan %j', async (reply) => {
    expect(await scriptedModem({ 'AT+COPS=?': `${reply}\nOK` }).session(scanOperators)).toEqual([
      { id: '00101', name: 'A, (B)', shortName: 'A', status: 'current', technology: 'lte' },
      { id: '001002', name: null, shortName: null, status: 'forbidden', technology: 'gsm' },
    ]);
  });

  test.each([
    ['"0422043504410442"', 'Тест'],
    ['0422043504410442', 'Тест'],
    ['"Plain Net"', 'Plain Net'],
  ])('under UCS2 the name %s is %s', async (field, name) => {
    const modem = scriptedModem({
      'AT+CSCS?': '+CSCS: "UCS2"\nOK',
      'AT+COPS?': [`+COPS: 0,0,${field},2\nOK`, '+COPS: 0,2,"00300030003100300031",2\nOK'],
      'AT+COPS=3,2': 'OK',
      'AT+COPS=3,0': 'OK',
    });
    expect(await modem.session(readOperator)).toEqual({
      mode: 'auto',
      id: '00101',
      name,
      technology: 'umts',
    });
    expect(modem.commands.at(-1)).toBe('AT+COPS=3,0');
  });

  const HOME = '+COPS: 0,2,"00101",7\nOK';
  const CHOICE = 'AT+COPS=1,2,"00102"';
  const choose = (phone) => selectOperator(phone, { mode: 'manual', operator: '00102' });

  test('a modem that says OK before it has searched is waited for', async () => {
    const states = [HOME, HOME, HOME, HOME, '+COPS: 1\nOK', '+COPS: 1,2,"00102",7\nOK'];
    const modem = scriptedModem({ 'AT+COPS?': states, [CHOICE]: 'OK' });
    expect(await modem.session(choose)).toMatchObject({ mode: 'manual', id: '00102' });
    expect(modem.commands).not.toContain('AT+COPS=0');
  });

  test.each([
    ['OK and no network', 'OK', 'no-network'],
    ['a refusal', '+CME ERROR: 30', 'no-network'],
    ['a plain error', 'ERROR', 'refused'],
    ['silence', null, 'timeout'],
  ])('after %s the earlier choice is made again', async (_, reply, code) => {
    const modem = scriptedModem({
      'AT+COPS?': [HOME, HOME, '+COPS: 1\nOK'],
      [CHOICE]: reply,
      'AT+COPS=0': 'OK',
    });
    await expect(modem.session(choose, { timeout: 700 })).rejects.toMatchObject({ code });
    expect(modem.commands.filter((command) => command === 'AT+COPS=0')).toHaveLength(1);
    expect(modem.commands).not.toContain('AT+COPS=?');
  });

  test('so it is after a cancel', async () => {
    const stop = new AbortController();
    const cancel = () => stop.abort(new PalmError('cancelled', 'cancelled'));
    const modem = scriptedModem({ 'AT+COPS?': HOME, [CHOICE]: cancel, 'AT+COPS=0': 'OK' });
    await expect(modem.session(choose, { signal: stop.signal })).rejects.toMatchObject({ code: 'cancelled' });
    expect(modem.commands).toContain('AT+COPS=0');
  });

  test('a name cannot end its argument', async () => {
    const virtual = await memoryPhone();
    const hostile = (phone) => selectOperator(phone, { mode: 'manual', operator: 'x";+CFUN=0\r' });
    await expect(virtual.session(hostile)).rejects.toMatchObject({ code: 'no-network' });
    expect(virtual.commands()).toContain('AT+COPS=1,0,"x\\22;+CFUN=0\\0D"');
  });
});

describe('preferred operators', () => {
  test('names are asked for again as numbers, and empty places are left out', async () => {
    const modem = scriptedModem({
      'AT+CPOL?': ['+CPOL: 1,0,"Example",1,0,1,1\nOK', '+CPOL: 1,2,"00102",1,0,1,1\n+CPOL: 2,2,"FFFFFF"\nOK'],
      'AT+CPOL=,2': 'OK',
      'AT+CPOL=,0': 'OK',
    });
    expect(await modem.session(listPreferred)).toEqual([
      { index: 1, id: '00102', name: null, technologies: ['gsm', 'umts', 'lte'] },
    ]);
    expect(modem.commands.at(-1)).toBe('AT+CPOL=,0');
  });

  test('a modem that insists on four technology flags gets them', async () => {
    const modem = scriptedModem({
      'AT+CPOL?': ['+CME ERROR: 22', '+CPOL: 1,2,"00102",1,0,1,1\nOK'],
      'AT+CPOL=?': '+CPOL: (1-8),(0-2)\nOK',
      'AT+CPOL=1,2,"00102",1,0,1,1': 'OK',
    });
    expect(await modem.session((phone) => addPreferred(phone, { id: '00102' }))).toMatchObject({ index: 1 });
  });

  test('a place that is taken is not written over', async () => {
    const virtual = await memoryPhone();
    const add = virtual.session((phone) => addPreferred(phone, { id: '00103', index: 1 }));
    await expect(add).rejects.toMatchObject({ code: 'not-allowed' });
    expect(virtual.wire()).not.toContain('AT+CPOL=1');
  });

  test('a list that closes up loses only what was named', async () => {
    const left = await (
      await memoryPhone({ quirks: ['cpol-shifts'] })
    ).session(async (phone) => {
      for (const id of ['00103', '00104', '00105']) await addPreferred(phone, { id });
      const list = await listPreferred(phone);
      await deletePreferred(phone, list, [list[0], list[2]]);
      return listPreferred(phone);
    });
    expect(left.map(({ id }) => id)).toEqual(['00103', '00105']);
  });
});

test('no line from a modem makes a parser throw', () => {
  const heads = ['+CREG:', '+CEREG: ', '+C5GREG: 2,', '+CUSD: 1,', '+CUSD: 0,"', '+CGEV: NW ', '+CESQ: '];
  const pieces = [...',"() 0127AF\n', '00', '255', '",17', '",72', '",68', 'PDN ', 'DEACT'];
  const tails = fc.array(fc.constantFrom(...pieces), { maxLength: 24 });
  fc.assert(
    fc.property(fc.constantFrom(...heads), tails, (head, tail) => {
      const line = head + tail.join('');
      const fields = parseFields(line);
      const results = [
        parseRegistration(line),
        parseUssd(line),
        parsePacketEvent(line),
        parseSignal(fields, fields),
      ];
      // NaN and undefined would not survive.
      expect(JSON.parse(JSON.stringify(results))).toEqual(results);
    }),
    { numRuns: 2000 },
  );
});
