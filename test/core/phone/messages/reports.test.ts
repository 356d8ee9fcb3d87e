import { describe, expect, test } from 'vitest';
import { openSender } from '../../../../src/commands/sms/sender.ts';
import {
  acknowledge,
  enableIndications,
  readIndication,
} from '../../../../src/core/phone/messages/indications.ts';
import { encodeStatusReport, encodeSubmit } from '../../../../src/core/sms/encode.ts';
import { stampTime } from '../../../../src/core/sms/time-stamp.ts';
import { MESSAGES } from '../../../../src/core/virtual/services/sms/memory.ts';
import { heldBy, incoming, NUMBER } from '../../../support/messages.ts';
import { memoryPhone } from '../../../support/phone.ts';
import { eventually } from '../../../support/run.ts';

const LONG = encodeSubmit({ number: NUMBER, content: 'x'.repeat(200), reportRequested: true });
const report = (reference, time = stampTime(Date.now())) =>
  encodeStatusReport({ number: NUMBER, reference, time, dischargeTime: time, statusCode: 0 });

const send = (virtual, wait) =>
  virtual.session(async (phone) => (await openSender(phone, [LONG], wait))(LONG));
const routing = (virtual) =>
  virtual.session(async (phone) => (await phone.query('AT+CNMI?')).texts().map(Number));

describe("every part's report is found and removed, and the user's mail is untouched", () => {
  test.each([
    'text-first',
    'reports-in=SM',
    'reports-in=ME',
    'cdsi-wrong-store,sms-first-index=0',
    'cnmi-no-mode-2',
    'cnmi-bfr-1',
    'cnmi-no-ds-2',
    'cnmi-no-ds-2,cds-comma',
    'cnmi-no-ds-2,csms-1',
    'cnmi-no-ds-2,csms-1,cnma-0',
    'csms-1,cds-no-ack',
    'reports-need-cnmi',
    'sms-unannounced',
    'refuse=CNMI',
    'report-status=32/0',
  ])('%s', async (quirks) => {
    const virtual = await memoryPhone({ quirks: [quirks] });
    await virtual.edit(MESSAGES, ({ stores }) => (stores.SM.cells[0].stat = 0));
    const before = await heldBy(virtual);
    expect(await send(virtual, 30_000)).toMatchObject({
      delivery: 'delivered',
      error: null,
      parts: [1, 2].map((reference) => ({ reference, delivery: 'delivered', statusCode: 0 })),
    });
    expect(await heldBy(virtual)).toEqual(before);
    if (!quirks.includes('refuse')) expect((await routing(virtual)).slice(0, 2)).toEqual([0, 0]);
  });
});

test('an unannounced report among the messages is found', async () => {
  const virtual = await memoryPhone({ quirks: ['sms-unannounced,reports-in=ME'] });
  expect((await send(virtual, 30_000)).delivery).toBe('delivered');
});

test('a failed delivery is an error that gives the reason', async () => {
  const { status, delivery, error } = await send(await memoryPhone({ quirks: ['report-status=70'] }), 30_000);
  expect([status, delivery, error.exit, error.message]).toEqual([
    'sent',
    'failed',
    1,
    expect.stringMatching(/validity period expired/),
  ]);
});

test('an old report with the same reference proves nothing, and stays', async () => {
  const virtual = await memoryPhone({ quirks: ['report-status=none'] });
  await virtual.schedule('sms', { pdus: [report(1), report(2)] });
  await virtual.edit(MESSAGES);
  const { status, delivery, error } = await send(virtual, 300);
  expect([status, delivery, error.exit]).toEqual(['sent', 'pending', 8]);
  expect((await heldBy(virtual)).filter(({ storage }) => storage === 'SR')).toHaveLength(2);
});

test('a direct report on another message is stored, not dropped', async () => {
  const other = report(99);
  const onReceive = (text) => void (text.startsWith('AT+CMGS') && virtual.schedule('sms', { pdus: [other] }));
  const virtual = await memoryPhone({ quirks: ['cnmi-no-ds-2'], onReceive });
  await send(virtual, 30_000);
  expect((await heldBy(virtual)).map(({ pdu }) => pdu)).toContain(other);
});

test('a report that comes after the run is kept by a phone that must be asked to', async () => {
  const virtual = await memoryPhone({ quirks: ['reports-need-cnmi'] });
  await send(virtual, undefined);
  const reports = async () => (await heldBy(virtual)).filter(({ storage }) => storage === 'SR');
  await eventually(async () => (await reports()).length === 2, 'both reports');
  expect((await routing(virtual))[3]).toBe(2);
});

test('new messages are stored and announced, and the routing is put back', async () => {
  const virtual = await memoryPhone({ quirks: ['mail-to-me'] });
  await virtual.session(async (phone) => {
    await phone.send('AT+CNMI=1,2,0,1,0');
    const heard = [];
    phone.channel.onUnsolicited((code) => heard.push(readIndication(code)));
    expect(await enableIndications(phone)).toEqual({ messages: true, reports: true });
    await virtual.schedule('sms', { pdus: incoming('Hi') });
    expect(await eventually(() => heard[0])).toEqual({
      kind: 'stored',
      isReport: false,
      slot: { storage: 'ME', index: 4 },
    });
  });
  expect(await routing(virtual)).toEqual([1, 2, 0, 1, 0]);
});

test('a missed acknowledgement stops the announcements, and they are turned on again', async () => {
  const virtual = await memoryPhone({ quirks: ['cnmi-no-ds-2,csms-1=20'] });
  await virtual.session(async (phone) => {
    const mt = async () => (await phone.query('AT+CNMI?')).int(1);
    await enableIndications(phone);
    await virtual.schedule('sms', { pdus: [report(1)] });
    await eventually(async () => (await mt()) === 0, 'the routing to be zeroed');
    expect([await acknowledge(phone), await mt()]).toEqual([false, 1]);
  });
});

test('a modem that hangs on the acknowledgement still yields the report', async () => {
  const virtual = await memoryPhone({ quirks: ['cnmi-no-ds-2,csms-1,cds-no-ack'] });
  const short = encodeSubmit({ number: NUMBER, content: 'Hi', reportRequested: true });
  const work = async (phone) => (await openSender(phone, [short], 30_000))(short);
  expect((await virtual.session(work, { timeout: 1000 })).delivery).toBe('delivered');
  expect(virtual.commands()).toContain('AT+CNMA=0');
});
