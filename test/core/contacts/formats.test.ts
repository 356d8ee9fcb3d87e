import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { AddressDatabase, AddressFieldType } from 'palm-pdb';
import { describe, expect, it } from 'vitest';
import { writeContactFile, WRITTEN_FORMATS } from '../../../src/core/contacts/formats/index.ts';
import { PalmError } from '../../../src/core/error.ts';
import { corpus, fixture } from '../../support/files.ts';
import { anyDetails, anyEntries, anyText, entry, pairs, problemsOf, read, readBooks } from './support.ts';

const SAMPLE = [
  {
    book: 'SM',
    capacity: 250,
    entries: [
      entry(1, 'Zoë "Z" Moss, Jr.', '+447700900123'),
      entry(2, '=Иван', '07700900456', { type: 161 }),
      entry(16, 'Only a name', ''),
    ],
  },
  {
    book: 'ME',
    capacity: 500,
    entries: [
      entry(7, '田中\r\n太郎', '*100#', {
        book: 'ME',
        secondNumber: '02079460000p12',
        secondType: 161,
        secondName: 'Taro',
        email: 'taro@example.org',
        group: 'Work',
        sipUri: 'sip:taro@example.org',
        telUri: 'tel:+442079460000',
        hidden: true,
      }),
    ],
  },
];
const entriesOf = (books) => books.flatMap(({ entries }) => entries);
const write = async (books, format, options = {}) =>
  Buffer.from(await writeContactFile(books, format, { pdbEncoding: 'utf-8', ...options }));

describe.each(WRITTEN_FORMATS)('%s', (format) => {
  it('opens a file of version 1 whole', async () => {
    const books = await readBooks(readFileSync(fixture(`formats/palm-phonebook-v1.${format}`)));
    expect(entriesOf(books)).toEqual(entriesOf(SAMPLE));
  });

  it('carries any book there and back', async () => {
    const text = anyText(40);
    const more = { ...anyDetails(text), sipUri: fc.option(text), telUri: fc.option(text) };
    const anyBooks = fc.tuple(anyEntries('SM'), anyEntries('ME', { more }));
    await fc.assert(
      fc.asyncProperty(anyBooks, fc.boolean(), async ([sim, phone], excel) => {
        fc.pre(sim.length > 0);
        const books = [
          { book: 'SM', capacity: 250, entries: sim },
          { book: 'ME', capacity: null, entries: phone },
        ];
        const back = await readBooks(await write(books, format, { excel }));
        expect(entriesOf(back)).toEqual(entriesOf(books));
      }),
      { numRuns: 70 },
    );
  });

  it('answers damage with an error of its own, never a crash', async () => {
    const whole = await write(SAMPLE, format);
    const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, byte] of changes) bytes[at] = byte;
        const outcome = await read(bytes).catch((error) => error);
        expect(outcome instanceof PalmError || Array.isArray(outcome.books), String(outcome)).toBe(true);
      }),
      { numRuns: 100 },
    );
  });
});

it.each(['json', 'vcf', 'pdb'])('refuses a %s file cut at any byte', async (format) => {
  const whole = await write(SAMPLE, format);
  for (let length = 1; length < whole.length; length++) {
    const cut = whole.subarray(0, length);
    // Nothing tells a vCard file that ends with a whole card from a complete one.
    if (/END:VCARD\s*$|\]\}\n\]\}$/.test(cut.toString())) continue;
    await expect(read(cut, `book.${format}`), `${length} bytes`).rejects.toMatchObject({ exit: 2 });
  }
});

it.each([
  ['json', '"version":1', '"version":2'],
  ['vcf', 'X-PALM-VERSION:1', 'X-PALM-VERSION:2'],
  ['pdb', 'palm 1 slot', 'palm 2 slot'],
])('refuses a newer %s by name', async (format, ours, newer) => {
  const bytes = Buffer.from((await write(SAMPLE, format)).toString('latin1').replace(ours, newer), 'latin1');
  await expect(read(bytes)).rejects.toMatchObject({
    code: 'newer-format',
    message: expect.stringContaining('version 2'),
  });
});

describe('JSON', () => {
  it('keeps capacities and empty books', async () => {
    const books = [...SAMPLE, { book: 'FD', capacity: 10, entries: [] }];
    expect(await readBooks(await write(books, 'json'))).toEqual(books);
  });

  it('reads an array of entries, and lists the bad ones', async () => {
    expect(await pairs('[{"name":"Ada","number":"(020) 7946-0000"}]')).toEqual([['Ada', '02079460000']]);
    expect(await problemsOf('[{"name":"Ada","number":112},7,{"name":"","number":"1","index":-1}]')).toEqual([
      'entry 1: "number" must be a string',
      'entry 2: an entry must be an object with a "name" and a "number"',
      'entry 3: "-1" is not a slot number',
    ]);
  });
});

