import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { catchingDirect } from '../../../src/core/mail/direct.ts';
import { saveAttachment } from '../../../src/core/mail/inbox/attachments.ts';
import { deleteMessages } from '../../../src/core/mail/inbox/filing.ts';
import { dropWaiting, listWaiting, releaseWaiting } from '../../../src/core/mail/inbox/parts.ts';
import { openReader } from '../../../src/core/mail/inbox/reader.ts';
import { previewWaiting, receiveAnnounced, receiveWaiting } from '../../../src/core/mail/receive.ts';
import { readIndication, storeMessages } from '../../../src/core/phone/messages/indications.ts';
import { MESSAGES } from '../../../src/core/virtual/services/sms/memory.ts';
import { tempDir } from '../../support/files.ts';
import { emptyStores, heldBy, incoming } from '../../support/messages.ts';
import { memoryPhone } from '../../support/phone.ts';
import { eventually } from '../../support/run.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';
import { arrive, homePath, inbox, inboxTexts, noDamage, noSpace, phoneWith, receive } from './support.ts';
import { skipTime, THREE_PARTS, TWO_PARTS, watchDisk } from './support.ts';

const DAY = 86_400_000;
const KEEP = { keep: true };
const all = (waiting) => waiting;

function damageLog() {
  const errors = [];
  return { errors, onDamage: (error) => void errors.push(error) };
}

describe("every message is moved, and the user's own stay", () => {
  test.each([
    'mail-to-me',
    'sms-first-index=0',
    'sms-first-index=900',
    'cmgl-renumbers',
    'cmgl-noise',
    'refuse=CMGL',
    'cpms-counts-0',
    'cpms-set',
    'sms-header',
    'pdu-without-smsc',
    'empty-sms-slot=filler',
    'empty-sms-slot=ok',
    'chatter',
    'reboot=CMGD',
  ])('%s', async (quirk) => {
    const virtual = await memoryPhone({ quirks: [quirk] });
    await arrive(virtual, incoming('New'));
    const own = (await heldBy(virtual)).filter(({ stat }) => stat > 1);
    if (quirk.startsWith('reboot')) await receive(virtual).catch(() => undefined);
    expect((await receive(virtual)).undeleted).toEqual([]);
    expect(inbox().map(({ complete }) => complete)).toEqual(Array(7).fill(true));
    expect(inboxTexts()).toContain('New');
    expect(await heldBy(virtual)).toEqual(own);
  });

  test('a broken PDU and an MMS notice are kept as they came', async () => {
    const virtual = await memoryPhone({ quirks: ['odd-messages'] });
    const before = (await heldBy(virtual)).filter(({ stat }) => stat < 2).map(({ pdu }) => pdu);
    await receive(virtual);
    expect(
      inbox()
        .flatMap(({ pdus }) => pdus)
        .sort(),
    ).toEqual(before.sort());
    expect(inbox().map(({ attachment }) => attachment?.kind)).toContain('wap-push');
  });
});

test('a modem that answers as 27.005 writes it has its message on disk before the delete', async () => {
  // An SMS-DELIVER of "Hi" from +447700900123, put together from 23.040, 9.2.2.1.
  const pdu = ['00', '04', '0C91447700091032', '00', '00', '42401021000000', '02', 'C834'].join('');
  let atDelete = null;
  const modem = scriptedModem({
    'AT+CMGF?': '+CMGF: 0\nOK',
    'AT+CPMS=?': '+CPMS: ("SM"),("SM"),("SM")\nOK',
    'AT+CPMS?': '+CPMS: "SM",1,20,"SM",1,20,"SM",1,20\nOK',
    'AT+CMGL=4': `+CMGL: 7,0,,21\n${pdu}\nOK`,
    'AT+CMGR=7': () => (atDelete ? '+CMS ERROR: 321' : `+CMGR: 1,,21\n${pdu}\nOK`),
    'AT+CMGD=7': () => ((atDelete = inbox()), 'OK'),
  });
  expect(await receive(modem)).toEqual({ ids: [1], undeleted: [] });
  expect(atDelete).toMatchObject([
    { number: '+447700900123', text: 'Hi', time: '2024-04-01T12:00:00+00:00' },
  ]);
});

