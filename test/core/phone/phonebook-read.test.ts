import { describe, expect, it } from 'vitest';
import { makeEntry } from '../../../src/core/contacts/entry.ts';
import { findByName } from '../../../src/core/phone/phonebook/lookup.ts';
import { readBook, readEntry } from '../../../src/core/phone/phonebook/read.ts';
import { clearBook } from '../../../src/core/phone/phonebook/write.ts';
import { PHONEBOOK } from '../../../src/core/virtual/services/phonebook/memory.ts';
import { memoryPhone } from '../../support/phone.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';
import { entry } from '../contacts/support.ts';

const START = PHONEBOOK.initial();
const expected = (book, stored = START[book]) => stored.map((each) => makeEntry({ ...each, book }));
const entriesIn = (device, book = 'SM', options = {}) =>
  device.session(async (phone) => (await readBook(phone, book)).entries, options);

describe('against the virtual phone', () => {
  const ODD = [
    { index: 21, name: 'A', number: '', type: 129 },
    { index: 22, name: 'CAFE', number: '0031', type: 129 },
    { index: 30, name: '', number: '1', type: 161 },
  ];

  it.each([
    'no-echo',
    'cpbr-bare-range',
    'cpbr-empty-range',
    'cpbs-no-counts',
    'cpbr-no-ranges',
    'cpbr-no-ranges=10',
    'cpbr-no-gaps',
    'cpbr-short',
    'cpbr-after-ok',
    'cpbr-repeats',
    'cpbr-empty-error',
    'cpbr-empty-error=-1,cpbr-no-ranges,cpbs-no-counts',
    'cpbr-empty-fields',
    'cpbs-no-counts,cpbr-after-ok',
    'cpbs-no-counts,cpbr-after-ok,cpbr-no-ranges',
    'cpbs-no-counts,cpbr-short',
    'cpbs-no-counts,cpbr-no-gaps',
    'cpbs-no-counts,cpbr-empty-range',
    'ucs2-arguments',
    'ucs2-arguments,charsets=UCS2/GSM',
    'ucs2-missing,charsets=IRA/UTF-8/UCS2',
    'hex-unquoted',
    'cscs-unquoted',
    'cscs-bare-list,charsets=IRA/UTF8',
    'charsets=GSM,utf8-as-gsm',
    'chatter,echo-twice,cr-cr-lf,cme-words,sim-busy=1',
    'reboot=CPBR=1',
  ])('reads every entry whole under %s', async (quirks) => {
    const device = await memoryPhone({ quirks: ['sim-slots=30', quirks] });
    await device.edit(PHONEBOOK, (books) => books.SM.push(...ODD));
    expect(await entriesIn(device)).toEqual(expected('SM', [...START.SM, ...ODD]));
  });

  it.each(Object.keys(START))('reads %s, and puts the book and the character set back', async (book) => {
    const device = await memoryPhone();
    await device.session((phone) => phone.send('AT+CPBS="LD";+CSCS="GSM"'));
    expect(await entriesIn(device, book)).toEqual(expected(book));
    const { lines } = await device.session((phone) => phone.send('AT+CPBS?;+CSCS?', { anyPrefix: true }));
    expect(lines).toEqual(['+CPBS: "LD",1,10', '+CSCS: "GSM"']);
  });

  it('counts by reading where +CPBS? hangs', async () => {
    const device = await memoryPhone({ quirks: ['cpbs-hangs'] });
    expect(await entriesIn(device, 'ME', { timeout: 3000 })).toEqual(expected('ME'));
  });

  it('goes on with single slots when a range gets no answer', async () => {
    const device = await memoryPhone({ quirks: ['silent=CPBR=1,'] });
    expect(await entriesIn(device, 'SM', { timeout: 3000 })).toEqual(expected('SM'));
  });

  it('maps the bytes of the GSM set, and warns of names that it cannot carry', async () => {
    const device = await memoryPhone({ quirks: ['charsets=GSM'] });
    await device.edit(PHONEBOOK, (books) => (books.SM[0].name = '@ä€ "x\\'));
    const warnings = [];
    const entries = await entriesIn(device, 'SM', { warn: (text) => warnings.push(text) });
    expect(entries.slice(0, 2).map(({ name }) => name)).toEqual(['@ä€ "x\\', 'Björn Åkesson']);
    expect(warnings).toEqual([expect.stringContaining('6 names in SM came with "?"')]);
  });

  it.each([
    ['cpbs-miscounts', 'counts 11 entries in SM but gave 10'],
    ['refuse=CPBR=', 'counts 10 entries in SM but gave 0'],
    ['refuse=CPBR=,cpbs-no-counts', 'could not be read whole'],
  ])('fails under %s rather than give a shorter list', async (quirks, message) => {
    await expect(entriesIn(await memoryPhone({ quirks: ['sim-slots=30', quirks] }))).rejects.toThrow(message);
  });

  it('names the books that there are', async () => {
    await expect(entriesIn(await memoryPhone(), 'TA')).rejects.toMatchObject({
      exit: 6,
      message: expect.stringContaining('no book TA, only SM, ME'),
    });
  });

  it('reads one slot, even when it comes after OK', async () => {
    const device = await memoryPhone({ quirks: ['cpbr-after-ok'] });
    const get = (index) => device.session((phone) => readEntry(phone, 'SM', index));
    expect(await get(4)).toEqual(expected('SM')[3]);
    await expect(get(9)).rejects.toMatchObject({ code: 'not-found' });
    await expect(get(251)).rejects.toMatchObject({ code: 'invalid-index' });
  });

  it('finds a name in the SIM and the phone', async () => {
    const found = await (await memoryPhone()).session((phone) => findByName(phone, 'nunez'));
    expect(found).toMatchObject([{ book: 'ME', number: '+12025550110' }]);
  });

  it('clears a call list', async () => {
    const device = await memoryPhone();
    expect(await device.session((phone) => clearBook(phone, 'MC'))).toEqual(expected('MC'));
    expect((await device.edit(PHONEBOOK)).MC).toEqual([]);
  });
});

