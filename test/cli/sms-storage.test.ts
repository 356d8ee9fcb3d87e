import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MESSAGES } from '../../src/core/virtual/services/sms/memory.ts';
import { fixture, tempFile } from '../support/files.ts';
import { emptyStores, heldBy, NUMBER } from '../support/messages.ts';
import { servedPhone } from '../support/phone.ts';
import { palm } from '../support/run.ts';

const sms = (served, ...args) => served.palm(['sms', ...args, '--json']);
const unread = async (served) =>
  (await heldBy(served)).filter(({ stat }) => stat === 0).map(({ place }) => place);

test('list joins the parts over both stores, shows odd PDUs raw, and deletes nothing', async () => {
  const served = await servedPhone({ quirks: ['odd-messages'] });
  await palm(['virtual', 'inject', 'sms', 'Bank', `\x1b[2J${'я'.repeat(70)}`, '--parts', '1']);
  const { stdout, stderr } = await served.palm(['sms', 'list']);
  const rows = stdout.trimEnd().split('\n');
  expect(stderr).toBe('');
  expect(rows).toContain('ME:1\tread\t+447700900104\t2024-03-15T14:32:00+00:00\t明天见 🙂');
  expect(stdout).toMatch(/^SM:3\tunread\t.*\tThe ferry .* in June\.$/m);
  expect(stdout).toMatch(/\[wap-push\] 0106/);
  expect(stdout).toMatch(/\[broken PDU\] 0791/);
  expect(stdout).toMatch(/Bank.*\[incomplete: 1 of 2\] \\x1b\[2Jя+\[…\]/);
  expect([rows.length, (await heldBy(served)).length]).toEqual([11, 12]);
});

test('filters choose by status, sender and time, and unread messages stay so where they can', async () => {
  const served = await servedPhone();
  const numbers = async (...args) => (await sms(served, 'list', ...args)).json.map(({ number }) => number);
  expect(await numbers('--status', 'read', '--since', '2024-03-12', '--until', '2024-03-16')).toEqual([
    '+447700900101',
    '+447700900104',
  ]);
  expect(await numbers('--status', 'unread', '--from', '07700 900103')).toEqual(['+447700900103']);
});

test('read and delete take any part for the whole, and leave other unread mail unread', async () => {
  const served = await servedPhone();
  expect((await sms(served, 'read', 'me:1')).json.text).toBe('明天见 🙂');
  expect(await unread(served)).toEqual([3, 4, 5]);
  expect((await sms(served, 'read', '4')).json).toMatchObject({
    status: 'unread',
    indexes: [3, 4],
    complete: true,
  });
  expect((await sms(served, 'delete', '3', '4')).json).toMatchObject({ deleted: 1 });
  const missing = await sms(served, 'delete', '1', '3');
  expect([missing.code, missing.error.message]).toEqual([1, 'there is no message at SM:3']);
  expect((await heldBy(served)).map(({ storage, place }) => storage + place).join()).toBe(
    'SM1,SM2,SM5,ME1,ME2,ME3',
  );
});

test('delete --all needs consent, and a dry run deletes nothing', async () => {
  const served = await servedPhone({ quirks: ['odd-messages'] });
  expect([(await sms(served, 'delete', '--all')).error.code, served.wire()]).toEqual([
    'confirmation-required',
    '',
  ]);
  expect((await sms(served, 'delete', '--all', '--dry-run')).json).toMatchObject({
    dryRun: true,
    deleted: 10,
  });
  expect((await sms(served, 'delete', '--all', '--yes')).json).toMatchObject({ dryRun: false, deleted: 10 });
  expect(await heldBy(served)).toEqual([]);
});

test('a delete that the phone refuses halfway is exit 7', async () => {
  const served = await servedPhone({ quirks: ['refuse=CMGD=2'] });
  const { code, json } = await sms(served, 'delete', '--all', '--yes');
  expect([code, json.deleted]).toEqual([7, 1]);
});

test('a draft is stored whole, or not at all', async () => {
  const served = await servedPhone();
  const saved = await sms(served, 'save', NUMBER, 'x'.repeat(200), '--storage', 'ME');
  expect(saved.json).toMatchObject({ status: 'unsent', storage: 'ME', indexes: [4, 5] });
  expect((await served.edit(MESSAGES)).selected).toEqual(['SM', 'SM', 'SM']);

  const failing = await servedPhone({ quirks: ['refuse=CMGW=6'] });
  const before = await heldBy(failing);
  expect((await sms(failing, 'save', NUMBER, 'x'.repeat(200))).code).toBe(1);
  expect([failing.commands().includes('AT+CMGD=6'), await heldBy(failing)]).toEqual([true, before]);
});

test('storage shows usage, and a selection stays', async () => {
  const served = await servedPhone();
  expect((await sms(served, 'storage', 'select', '--receive', 'phone')).json).toEqual({
    read: 'SM',
    write: 'SM',
    receive: 'ME',
  });
  expect((await sms(served, 'storage', 'list')).json).toEqual([
    { storage: 'SM', used: 5, capacity: 50, selectedTo: ['read', 'write'] },
    { storage: 'ME', used: 3, capacity: 200, selectedTo: ['receive'] },
    { storage: 'SR', used: 0, capacity: 50, selectedTo: [] },
  ]);
  expect((await sms(served, 'storage', 'usage', 'TA')).code).toBe(6);
});

test('an export restores every PDU with its store and status, and a second import adds nothing', async () => {
  const served = await servedPhone();
  const before = await heldBy(served);
  const file = tempFile('all.json');
  await sms(served, 'export', '-o', file);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await emptyStores(served);
  expect((await sms(served, 'import', file)).json).toEqual({
    dryRun: false,
    imported: 7,
    present: 0,
    skipped: 0,
  });
  expect(await heldBy(served)).toEqual(before);
  expect((await sms(served, 'import', file)).json).toMatchObject({ imported: 0, present: 7 });
});

test('an import that does not fit writes nothing', async () => {
  const served = await servedPhone();
  await served.edit(MESSAGES, ({ stores }) => (stores.SM.capacity = 6));
  const { code, error } = await sms(served, 'import', fixture('formats/palm-messages-v1.json'));
  expect([code, error.message]).toEqual([1, 'SM has room for 1 part, not for 2']);
  expect(await heldBy(served)).toHaveLength(8);
});

test('the extension chooses the format, and a failed export leaves the last one', async () => {
  const [csv, mbox] = [tempFile('a.csv'), tempFile('a.mbox')];
  for (const file of [csv, mbox]) await palm(['-p', 'virtual', 'sms', 'export', '-o', file]);
  const failing = await servedPhone({ quirks: ['hang-up=CMGL'] });
  expect((await sms(failing, 'export', '-o', csv)).code).toBe(3);
  expect(readFileSync(csv, 'utf8')).toMatch(/^storage,indexes,status.*\r\nSM,1,read,deliver,PalmNet,/);
  expect(readFileSync(mbox, 'utf8').match(/^From /gm)).toHaveLength(7);
});

test('a backup that would lack messages is refused, unless the count is to be ignored', async () => {
  const served = await servedPhone({ quirks: ['refuse=CMGL/CMGR=2'] });
  const { code, stdout, error } = await sms(served, 'export');
  expect([code, stdout, error.message]).toEqual([
    1,
    '',
    expect.stringMatching(/counts 1 message that the phone would not/),
  ]);
  expect((await sms(served, 'export', '--ignore-count')).json.messages).toHaveLength(5);
});

test('deleting the read messages spares the unread ones, and those whose other parts may be unread', async () => {
  const served = await servedPhone();
  await served.edit(MESSAGES, ({ stores }) => (stores.SM.cells[2].stat = 1));
  expect((await sms(served, 'delete', '--status', 'read', '--storage', 'SM', '--yes')).json.deleted).toBe(2);
  expect((await heldBy(served)).filter(({ storage }) => storage === 'SM')).toMatchObject([
    { place: 3, stat: 1 },
    { place: 4, stat: 0 },
    { place: 5, stat: 0 },
  ]);
});

test('the messages of a version 1 virtual phone open whole', async () => {
  const state = tempFile('phone.json', readFileSync(fixture('formats/palm-virtual-phone-v1.messages.json')));
  const json = async (...args) => (await palm(['-p', `virtual:${state}`, ...args, '--json'])).json;
  const listed = await json('sms', 'list');
  expect([listed.length, listed.at(-1)]).toMatchObject([
    8,
    { storage: 'ME', status: 'unread', text: 'Code 1904' },
  ]);
  expect(await json('virtual', 'sent')).toMatchObject([
    { number: '5550100', text: 'Back at six', references: [1] },
  ]);
});