describe('exactly once', () => {
  test('with --keep, however often it runs, and then without', async () => {
    const virtual = await phoneWith([incoming('One'), incoming(TWO_PARTS)]);
    expect((await receive(virtual, KEEP)).ids).toEqual([1, 2]);
    expect((await receive(virtual, KEEP)).ids).toEqual([]);
    await arrive(virtual, incoming('One'));
    expect((await receive(virtual, KEEP)).ids).toEqual([3]);
    expect(await heldBy(virtual)).toHaveLength(4);
    expect((await receive(virtual)).ids).toEqual([]);
    expect([inboxTexts(), await heldBy(virtual)]).toEqual([['One', TWO_PARTS, 'One'], []]);
    expect(fs.readdirSync(homePath('inbox/receipts'))).toEqual([]);
  });

  test('a kept message is known when the phone moves it or makes it unread, or the inbox deletes it', async () => {
    const virtual = await phoneWith([incoming('Kept')]);
    await receive(virtual, KEEP);
    await deleteMessages([1], noDamage);
    await virtual.edit(MESSAGES, ({ stores }) =>
      stores.ME.cells.push({ ...stores.SM.cells.pop(), place: 9, stat: 0 }),
    );
    expect((await receive(virtual, KEEP)).ids).toEqual([]);
    await arrive(virtual, incoming('Next'));
    expect((await receive(virtual, KEEP)).ids).toEqual([2]);
  });

  test('a kept message is known after a listing that lacked it', async () => {
    const virtual = await phoneWith([incoming('Kept')]);
    await receive(virtual, KEEP);
    const cells = await virtual.edit(MESSAGES, ({ stores }) => stores.SM.cells.splice(0));
    await receive(virtual, KEEP);
    await virtual.edit(MESSAGES, ({ stores }) => (stores.SM.cells = cells));
    expect((await receive(virtual, KEEP)).ids).toEqual([]);
  });

  test('the receipt of a message that someone else deleted does not stay for ever', async () => {
    const virtual = await phoneWith([incoming('Kept')]);
    await receive(virtual, KEEP);
    await emptyStores(virtual);
    await receive(virtual, KEEP);
    skipTime(2 * DAY);
    await receive(virtual, KEEP);
    expect(fs.readdirSync(homePath('inbox/receipts'))).toEqual([]);
  });

  test('when deletes are refused', async () => {
    const virtual = await phoneWith([incoming('One'), incoming('Two')], { quirks: ['refuse=CMGD'] });
    expect(await receive(virtual)).toMatchObject({ ids: [1, 2], undeleted: { length: 2 } });
    expect(await receive(virtual)).toMatchObject({ ids: [], undeleted: { length: 2 } });
    virtual.phone.quirks.delete('refuse');
    expect([await receive(virtual), await heldBy(virtual)]).toEqual([{ ids: [], undeleted: [] }, []]);
  });

  test('when the phone says OK to a delete and keeps the message', async () => {
    const onReceive = (text) => {
      if (!text.startsWith('AT+CMGD=1')) return true;
      virtual.phone.receive(Buffer.from('AT\r'));
      return false;
    };
    const virtual = await phoneWith([incoming('Stuck')], { onReceive });
    expect(await receive(virtual)).toMatchObject({ ids: [1], undeleted: [{ code: 'verify-failed' }] });
    expect(await receive(virtual)).toMatchObject({ ids: [], undeleted: [{ code: 'verify-failed' }] });
  });

  test.each([
    ['short', 'Twin'],
    ['long', TWO_PARTS],
  ])('two %s messages with the same bytes are two, together or apart', async (_, text) => {
    const pdus = incoming(text);
    const virtual = await phoneWith([pdus, pdus]);
    await receive(virtual);
    await arrive(virtual, pdus);
    await receive(virtual);
    expect(inboxTexts()).toEqual([text, text, text]);
  });

  test('a preview stores and deletes nothing, and leaves out what is known', async () => {
    const virtual = await phoneWith([incoming('Old')]);
    await receive(virtual, KEEP);
    await arrive(virtual, incoming('New'));
    const pdus = await virtual.session((phone) => previewWaiting(phone, noDamage));
    expect([pdus.map(({ pdu }) => pdu), inboxTexts()]).toEqual([incoming('New'), ['Old']]);
    expect(await heldBy(virtual)).toHaveLength(2);
  });

  test('two modems fill one inbox at the same time', async () => {
    const texts = (side) => Array.from({ length: 4 }, (_, at) => `${side}${at}`);
    const phones = await Promise.all(
      ['a', 'b'].map((side) => phoneWith(texts(side).map((text) => incoming(text)))),
    );
    await Promise.all(phones.map((virtual) => receive(virtual)));
    expect(inboxTexts().sort()).toEqual([...texts('a'), ...texts('b')]);
  });
});

