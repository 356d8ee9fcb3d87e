import { expect, it } from 'vitest';
import { writeVcards } from '../../../src/core/contacts/formats/vcard.ts';
import { entry, pairs, read } from './support.ts';

const card = (...lines) => ['BEGIN:VCARD', ...lines, 'END:VCARD', ''].join('\r\n');
const bytes = (...lines) => Buffer.from(card(...lines, 'TEL:112'), 'latin1');

it.each([
  [
    'quoted-printable in a charset',
    'Иван',
    bytes('FN;CHARSET=windows-1251;QUOTED-PRINTABLE:=C8=E2=', '=E0=ED'),
  ],
  ['raw bytes in a charset', 'ソ', bytes('FN;CHARSET=SHIFT_JIS:\x83\x5c')],
  ['Windows-1252 unannounced', 'Zoë', bytes('FN:Zo\xeb')],
  ['a fold inside a character', 'Zoë', bytes('FN:Zo\xc3', ' \xab')],
  ['UTF-16', 'Zoë', Buffer.from(`\ufeff${card('FN:Zoë', 'TEL:112')}`, 'utf16le')],
  ['escapes', 'a,b;c\\n\nd', bytes('fn:a\\,b\\;c\\\\n\\Nd')],
  ['N alone', 'Ada B; C Moss', bytes('N:Moss;Ada;B\\; C;Dr;')],
  ['a photo', 'Ada', bytes('PHOTO;ENCODING=BASE64:', ' AAAA', 'BBBB==', '', 'item1.FN;X="a:b":Ada')],
  ['an agent', 'Ada', bytes('AGENT:', 'BEGIN:VCARD', 'FN:Ben', 'TEL:999', 'END:VCARD', 'FN:Ada')],
])('reads %s', async (_, name, content) => expect(await pairs(content)).toEqual([[name, '112']]));

it('reads tel: URIs', async () => {
  const uris = [
    'tel:+44-7700-900123;ext=5',
    'tel:555-0100;phone-context=+1-202',
    'tel:*100%23',
    'sip:a@example.org',
  ];
  const content = card(
    'VERSION:4.0',
    'FN:Ada',
    ...uris.map((uri) => `TEL;VALUE=uri;TYPE="voice,home":${uri}`),
  );
  expect((await pairs(content)).map(([, number]) => number)).toEqual([
    '+447700900123p5',
    '+12025550100',
    '*100#',
  ]);
});

it('refuses a card that runs into the next', async () => {
  await expect(read(`BEGIN:VCARD\nFN:Ada\n${card('FN:Ben')}`)).rejects.toThrow(
    'card 1 (line 1) has no END:VCARD',
  );
});

it('writes 3.0, folded at 75 bytes, and lets no name start a property', () => {
  const written = writeVcards([{ entries: [entry(1, `${'Ж'.repeat(60)}\r\nTEL:999`, '112')] }]);
  const lines = written.split('\r\n');
  expect(lines[1]).toBe('VERSION:3.0');
  expect(Math.max(...lines.map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
  expect(lines.filter((line) => line.startsWith('TEL'))).toEqual(['TEL:112']);
});
