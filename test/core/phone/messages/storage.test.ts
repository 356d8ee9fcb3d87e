import { describe, expect, test } from 'vitest';
import { listStored } from '../../../../src/core/phone/messages/listing.ts';
import { deleteStored, readStored } from '../../../../src/core/phone/messages/slots.ts';
import { countStore } from '../../../../src/core/phone/messages/stores.ts';
import { joinMessages, MESSAGE_STATUSES } from '../../../../src/core/sms/message.ts';
import { MESSAGES } from '../../../../src/core/virtual/services/sms/memory.ts';
import { emptyStores, heldBy, incoming } from '../../../support/messages.ts';
import { memoryPhone } from '../../../support/phone.ts';
import { scriptedModem } from '../../../support/scripted-modem.ts';

const contents = (items) =>
  items.map(({ storage, pdu, stat, status }) => [storage, pdu, status ?? MESSAGE_STATUSES[stat]]);

describe('every PDU is listed with its status, and the right one is deleted', () => {
  test.each([
    '',
    'cpms-list=wavecom',
    'cpms-list=flat',
    'cpms-list=empty',
    'cpms-set=ok',
    'cpms-set=named',
    'sms-first-index=0',
    'sms-first-index=900',
    'cmgl-hangs',
    'cmgl-hangs,sms-first-index=900,refuse=CMGD=?',
    'cmgl-renumbers',
    'cmgl-noise',
    'sms-header=short',
    'sms-header=quoted',
    'refuse=CMGL/CMGD=?,empty-sms-slot=ok',
    'refuse=CMGL/CMGD=?,empty-sms-slot=00',
    'refuse=CMGL/CMGD=?,empty-sms-slot=filler,sms-first-index=0',
    'odd-messages',
    'text-first',
    'chatter,echo-twice',
    'charsets=UCS2,ucs2-arguments',
    'sim-busy',
    'reboot=CMGL,text-first',
  ])('%s', async (quirks) => {
    const virtual = await memoryPhone({ quirks: quirks ? [quirks] : [] });
    await virtual.edit(MESSAGES, ({ stores }) => {
      stores.SM.cells.shift();
      if (/wavecom|flat/.test(quirks)) stores.ME.cells = [];
    });
    const before = await heldBy(virtual);
    const listed = await virtual.session(
      async (phone) => {
        const stored = await listStored(phone);
        for (const doomed of [stored[1], stored.at(-1)]) expect(await deleteStored(phone, doomed)).toBe(true);
        return stored;
      },
      quirks.includes('hangs') ? { timeout: 1000 } : {},
    );
    expect(contents(listed)).toEqual(contents(before));
    const kept = before.filter((_, at) => at !== 1 && at !== before.length - 1);
    expect((await heldBy(virtual)).map(({ pdu }) => pdu)).toEqual(kept.map(({ pdu }) => pdu));
    expect((await virtual.edit(MESSAGES)).selected?.[0] ?? 'SM').toBe('SM');
  });
});

const texts = async (virtual) => joinMessages(await virtual.session(listStored)).map(({ text }) => text);

test('new mail in another store than the one being read is found', async () => {
  const virtual = await memoryPhone({ quirks: ['mail-to-me'] });
  await emptyStores(virtual);
  await virtual.schedule('sms', { pdus: incoming('New') });
  expect(joinMessages(await virtual.session(listStored))).toMatchObject([{ storage: 'ME', text: 'New' }]);
});

test('a count of 0 neither skips the listing nor is believed at once', async () => {
  const virtual = await memoryPhone({ quirks: ['cpms-counts-0'] });
  await emptyStores(virtual);
  await virtual.session(async (phone) => {
    await countStore(phone, 'ME');
    await virtual.schedule('sms', { pdus: incoming('One') });
    expect(await listStored(phone, { stores: ['SM'] })).toHaveLength(1);
    await virtual.schedule('sms', { pdus: incoming('Two') });
    expect((await countStore(phone, 'SM')).used).toBe(2);
  });
});

test('reused references, a cut emoji and missing centres come out right', async () => {
  const virtual = await memoryPhone({ quirks: ['reused-refs,cut-emoji,pdu-without-smsc'] });
  expect(await texts(virtual)).toEqual(
    expect.arrayContaining([
      'Monday '.repeat(25).trim(),
      'Tuesday '.repeat(25).trim(),
      'Cut 🙂 in two',
      '明天见 🙂',
    ]),
  );
});

test('a slot that has changed since the listing is not deleted', async () => {
  const virtual = await memoryPhone();
  const before = await heldBy(virtual);
  const stale = { storage: 'SM', index: 1, pdu: incoming('Gone')[0] };
  expect(await virtual.session((phone) => deleteStored(phone, stale))).toBe(false);
  expect(await heldBy(virtual)).toEqual(before);
});

test('replies as manuals and bug reports give them', async () => {
  const [one, two] = [incoming('One')[0], incoming('Two')[0]];
  const modem = scriptedModem({
    'AT+CMGF?': '+CMGF: 0\nOK',
    'AT+CPMS=?': '+CPMS: (("SM","BM","SR"),("SM"))\nOK',
    'AT+CPMS?': '+CPMS: "SM",3,30,"SM",3,30\nOK',
    'AT+CPMS="SR"': '+CMS ERROR: 302',
    'AT+CMGL=4': `+CMGL: 0,0,"Quill, Ada",22\n^RSSI: 20\n\n${one.toLowerCase()}+CMGL: 17,3,22\n${two},0\n+CMGL: 18,0,,0\n00\nOK`,
    'AT+CMGR=17': `+CMGR: 3,"",22\n${two}FFFF\nOK`,
    'AT+CMGR=18': '+CMGR: 0,,0\n00\nOK',
  });
  await modem.session(async (phone) => {
    expect(await listStored(phone)).toEqual([
      { storage: 'SM', index: 0, status: 'unread', pdu: one },
      { storage: 'SM', index: 17, status: 'sent', pdu: two },
    ]);
    expect(await readStored(phone, { storage: 'SM', index: 18 })).toBeNull();
  });
});

test('a phone that shows none of its messages is an error, not an empty list', async () => {
  const virtual = await memoryPhone({ quirks: ['refuse=CMGL/CMGR'] });
  await expect(virtual.session(listStored)).rejects.toMatchObject({ device: 'ERROR' });
});

test('a store that is offered but will not open does not hide the others', async () => {
  const virtual = await memoryPhone({ quirks: ['refuse=CPMS="ME"'] });
  const warnings = [];
  expect(await virtual.session(listStored, { warn: (text) => warnings.push(text) })).toHaveLength(5);
  expect(warnings).toEqual([expect.stringContaining('cannot list ME')]);
});