describe('parts', () => {
  const [first, second, third] = incoming(THREE_PARTS);

  test('leave the phone, wait across runs and join in any order', async () => {
    const virtual = await phoneWith([third]);
    await receive(virtual);
    await arrive(virtual, first);
    await receive(virtual);
    expect([inbox(), await heldBy(virtual)]).toEqual([[], []]);
    expect(await listWaiting(noDamage)).toMatchObject([{ complete: false, missingParts: [2] }]);
    await arrive(virtual, second);
    await receive(virtual);
    expect([inboxTexts(), await listWaiting(noDamage)]).toEqual([[THREE_PARTS], []]);
  });

  test('one that the network repeats makes no second message, and does not wait', async () => {
    const virtual = await phoneWith([first, second, second, third]);
    await receive(virtual);
    await arrive(virtual, third);
    await receive(virtual);
    expect([inboxTexts(), await listWaiting(noDamage)]).toEqual([[THREE_PARTS], []]);
  });

  test('an old one does not join a later message with its reference', async () => {
    const old = incoming('old '.repeat(50), { partRef: 7, time: '2024-03-01T12:00:00+00:00' });
    const fresh = incoming(TWO_PARTS, { partRef: 7 });
    const virtual = await phoneWith([old[0]]);
    for (const pdu of fresh.toReversed()) {
      await arrive(virtual, pdu);
      await receive(virtual);
    }
    expect(inboxTexts()).toEqual([TWO_PARTS]);
    expect(await listWaiting(noDamage)).toMatchObject([{ pdus: [old[0]] }]);
  });

  test('can be released with their gap', async () => {
    await receive(await phoneWith([first, third]));
    expect(await releaseWaiting(all, noDamage)).toEqual([1]);
    expect(inbox()).toMatchObject([{ complete: false, text: expect.stringContaining('[…]') }]);
    expect(await listWaiting(noDamage)).toEqual([]);
  });

  test('that were dropped are not received again from a phone that kept them', async () => {
    const virtual = await phoneWith([first]);
    await receive(virtual, KEEP);
    expect(await dropWaiting(all, noDamage)).toHaveLength(1);
    await receive(virtual, KEEP);
    expect([inbox(), await listWaiting(noDamage)]).toEqual([[], []]);
  });
});