describe('against replies written from 27.007 and from reports of real phones', () => {
  const modem = (range, listing, more = {}) =>
    scriptedModem({
      'AT+CPBS?': `+CPBS: "SM",${listing.length},20\nOK`,
      'AT+CSCS?': '+CSCS: "UCS2"\nOK',
      'AT+CPBR=?': `+CPBR: ${range}\nOK`,
      [`AT+CPBR=${range.startsWith('(0') ? '0,19' : '1,20'}`]: `${listing.join('\n')}\nOK`,
      ...more,
    });

  it('reads every field of the standard, and lines that have few', async () => {
    const listing = [
      '+CPBR: 1,"447700900123",145,"00C40416",1,"0047","112",129,"004E","006100400062","0073","0074"',
      '+CPBR:2, "+447700900124", 129, "0042FFFFFFFF"',
      '+CPBR: 3,"123",129,"0043","26/12/21,10:00"',
      '+CPBR: 16,"",,"0041",,,,',
    ];
    const details = { hidden: true, group: 'G', secondNumber: '112', secondName: 'N', email: 'a@b' };
    expect(await entriesIn(modem('(1-20),40,14,14,14,30,30,30', listing))).toEqual([
      entry(1, 'ÄЖ', '+447700900123', { ...details, sipUri: 's', telUri: 't' }),
      entry(2, 'B', '+447700900124'),
      entry(3, 'C', '123'),
      entry(16, 'A', ''),
    ]);
  });

  it('reads a book that starts at 0, with numbers in hex and keywords not', async () => {
    const listing = ['+CPBR: 0,"002B003400340037",145,"0041"', '+CPBR: 1,"0035",129,"0042"'];
    expect(await entriesIn(modem('(0-19),40,14', listing))).toEqual([
      entry(0, 'A', '+447'),
      entry(1, 'B', '5'),
    ]);
  });

  it('takes lines for empty slots as empty', async () => {
    const listing = ['+CPBR: 1,"",129,""\n+CPBR: -1\n+CPBR: 2,"5",129,"0041"'];
    expect(await entriesIn(modem('1-20,40,14', listing))).toEqual([entry(2, 'A', '5')]);
  });

  it('keeps a raw quotation mark, comma or line break in a name', async () => {
    const listing = ['+CPBR: 1,"5",129,"a "b" c, d"', '+CPBR: 2,"6",129,"e\rf"'];
    const device = modem('(1-20),40,14', listing, { 'AT+CSCS?': '+CSCS: "IRA"\nOK' });
    expect(await entriesIn(device)).toEqual([entry(1, 'a "b" c, d', '5'), entry(2, 'e\rf', '6')]);
  });

  it('keeps a raw quotation mark before a comma', async () => {
    const device = modem('(1-20),40,14', ['+CPBR: 1,"5",129,""B", Li"'], { 'AT+CSCS?': '+CSCS: "IRA"\nOK' });
    expect(await entriesIn(device)).toEqual([entry(1, '"B", Li', '5')]);
  });

  it.each([
    '+CPBR: 1,"555',
    '+CPBR: 1,"5550100",129,"0041',
    '+CPBR: 1,"5550100",129,"0041042"',
    '+CPBR: 1,"5550100",129,"0041\nRING\n0042"',
  ])('reads a slot again after the damaged line %j', async (line) => {
    const again = { 'AT+CPBR=1': '+CPBR: 1,"5550100",129,"00410042"\nOK' };
    const device = modem('(1-20),40,14', [line, '+CPBR: 2,"6",129,"0043"'], again);
    expect(await entriesIn(device)).toEqual([entry(1, 'AB', '5550100'), entry(2, 'C', '6')]);
  });

  it("does not take SM's entries for those of a book that the phone only claims to select", async () => {
    await expect(entriesIn(modem('(1-20),40,14', [], { 'AT+CPBS="ME"': 'OK' }), 'ME')).rejects.toThrow(
      'the phone selected SM',
    );
  });
});
