// gammu and gnokii as clients of the virtual phone's books.
import { expect, it } from 'vitest';
import { PHONEBOOK } from '../../src/core/virtual/services/phonebook/memory.ts';
import { tempFile } from '../support/files.ts';
import { gammu, gnokii } from '../support/peers.ts';
import { servedPhone } from '../support/phone.ts';
import { palm, requirePeer } from '../support/run.ts';

const START = PHONEBOOK.initial();
const pairs = (entries) => entries.map(({ name, number }) => [name, number]);

it('gammu reads back what we imported', async (context) => {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  const added = [
    { name: 'Noor "N" Vale, \\ €', number: '+447700900321' },
    { name: 'Жанна 田', number: '*21#' },
  ];
  expect((await served.palm(['phb', 'import', '-'], { input: JSON.stringify(added) })).code).toBe(0);
  const { stdout } = await gammu(served, ['getallmemory', 'SM']);
  const read = [...stdout.matchAll(/number +: "(.*)"\nName +: "(.*)"/g)].map(([, number, name]) => [
    name,
    number,
  ]);
  expect(read).toEqual(pairs([...START.SM.slice(0, 8), ...added, ...START.SM.slice(8)]));
});

it('we read what gammu writes to the phone, and its backup of it', async (context) => {
  requirePeer(context, 'gammu');
  const served = await servedPhone();
  const card = tempFile(
    'a.vcf',
    'BEGIN:VCARD\nVERSION:3.0\nN:Жанна\nTEL:+447700900321\nX-GAMMU-MEMORY:SM\nEND:VCARD\n',
  );
  await gammu(served, ['addnew', card, '-yes', '-memory', 'SM']);
  expect((await served.palm(['phb', 'get', '9', '--json'])).json).toMatchObject({
    name: 'Жанна',
    number: '+447700900321',
  });
  const backup = tempFile('phone.backup');
  await gammu(served, ['backup', backup, '-yes']);
  const ours = (await served.palm(['phb', 'export'])).stdout;
  expect(await palm(['phb', 'diff', '-', backup, '--book', 'SM'], { input: ours })).toMatchObject({
    code: 0,
    stdout: '',
  });
});

it('gnokii reads the book', async (context) => {
  requirePeer(context, 'gnokii');
  const { stdout } = await gnokii(await servedPhone(), ['--getphonebook', 'SM', '1', 'end', '--raw']);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.replaceAll('\\,', ',').split(';').slice(0, 2)),
  ).toEqual(pairs(START.SM));
});