describe('what the phone announces', () => {
  const route = (virtual, routing) => virtual.session((phone) => phone.send(`AT+CNMI=${routing}`));

  test.each([
    ['stored', '2,1', []],
    ['direct', '2,2', []],
    ['direct, and to be acknowledged', '2,2', ['csms-1']],
  ])('%s, lands once', async (_, routing, quirks) => {
    const virtual = await phoneWith([], { quirks });
    await route(virtual, routing);
    await virtual.session(async (phone) => {
      const heard = [];
      phone.channel.onUnsolicited((code) => heard.push(readIndication(code)));
      for (const id of [1, 2]) {
        await arrive(virtual, incoming('Twin'));
        const indication = await eventually(() => heard.shift());
        expect((await receiveAnnounced(phone, indication, { keep: false, onDamage: noDamage })).ids).toEqual([
          id,
        ]);
      }
    });
    expect([(await receive(virtual)).ids, await heldBy(virtual)]).toEqual([[], []]);
  });

  const withDirect = (virtual, then) =>
    virtual.session((phone) =>
      catchingDirect(phone, noDamage, async () => {
        await arrive(virtual, incoming('Direct'));
        await phone.send('AT');
        return then(phone);
      }),
    );

  test('one that comes straight to the line during a run is stored, even when the link is then lost', async () => {
    const virtual = await phoneWith();
    await route(virtual, '2,2');
    const listing = (phone) => receiveWaiting(phone, { keep: false, onDamage: noDamage });
    expect((await withDirect(virtual, listing)).ids).toEqual([1]);
    const unplug = (phone) => (virtual.phone.hangUp(), phone.pause(60_000));
    await expect(withDirect(virtual, unplug)).rejects.toMatchObject({ code: 'link-lost' });
    expect(inboxTexts()).toEqual(['Direct', 'Direct']);
  });

  test('with a full disk, the error holds that PDU', async () => {
    const virtual = await phoneWith();
    await route(virtual, '2,2');
    watchDisk((name) => {
      if (name === 'writeFileSync') throw noSpace();
    });
    await expect(withDirect(virtual, () => ({ ids: [], undeleted: [] }))).rejects.toMatchObject({
      code: 'write-failed',
      hint: expect.stringContaining(incoming('Direct')[0]),
    });
  });

  test('a modem that was left routing to the line is made to store', async () => {
    const virtual = await phoneWith();
    await route(virtual, '2,2');
    expect(await virtual.session(storeMessages)).toBe(true);
    await arrive(virtual, incoming('Later'));
    expect(await heldBy(virtual)).toHaveLength(1);
  });
});

describe('trouble on disk', () => {
  test('a full disk deletes nothing from the phone', async () => {
    const virtual = await phoneWith([incoming('One'), incoming('Two')]);
    let writes = 0;
    watchDisk((name) => {
      if (name === 'writeFileSync' && ++writes > 1) throw noSpace();
    });
    await expect(receive(virtual)).rejects.toMatchObject({ code: 'write-failed' });
    expect(virtual.wire()).not.toContain('CMGD');
  });

  test.each(['', '{"format":"palm-inbox-message","version":1,"parts":[]}', '\0\0\0'])(
    'a message file that holds %j is named, and blocks nothing',
    async (content) => {
      const virtual = await phoneWith([incoming('One'), incoming('Two')]);
      await receive(virtual);
      fs.writeFileSync(homePath('inbox/messages/0/2.json'), content);
      await arrive(virtual, incoming('Three'));
      const { errors, onDamage } = damageLog();
      await receive(virtual);
      expect(inbox({}, onDamage)).toMatchObject([{ text: 'One' }, { id: 3, text: 'Three' }]);
      expect(errors).toMatchObject([{ code: 'bad-file', message: expect.stringContaining('2.json') }]);
    },
  );

  test('a damaged receipt is set aside, and told of once', async () => {
    const virtual = await phoneWith([incoming(TWO_PARTS)[0]]);
    await receive(virtual);
    const [name] = fs.readdirSync(homePath('inbox/receipts'));
    fs.writeFileSync(homePath('inbox/receipts', name), '{');
    await arrive(virtual, incoming('Fine'));
    const { errors, onDamage } = damageLog();
    await receive(virtual, { onDamage });
    await receive(virtual, { onDamage });
    expect([errors.length, inboxTexts(), fs.readdirSync(homePath('inbox/damaged'))]).toEqual([
      1,
      ['Fine'],
      [name],
    ]);
  });

  test.each([
    ['damaged', 'rubbish'],
    ['out of date', '{"format":"palm-inbox-mark","version":1,"id":0}'],
  ])('no message is overwritten when the count is %s', async (_, content) => {
    const virtual = await phoneWith([incoming('One'), incoming('Two')]);
    await receive(virtual);
    await deleteMessages([1], noDamage);
    fs.writeFileSync(homePath('inbox/marks/filed.json'), content);
    await arrive(virtual, incoming('Three'), incoming('Four'));
    await receive(virtual, damageLog());
    expect(inboxTexts().sort()).toEqual(['Four', 'Three', 'Two']);
  });

  test('every file and folder is private', async () => {
    await receive(await phoneWith([incoming('One')]), KEEP);
    const names = ['', ...fs.readdirSync(homePath('inbox'), { recursive: true })];
    expect(names.length).toBeGreaterThan(6);
    expect(names.filter((name) => fs.statSync(homePath('inbox', name)).mode & 0o077)).toEqual([]);
  });
});

