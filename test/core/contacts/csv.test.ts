import { expect, it } from 'vitest';
import { entry, pairs, problemsOf, read, readBooks } from './support.ts';

const CLEAN = [
  ['Zoë Moss', '+447700900123'],
  ['Ben Fry', '02079460000'],
];
const TABLE = 'name,number\nZoë Moss,+447700900123\nBen Fry,02079460000\n';
const palmDesktop = (last, first, work, other) =>
  [last, first, '', '', work, '', '', other, 'a@example.org', ...Array(10).fill(''), '0', 'Unfiled']
    .map((cell) => `"${cell}"`)
    .join(',');

it.each([
  ['UTF-16 with tabs', Buffer.from(`\ufeff${TABLE.replaceAll(',', '\t')}`, 'utf16le')],
  ['Windows-1252 with semicolons', Buffer.from(TABLE.replaceAll(',', ';'), 'latin1')],
  ['decomposed accents', TABLE.normalize('NFD')],
  ['a title', `Phone numbers, 2026\nSaved,2026-01-02\n\n${TABLE}`],
  ['headers turned round', 'PHONE NUMBER;Full Name\n+44 7700 900123;Zoë Moss\n(020) 7946-0000;Ben Fry'],
  ['no header', "+44 (0)7700 900123,Zoë Moss\r'020.7946.0000,Ben Fry"],
  ['no header and a counter', '1\tZoë Moss\t+447700900123\n2\tBen Fry\t02079460000'],
  ['a counter headed Number', 'Number,Name,Tel.\n1,Zoë Moss,+447700900123\n2,Ben Fry,02079460000'],
  ['German headers', 'Name;Vorname;Telefon\nMoss;Zoë;+447700900123\nFry;Ben;020/79460000'],
  [
    'Google Contacts',
    'First Name,Middle Name,Last Name,Phonetic First Name,Organization Name,Phone 1 - Label,Phone 1 - Value\n' +
      'Zoë,,Moss,zo,Acme,Mobile,+44 7700 900123\n,,,,Ben Fry,Work,020 7946 0000',
  ],
  [
    'older Google Contacts',
    'Name,Given Name,Family Name,Phone 1 - Type,Phone 1 - Value,Phone 2 - Type,Phone 2 - Value\n' +
      'Zoë Moss,Zoë,Moss,Mobile,+447700900123,,\nBen Fry,Ben,Fry,,,Home,02079460000',
  ],
  [
    'Outlook',
    'Title,First Name,Last Name,Business Postal Code,Business Phone,Mobile Phone,Government ID Number,Location\n' +
      'Dr,Zoë,Moss,12345,,+447700900123,555123456,Leeds\n,Ben,Fry,,(020) 7946 0000,,,',
  ],
  [
    'Palm Desktop',
    `${palmDesktop('Moss', 'Zoë', '+447700900123', 'ask Ben')}\r\n${palmDesktop('Fry', 'Ben', '', '020 7946 0000 (desk)')}`,
  ],
  [
    'Palm Desktop with a header',
    'Last Name,First Name,Work,Home\nMoss,Zoë,+447700900123,\nFry,Ben,,02079460000',
  ],
])('reads %s like a clean file', async (_, content) => expect(await pairs(content)).toEqual(CLEAN));

it('reads a named encoding', async () => {
  expect(await pairs(Buffer.from('c8e2e0ed2c313132', 'hex'), '-', 'windows-1251')).toEqual([['Иван', '112']]);
});

it('makes an entry of each number, under SM and with no slot', async () => {
  const table =
    'Name,Mobile,Home Phone,E-mail\nAda,111 ::: 222,020 7946 0000 / 020 7946 0001 x12,a@example.org';
  expect((await readBooks(table))[0].entries).toEqual([
    entry(null, 'Ada', '111', { email: 'a@example.org' }),
    entry(null, 'Ada', '222'),
    entry(null, 'Ada', '02079460000'),
    entry(null, 'Ada', '02079460001p12'),
  ]);
});

it('counts contacts with no number', async () => {
  const file = await read('name,number\nAda,\nBen,www.example.org\nCy,112\n');
  expect(file.withoutNumber).toBe(2);
  expect(file.books[0].problems).toEqual([]);
});

it('keeps an odd number or none only in a row that has both its book and its slot', async () => {
  expect(await pairs('book,index,name,number\nMC,1,Ada,withheld\nMC,2,Ben,')).toEqual([
    ['Ada', 'withheld'],
    ['Ben', ''],
  ]);
  expect(await problemsOf('index,name,number\n1,Ada,withheld')).toHaveLength(1);
});

it('gives back the + that a spreadsheet took, by the type', async () => {
  expect(await pairs('name,number,type\nAda,447700900123,145\nBen,07700900123,145')).toEqual([
    ['Ada', '+447700900123'],
    ['Ben', '07700900123'],
  ]);
});

it('lists every bad row', async () => {
  expect(await problemsOf('name,number\nAda,4.47701E+11\n\nBen,12ab\nMoss, Cy,112\nDi,7700900123.0')).toEqual(
    [
      expect.stringMatching(/^row 2: Ada: "4.47701E\+11" is a number damaged by a spreadsheet/),
      'row 4: Ben: "12ab" is not a phone number',
      'row 5: 3 cells under 2 headings; a cell that holds "," needs quotation marks',
      expect.stringMatching(/^row 6: .*damaged by a spreadsheet/),
    ],
  );
});

it.each([
  ['Moss,Ada,112233\nFry,Ben,113344', 'whether column 1 or 2 holds the names'],
  ['name,town\nAda,Leeds', 'no column of numbers among name and town'],
  ['wer,phone\nAda,112', 'no column of names among wer and phone'],
])('names what is unclear in %j', async (table, message) => {
  await expect(read(table)).rejects.toThrow(message);
});
