// The virtual phone's side of 3GPP TS 27.007, 8.11 to 8.14, byte for byte.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { logCall, PHONEBOOK } from '../../../src/core/virtual/services/phonebook/memory.ts';
import { fixture, tempFile } from '../../support/files.ts';
import { memoryPhone } from '../../support/phone.ts';
import { palm } from '../../support/run.ts';

async function lastReply(commands, quirks = []) {
  return (await memoryPhone({ quirks })).session(async ({ channel }) => {
    let reply;
    for (const command of commands.split(' | ')) reply = await channel.send(`AT${command}`);
    return [...reply.lines, reply.final].join(' | ');
  });
}

it.each([
  ['+CPBS?', '+CPBS: "SM",10,250 | OK'],
  ['+CPBR=?', '+CPBR: (1-250),40,30 | OK'],
  ['+CPBR=9,12', '+CPBR: 12,"02079460109",129,"O\'Hara, Ben" | OK'],
  ['+CPBR=251', '+CME ERROR: 21'],
  ['+CPBF="ada"', '+CPBF: 1,"+447700900101",145,"Ada Moss" | OK'],
  ['+CPBW=,"44123",145,"A"', '+CPBW: 9 | OK'],
  ['+CPBW=,"44123",145,"A" | +CPBR=9', '+CPBR: 9,"+44123",145,"A" | OK'],
  ['+CPBW=1 | +CPBR=1', 'OK'],
  ['+CPBW=1,"12x"', '+CME ERROR: 27'],
  [`+CSCS="UCS2" | +CPBW=1,"1",129,"${'0416'.repeat(15)}"`, '+CME ERROR: 24'],
  ['+CPBS="MC" | +CPBW=1,"1"', '+CME ERROR: 3'],
  ['+CPBS="FD" | +CPBW=1', '+CME ERROR: 17'],
  ['+CPBS="FD","5678" | +CPBW=1', 'OK'],
])('answers %s', async (commands, reply) => expect(await lastReply(commands)).toBe(reply));

it.each([
  ['cpbr-bare-range', '+CPBR=?', '+CPBR: 1-250,40,30 | OK'],
  ['cpbr-empty-range', '+CPBR=?', '+CPBR: (),40,30 | OK'],
  ['cpbs-no-counts', '+CPBS?', '+CPBS: "SM" | OK'],
  ['cpbr-no-ranges', '+CPBR=1,2', 'ERROR'],
  ['cpbr-no-gaps', '+CPBR=8,9', '+CME ERROR: 22'],
  ['cpbr-short=1', '+CPBR=12,20', '+CPBR: 12,"02079460109",129,"O\'Hara, Ben" | OK'],
  ['cpbr-after-ok', '+CPBR=20', 'OK'],
  ['cpbr-repeats', '+CPBR=20', `${'+CPBR: 20,"*100#",129,"Balance" | '.repeat(2)}OK`],
  ['cpbr-empty-error=-1', '+CPBR=9', '+CME ERROR: -1'],
  ['cpbr-empty-fields', '+CSCS="UCS2" | +CPBW=16,"",,"0041" | +CPBR=16', '+CPBR: 16,"",,"0041",,,, | OK'],
  ['cpbw-always-ucs2', `+CSCS="UCS2" | +CPBW=1,"1",129,"${'0041'.repeat(15)}"`, '+CME ERROR: 24'],
])('under %s answers %s wrongly', async (quirk, commands, reply) => {
  expect(await lastReply(commands, [quirk])).toBe(reply);
});

it('keeps the newest calls first, under their names', async () => {
  const device = await memoryPhone();
  await device.phone.transact(() => {
    for (let call = 0; call < 12; call++) logCall(device.phone.lines[0], 'DC', `10${call}`);
    logCall(device.phone.lines[0], 'DC', '+12025550111');
  });
  const { DC, LD } = await device.edit(PHONEBOOK);
  expect([DC.length, LD.length]).toEqual([14, 10]);
  expect(LD[0]).toEqual({ index: 1, name: 'Dara Quill', number: '+12025550111', type: 145 });
});

it('opens stored books of version 1 whole', async () => {
  const stored = readFileSync(fixture('formats/palm-virtual-phone-v1.phonebook.json'), 'utf8');
  const { json } = await palm([
    '-p',
    `virtual:${tempFile('phone.json', stored)}`,
    'phb',
    'export',
    '--book',
    'all',
  ]);
  const books = Object.fromEntries(json.books.map(({ book, entries }) => [book, entries]));
  expect(books).toMatchObject(JSON.parse(stored).phonebook);
});
