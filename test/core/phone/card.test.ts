import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseCardFile } from '../../../src/core/phone/card/catalogue.ts';
import { parseHeader } from '../../../src/core/phone/card/header.ts';
import { openFile, readBytes, readRecords } from '../../../src/core/phone/card/read.ts';
import { readCardSummary } from '../../../src/core/phone/card/summary.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';

const bytes = (hex) => Buffer.from(hex, 'hex');
const give = (hex) => `+CRSM: 144,0,"${hex}"\nOK`;
/** A transparent file of two bytes: ETSI TS 102 221, 11.1.1.3. */
const HEADER = give('620C8202412183026F7880020002');
const read = (modem, name = 'ACC') =>
  modem.session(async (phone) =>
    (await readBytes(phone, await openFile(phone, parseCardFile(name)))).toString('hex'),
  );

describe('what a card says of a file', () => {
  it.each([
    ['62178202412183022FE28A01058B032F06018002000A880110', 'transparent', 10, null, null],
    ['621982054221001CFA83026F3A8A01058B036F060380021B588800', 'linear', 7000, 28, 250],
    ['620B8205462100030583026F39', 'cyclic', 15, 3, 5],
    ['62088202782183027F10', 'directory', null, null, null],
    ['0000000A2FE204000FFF5501020000', 'transparent', 10, null, null],
    ['000002306F3A040011FF220102011C', 'linear', 560, 28, 20],
    ['0000000F6F39040011104401020303', 'cyclic', 15, 3, 5],
    ['000012347F1002000000000009130000', 'directory', null, null, null],
  ])('%s is %s', (hex, structure, size, recordSize, recordCount) => {
    expect(parseHeader(bytes(hex))).toEqual({ structure, size, recordSize, recordCount });
  });

  it('is null or a header, whatever the bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 30, size: 'max' }), fc.boolean(), (body, isUicc) => {
        const header = parseHeader(Buffer.from([...(isUicc ? [0x62, body.length] : []), ...body]));
        return header === null || !Object.values(header).some((value) => Number.isNaN(value));
      }),
      { numRuns: 1000 },
    );
  });
});

it.each([
  ['ICCID', '98440000000000001032', '89440000000000000123'],
  ['IMSI', '080910101032547698', '001010123456789'],
  ['SPN', '0180041F0041FFFF', 'ПA'],
  ['FPLMN', '00F110130062FFFFFF', '00101 310260'],
  ['ADN', `416461FF07915155551010F0${'FF'.repeat(6)}`, 'Ada +15555501010'],
  ['SMSP', `FD${'FF'.repeat(12)}03912143${'FF'.repeat(11)}`, '+1234'],
])('reads %s as 31.102 codes it', (name, hex, text) => {
  expect(parseCardFile(name).reader(bytes(hex))).toBe(text);
});

it('takes a name, an id or a path, and nothing that could end the command', () => {
  for (const typed of ['spn', 'EF_SPN', '6f46', '0x6F46', '3F00/7F20/6F46', '7F206F46'])
    expect(parseCardFile(typed)).toMatchObject({ name: 'SPN', id: '6F46' });
  for (const typed of ['', '6F4', 'SPM', '7F20";+CFUN=0', '3F00'.repeat(7)])
    expect(() => parseCardFile(typed)).toThrow(/not the name/);
});

describe('modems and cards that differ', () => {
  const BODY = { 'AT+CRSM=176,28536,0,0,2': give('0010') };

  it.each([
    ['wants the long form', { ...BODY, 'AT+CRSM=192,28536,0,0,255': HEADER }],
    [
      'answers the short form with 6F00',
      { ...BODY, 'AT+CRSM=192,28536': '+CRSM: 111,0\nOK', 'AT+CRSM=192,28536,0,0,255': HEADER },
    ],
    [
      'names the right length',
      { ...BODY, 'AT+CRSM=192,28536': '+CRSM: 108,14\nOK', 'AT+CRSM=192,28536,0,0,14': HEADER },
    ],
    [
      'has a toolkit command waiting',
      { 'AT+CRSM=192,28536': HEADER, 'AT+CRSM=176,28536,0,0,2': '+CRSM: 145,20,0010\nOK' },
    ],
    [
      'codes the data as UCS2',
      { 'AT+CRSM=192,28536': HEADER, 'AT+CRSM=176,28536,0,0,2': give('0030003000310030') },
    ],
    [
      'wants the master file in the path',
      {
        'AT+CRSM=192,28536,0,0,255,,"3F007F20"': HEADER,
        'AT+CRSM=176,28536,0,0,2,,"3F007F20"': give('0010'),
      },
    ],
  ])('reads from one that %s', async (_, script) => {
    expect(await read(scriptedModem({ 'AT+CRSM=?': 'OK', ...script }))).toBe('0010');
  });

  it.each([
    ['+CRSM: 105,130\nOK', 'not-allowed'],
    ['+CRSM: 152,4\nOK', 'not-allowed'],
    [give(''), 'bad-reply'],
    [give('0G10'), 'bad-reply'],
  ])('makes no content of %j', async (reply, code) => {
    const modem = scriptedModem({ 'AT+CRSM=192,28536': HEADER, 'AT+CRSM=176,28536,0,0,2': reply });
    await expect(read(modem)).rejects.toMatchObject({ code });
  });

  it('is exit 6 without +CRSM, and leaves out what it cannot know', async () => {
    await expect(read(scriptedModem())).rejects.toMatchObject({ exit: 6 });
    const summary = await scriptedModem({ 'AT+CIMI': '001010123456789\nOK' }).session(readCardSummary);
    expect(summary).toEqual({ iccid: null, imsi: '001010123456789', provider: null, mcc: '001', mnc: null });
  });

  it.each(['gsm-sim', 'crsm-long', 'crsm-path'])('reads the virtual SIM with %s', async (quirk) => {
    await (
      await memoryPhone({ quirks: [quirk] })
    ).session(async (phone) => {
      expect(await readCardSummary(phone)).toMatchObject({ provider: 'Palmtel', mnc: '01' });
      const meter = await readRecords(phone, await openFile(phone, parseCardFile('ACM')));
      expect([...meter.values()].map((record) => record.toString('hex'))).toEqual([
        '00002a',
        '000011',
        '000000',
      ]);
    });
  });
});
