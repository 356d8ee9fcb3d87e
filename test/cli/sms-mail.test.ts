import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writePref } from '../../src/core/store/prefs.ts';
import { encodeStatusReport } from '../../src/core/sms/encode.ts';
import {
  arrive,
  homePath,
  inboxTexts,
  outbox,
  phoneWith,
  queue,
  receive,
  TWO_PARTS,
} from '../core/mail/support.ts';
import { addApp, recordLaunches } from '../support/apps.ts';
import { tempFile } from '../support/files.ts';
import { emptyStores, heldBy, incoming, NUMBER, sentBy } from '../support/messages.ts';
import { servedPhone } from '../support/phone.ts';
import { palm, PALM_BIN, run } from '../support/run.ts';

const CARD = Buffer.from('BEGIN:VCARD\r\nN:Moss;Ada\r\nEND:VCARD\r\n');
const card = () => incoming(CARD, { ports: { source: 0, destination: 9204 } });
const sentTexts = async (served) => (await sentBy(served)).map(({ text }) => text);

async function servedWith(pdus, ...quirks) {
  const served = await servedPhone({ quirks });
  await emptyStores(served);
  await arrive(served, ...pdus);
  return served;
}

describe('receive', () => {
  test('prints each message once, saves attachments, and heeds sms.leave', async () => {
    const served = await servedWith([incoming('Hi\x1b[2J\nthere'), card()]);
    await writePref('sms.leave', 'on');
    const first = await served.palm(['sms', 'receive', '--json', '--attachments', 'cards']);
    expect([first.code, first.stderr, (await heldBy(served)).length]).toEqual([0, '', 2]);
    expect(first.lines).toMatchObject([{ id: 1, text: 'Hi\x1b[2J\nthere', file: null }, { id: 2 }]);
    expect(fs.readFileSync(first.lines[1].file)).toEqual(CARD);
    expect(await served.palm(['sms', 'receive', '--no-keep'])).toMatchObject({
      code: 0,
      stdout: '',
      stderr: '',
    });
    expect(await heldBy(served)).toEqual([]);
  });

  test('a refused delete is exit 7, after the message is printed', async () => {
    const served = await servedWith([incoming('Hi\x1b[2J\nthere')], 'refuse=CMGD');
    const { code, stdout, stderr } = await served.palm(['sms', 'receive']);
    expect([code, stderr]).toEqual([7, expect.stringContaining('the phone still holds 1 PDU')]);
    expect(stdout).toMatch(/^1\t\+447700900123\t\S+\tHi[^\x1b\n]+there\n$/);
  });

  test('what could not be printed is printed by the next run', async () => {
    const served = await servedWith([incoming('Hi')]);
    const line = [
      '-c',
      '"$@" > /dev/full',
      'sh',
      process.execPath,
      PALM_BIN,
      'sms',
      'receive',
      '-p',
      served.port,
    ];
    expect((await run('sh', line)).code).toBe(1);
    expect((await served.palm(['sms', 'receive', '--json'])).lines).toMatchObject([{ text: 'Hi' }]);
  });

  test('when no file can grow, it fails and the phone keeps everything', async () => {
    const served = await servedWith([incoming('Hi')]);
    const line = ['-c', 'trap "" XFSZ; ulimit -f 0; exec "$@"', 'sh', process.execPath, PALM_BIN];
    const { code, error } = await run('sh', [...line, 'sms', 'receive', '--json', '-p', served.port]);
    expect([code, error.code, (await heldBy(served)).length]).toEqual([1, 'write-failed', 1]);
  });
});

test('the inbox is searched, shown, saved and pruned with no phone, past a damaged file', async () => {
  await receive(
    await phoneWith([incoming('Ferry at nine'), card(), incoming('Lost'), incoming(TWO_PARTS)[0]]),
  );
  const sms = (...args) => palm(['sms', ...args, '--json']);
  expect((await sms('inbox', 'FERRY')).json).toMatchObject([{ id: 1, number: NUMBER }]);
  expect(await sms('inbox', 'search', 'train')).toMatchObject({ code: 1, stdout: '[]\n' });
  expect(fs.readFileSync((await sms('inbox', 'save', '2')).json.file)).toEqual(CARD);
  fs.writeFileSync(homePath('inbox/messages/0/3.json'), '{');
  const listed = await sms('inbox', '--limit', '1');
  expect([listed.code, listed.json[0].id, listed.error.message]).toEqual([
    7,
    2,
    expect.stringContaining('3.json'),
  ]);
  expect((await sms('inbox', 'delete', '--all')).error.code).toBe('confirmation-required');
  expect((await sms('inbox', 'delete', '2', '3')).json.deleted).toBe(2);
  const [{ id }] = (await sms('parts')).json;
  expect((await sms('parts', 'release', id)).json.count).toBe(1);
  expect(inboxTexts()).toEqual(['Ferry at nine', expect.stringContaining('[…]')]);
});