describe('AddressDB', () => {
  it('is read by palm-pdb as we wrote it', async () => {
    const { records } = AddressDatabase.from(await write(SAMPLE, 'pdb'), { encoding: 'utf-8' });
    expect(records.map((record) => record.get(AddressFieldType.LAST_NAME))).toEqual(
      entriesOf(SAMPLE).map(({ name }) => name),
    );
  });

  it('refuses a name that the encoding lacks', async () => {
    await expect(writeContactFile(SAMPLE, 'pdb')).rejects.toThrow(
      'SM 2: "=Иван" cannot be written in windows-1252',
    );
  });

  it('skips records that were deleted on the handheld', async () => {
    const bytes = await write(SAMPLE, 'pdb');
    bytes[78 + 4] = 0x80;
    expect(entriesOf(await readBooks(bytes))).toEqual(entriesOf(SAMPLE).slice(1));
  });
});

describe('Gammu backup', () => {
  const BACKUP = [
    '; This file format was designed for Gammu and is compatible with Gammu+',
    '[Backup]\nFormat = 1.05\n[PhonePBK001]\nLocation = 003',
    'Entry00Type = LastName\nEntry00Text = "Moss"\nEntry01Type = FirstName\nEntry01Text = "Zo\xeb"',
    'Entry02Type = NumberMobile\nEntry02Text = "+447700900123"\nEntry03Type = NumberFax\nEntry03Text = "112"',
    '[SIMPBK001]\nLocation = 009\nEntry00Type = Name\nEntry00Text = "??"\nEntry00TextUnicode = 0416044F',
    'Entry01Type = NumberGeneral\nEntry01Text = "999"\n[Calendar001]\nLocation = 1\n[Checksum]\nMD5=0',
  ].join('\n');

  it.each([
    ['a local code page', Buffer.from(BACKUP, 'latin1')],
    ['UCS-2', Buffer.from(`\ufeff${BACKUP}`, 'utf16le').swap16()],
  ])('is read in %s', async (_, bytes) => {
    expect(entriesOf(await readBooks(bytes))).toEqual([
      entry(3, 'Zoë Moss', '+447700900123', { book: 'ME' }),
      entry(null, 'Zoë Moss', '112', { book: 'ME' }),
      entry(9, 'Жя', '999'),
    ]);
  });

  it('is refused when cut short', async () => {
    await expect(read(BACKUP.slice(0, BACKUP.indexOf('[SIMPBK')))).rejects.toThrow('cut short');
  });
});

describe.each(['vcards', 'pdb'])('the %s of other projects', (folder) => {
  it('read as expected', async (context) => {
    const lines = readFileSync(corpus(context, `${folder}.jsonl`), 'utf8')
      .trim()
      .split('\n');
    expect(lines.length).toBeGreaterThan(2);
    for (const { file, expect: contacts } of lines.map((line) => JSON.parse(line))) {
      const bytes = readFileSync(corpus(context, `${folder}/${file}`));
      const dialable = ({ numbers }) => numbers.filter((number) => !/www\./.test(number));
      expect(await pairs(bytes, file), file).toEqual(
        contacts.flatMap((each) =>
          dialable(each).map((number) => [each.name, number.replace(/[ ()-]/g, '')]),
        ),
      );
      expect((await read(bytes)).withoutNumber).toBe(
        contacts.filter((each) => !dialable(each).length).length,
      );
    }
  });
});

it("reads the names of other projects' AddressDB files, once they have a number", async (context) => {
  for (const line of readFileSync(corpus(context, 'pdb.jsonl'), 'utf8').trim().split('\n')) {
    const { file, encoding, expect: contacts } = JSON.parse(line);
    const database = AddressDatabase.from(readFileSync(corpus(context, `pdb/${file}`)), { encoding });
    for (const record of database.records) record.set(AddressFieldType.PHONE_3, '555-0100');
    expect(await pairs(database.serialize({ encoding }))).toEqual(
      contacts.map(({ name }) => [name, '5550100']),
    );
  }
});

it.each([
  ['a workbook', 'PK\x03\x04\0\0', 'a.xlsx', 'workbook'],
  [
    'another database',
    `MemoDB${'\0'.repeat(54)}DATAmemo${'\0'.repeat(20)}`,
    'a.pdb',
    'not a Palm Address Book',
  ],
  ['other JSON', '{"a":1}', '-', 'not a palm-phonebook file'],
  ['prose', 'Dear diary\nNothing today\n', '-', 'no column of phone numbers'],
])('says what is wrong with %s', async (_, content, name, message) => {
  await expect(read(content, name)).rejects.toThrow(message);
});