test('a reader is offered a message until it has taken it, and then never', async () => {
  await receive(await phoneWith([incoming('One'), incoming('Two')]));
  const open = (name, start) => openReader(name, { start, onDamage: noDamage });
  const offered = [];
  const failOnce = ({ id }) => {
    if (offered.push(id) === 2) throw new Error('cut off');
  };
  await expect((await open('a', 'oldest')).takeNew(failOnce)).rejects.toThrow('cut off');
  const readers = await Promise.all([open('a', 'oldest'), open('a', 'oldest'), open('b', 'next')]);
  await Promise.all(readers.map((reader) => reader.takeNew(failOnce)));
  expect(offered).toEqual([1, 2, 2]);
});

test('a search ignores case and accents, and takes a number in either form', async () => {
  const other = { number: '+447700900555', time: '2024-05-01T12:00:00+00:00' };
  await receive(await phoneWith([incoming('Grüße aus Köln'), incoming('Köln is far', other)]));
  const ids = (query) => inbox(query).map(({ id }) => id);
  expect(ids({ text: 'KOLN' })).toEqual([1, 2]);
  expect(ids({ text: 'far koln' })).toEqual([2]);
  expect(ids({ number: '07700 900555' })).toEqual([2]);
  expect(ids({ until: Date.parse('2024-04-15') })).toEqual([1]);
  expect(ids({ text: '.*' })).toEqual([]);
});

describe('an attachment', () => {
  const card = Buffer.from('BEGIN:VCARD\r\nN:../../.profile\r\nFN:/etc/$(x)\r\nEND:VCARD\r\n');

  async function received() {
    const options = { number: '../../x', ports: { source: 0, destination: 9204 } };
    await receive(await phoneWith([incoming(card, options)]));
    return inbox()[0];
  }

  test('is named by palm, whatever its sender and content say', async () => {
    const [message, folder] = [await received(), tempDir()];
    expect(message.number).toBe('../../x');
    expect([saveAttachment(message, folder), saveAttachment(message, folder)]).toEqual(
      Array(2).fill(`${folder}/sms-1.vcf`),
    );
    expect([fs.readdirSync(folder), fs.readFileSync(`${folder}/sms-1.vcf`)]).toEqual([['sms-1.vcf'], card]);
  });

  test('replaces no file, and follows no link', async () => {
    const folder = tempDir();
    fs.writeFileSync(`${folder}/sms-1.vcf`, 'mine');
    fs.symlinkSync(`${folder}/target`, `${folder}/sms-1-2.vcf`);
    expect(saveAttachment(await received(), folder)).toBe(`${folder}/sms-1-3.vcf`);
    expect([fs.readFileSync(`${folder}/sms-1.vcf`, 'utf8'), fs.existsSync(`${folder}/target`)]).toEqual([
      'mine',
      false,
    ]);
  });
});