describe('the outbox', () => {
  test('takes messages with no phone, rings the alarm, and overlapping flushes send each once', async () => {
    const launches = await recordLaunches('alarm');
    const send = (...args) => palm(['sms', 'send', NUMBER, ...args, '--json']);
    expect((await send('Due', '--at', '2024-01-01T00:00Z')).json).toMatchObject({ status: 'queued' });
    await send('Later', '--at', '2h', '--key', 'later');
    await queue('Plain');
    const served = await servedPhone();
    const flushes = await Promise.all([1, 2].map(() => served.palm(['sms', 'outbox', 'flush'])));
    expect(flushes).toMatchObject(Array(2).fill({ code: 0, stderr: '' }));
    expect(await sentTexts(served)).toEqual(['Due', 'Plain']);
    expect(launches()).toMatchObject([{ topic: 'alarm', params: { message: { text: 'Due' } } }]);
    expect((await palm(['sms', 'outbox', 'cancel', 'later', '--json'])).json).toMatchObject([
      { status: 'cancelled' },
    ]);
    expect((await palm(['sms', 'outbox', 'prune', '--older-than', '0s', '-y', '--json'])).json.deleted).toBe(
      3,
    );
    expect(await palm(['sms', 'outbox', 'flush'])).toMatchObject({ code: 0, stdout: '', stderr: '' });
  });

  test('with no phone a flush is exit 3; a doubt is exit 8, until a retry', async () => {
    const { id } = await queue('Hi');
    expect((await palm(['sms', 'outbox', 'flush'])).code).toBe(3);
    const served = await servedPhone({ quirks: ['send-fails=1@332'] });
    const doubt = await served.palm(['sms', 'outbox', 'flush', '--json']);
    expect([doubt.code, doubt.json[0].status, doubt.error.hint]).toEqual([
      8,
      'unknown',
      expect.stringContaining(id),
    ]);
    expect((await served.palm(['sms', 'outbox', 'retry', id])).code).toBe(0);
    expect(await sentTexts(served)).toEqual(['Hi']);
  });

  test('a flush fails on a report of failure, and leaves unread messages unread', async () => {
    const served = await servedWith([incoming('Unread')], 'report-status=none');
    await queue('Hi', { reportRequested: true });
    const [{ reference, time }] = (await served.palm(['sms', 'outbox', 'flush', '--json'])).json[0].parts;
    await arrive(
      served,
      encodeStatusReport({ number: NUMBER, reference, time, dischargeTime: time, statusCode: 70 }),
    );
    const { code, json } = await served.palm(['sms', 'outbox', 'flush', '--json']);
    expect([code, json[0].delivery, await heldBy(served)]).toMatchObject([1, 'failed', [{ stat: 0 }]]);
  });

  test('a repeat with a key needs no phone', async () => {
    const served = await servedPhone();
    const line = ['sms', 'send', NUMBER, 'Hi', '--key', 'k', '--wait-report', '1m', '--json'];
    expect((await served.palm(line)).json).toMatchObject({ delivery: 'delivered', repeat: false });
    const again = await palm(line);
    expect([again.code, again.json]).toMatchObject([
      0,
      { status: 'sent', delivery: 'delivered', repeat: true },
    ]);
    expect(await outbox()).toHaveLength(1);
  });

  test('a batch with a key, run again, sends only the rows that did not go', async () => {
    const served = await servedPhone({ quirks: ['send-fails=2'] });
    const input = '5550100,Same\n5550100,Same\n5550101,Other\n';
    const batch = () => served.palm(['sms', 'send', '--batch', '-', '--key', 'news', '--json'], { input });
    expect((await batch()).code).toBe(7);
    const again = await batch();
    expect([again.code, again.lines.map(({ repeat }) => repeat)]).toEqual([0, [true, false, true]]);
    expect(await sentTexts(served)).toEqual(['Same', 'Other', 'Same']);
  });
});

test('a stray byte in JSON lines is named, and does not make the rest Windows-1252', async () => {
  const bytes = Buffer.from(
    '{"number":"5550100","text":"Hi"}\n{"number":"5550100","text":"Caf\xc3\xa9 \xe9"}\n',
    'latin1',
  );
  const { code, error } = await palm([
    'sms',
    'send',
    '--batch',
    tempFile('b.jsonl', bytes),
    '--dry-run',
    '--json',
  ]);
  expect([code, error.message]).toEqual([2, expect.stringContaining('line 2 is not utf-8')]);
});

describe('handlers', () => {
  test('are told before and after an export and an import', async () => {
    const launches = await recordLaunches('sync-start,sync-finish');
    for (const args of [
      ['export', '-o', 'a.json'],
      ['import', 'a.json'],
    ])
      await palm(['-p', 'virtual', 'sms', ...args]);
    const params = { kind: 'messages', file: homePath('a.json') };
    expect(launches()).toMatchObject(
      ['export', 'import'].flatMap((direction) => [
        { topic: 'sync-start', params: { ...params, direction } },
        { topic: 'sync-finish', params: { ...params, direction, status: 'done' } },
      ]),
    );
  });

  test('are asked for a name that the phone book lacks, and must agree', async () => {
    const send = (...args) => palm(['sms', 'send', 'On Call', 'Hi', '--dry-run', '--json', ...args]);
    await addApp('rota', 'lookup', `test "$PALM_NAME" = "On Call" && echo '{"number":"555 0142"}'`);
    expect((await send('-p', 'virtual')).json.number).toBe('5550142');
    await addApp('other', 'lookup', `echo '{"number":"5550199"}'`);
    expect((await send()).error.code).toBe('ambiguous');
    await addApp('wrong', 'lookup', `echo '{"number":"555;ATD1"}'`);
    expect((await send()).error).toMatchObject({
      code: 'bad-number',
      message: expect.stringContaining('"wrong"'),
    });
  });
});
