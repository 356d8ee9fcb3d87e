import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ringAlarms } from '../../../src/core/mail/outbox/alarms.ts';
import { nextDue } from '../../../src/core/mail/outbox/flush.ts';
import { enqueueKeyed, findRepeat, sendKeyed } from '../../../src/core/mail/outbox/keyed.ts';
import {
  asCancelled,
  asRetried,
  changeWhenIdle,
  enqueue,
  findEntry,
} from '../../../src/core/mail/outbox/queue.ts';
import { awaitsReports } from '../../../src/core/mail/outbox/reports.ts';
import { encodeStatusReport } from '../../../src/core/sms/encode.ts';
import { CENTRE } from '../../../src/core/virtual/services/sms/centre.ts';
import { heldBy, incoming, NUMBER, sentBy } from '../../support/messages.ts';
import { scriptedModem } from '../../support/scripted-modem.ts';
import { arrive, flush, homePath, inbox, noDamage, noSpace, outbox, outgoing, phoneWith } from './support.ts';
import { queue, receive, sentPdus, skipTime, THREE_PARTS, TWO_PARTS, watchDisk } from './support.ts';

const [MINUTE, HOUR] = [60_000, 3_600_000];
const phoneThat = (...quirks) => phoneWith([], { quirks });
const sentTexts = async (virtual) => (await sentBy(virtual)).map(({ text }) => text);
const partStatuses = ({ parts }) => parts.map(({ status }) => status);

describe('a flush', () => {
  test('sends what is due in order, and the rest when its time comes', async () => {
    const virtual = await phoneThat();
    const later = await queue('Later', {}, Date.now() + HOUR);
    for (const text of ['One', TWO_PARTS, 'Three']) await queue(text);
    await flush(virtual);
    expect([await flush(virtual), nextDue(noDamage)]).toEqual([[], Date.parse(later.due)]);
    skipTime(HOUR);
    await flush(virtual);
    expect([await sentTexts(virtual), nextDue(noDamage)]).toEqual([
      ['One', TWO_PARTS, 'Three', 'Later'],
      null,
    ]);
  });

  test('that overlaps others, on several modems, sends each message once', async () => {
    const texts = Array.from({ length: 9 }, (_, at) => `${at} ${TWO_PARTS}`);
    for (const text of texts) await queue(text);
    const phones = await Promise.all([1, 2, 3].map(() => phoneWith([], { latency: 2 })));
    await Promise.all(phones.map((virtual) => flush(virtual)));
    const sent = await Promise.all(phones.map(sentTexts));
    expect(sent.flat().sort()).toEqual(texts);
    expect(sent.filter(({ length }) => length > 0).length).toBeGreaterThan(1);
  });

  test('backs off after each refusal, up to an hour, and gives up at the limit', async () => {
    const virtual = await phoneThat('send-fails=@42');
    skipTime(1000 - (Date.now() % 1000));
    await queue('Hi');
    const pauses = [];
    while ((await flush(virtual))[0].due !== null) {
      pauses.push((nextDue(noDamage) - Date.now()) / MINUTE);
      expect(await flush(virtual)).toEqual([]);
      skipTime(nextDue(noDamage) - Date.now());
    }
    expect(pauses).toEqual([1, 2, 4, 8, 16, 32, 60, 60, 60]);
    expect(await outbox()).toMatchObject([
      { status: 'failed', attempts: 10, error: { device: '+CMS ERROR: 42' } },
    ]);
  });

  test('gives up at once on a number that does not exist, and goes on to the next', async () => {
    await queue('One');
    await queue('Two');
    expect(await flush(await phoneThat('send-fails=1@1'))).toMatchObject([
      { status: 'failed', due: null },
      { status: 'sent' },
    ]);
  });

  test('resumes at the unsent part', async () => {
    const virtual = await phoneThat('send-fails=2@42');
    const { parts } = await queue(THREE_PARTS);
    expect((await flush(virtual)).map(partStatuses)).toEqual([['sent', 'failed', 'unsent']]);
    skipTime(MINUTE);
    expect(await flush(virtual)).toMatchObject([{ status: 'sent', error: null }]);
    expect(await sentPdus(virtual)).toEqual(parts.map(({ pdu }) => pdu));
  });

  test('leaves a message that was begun to the SIM that began it', async () => {
    await queue(TWO_PARTS);
    await flush(await phoneThat('send-fails=2@42'));
    skipTime(MINUTE);
    const other = scriptedModem({ 'AT+CGSN': '350000000000014\nOK' });
    expect(await flush(other)).toEqual([]);
    expect(other.wire).not.toContain('CMGS');
  });

  test.each([
    ['no answer', 'send-unanswered=2', 1],
    ["the network's time-out", 'send-fails=2@332', 0],
  ])('calls a part unknown after %s, and only a retry sends it again', async (_, quirk, went) => {
    const virtual = await phoneThat(quirk);
    const { id, parts } = await queue(THREE_PARTS);
    const copies = async () => {
      const sent = await sentPdus(virtual);
      return parts.map(({ pdu }) => sent.filter((each) => each === pdu).length);
    };
    await flush(virtual, {}, { timeout: 1500 }).catch((error) => expect(error.code).toBe('timeout'));
    for (const pause of [0, 24 * HOUR]) {
      skipTime(pause);
      await flush(virtual);
    }
    expect((await outbox()).map(partStatuses)).toEqual([['sent', 'unknown', 'sent']]);
    expect(await copies()).toEqual([1, went, 1]);
    await changeWhenIdle(id, asRetried);
    expect(await flush(virtual)).toMatchObject([{ status: 'sent' }]);
    expect(await copies()).toEqual([1, went + 1, 1]);
  });

  test('costs a message no attempt when the fault is with the phone', async () => {
    await queue('One');
    await queue('Two');
    await expect(flush(await phoneThat('no-smsc'))).rejects.toMatchObject({ code: 'no-smsc' });
    expect(await outbox()).toMatchObject(Array(2).fill({ status: 'queued', attempts: 0 }));
  });

  test('sends nothing that it cannot write down', async () => {
    const virtual = await phoneThat();
    await queue('Hi');
    watchDisk((name) => {
      if (name === 'writeFileSync') throw noSpace();
    });
    await expect(flush(virtual)).rejects.toMatchObject({ code: 'write-failed' });
    expect([await sentPdus(virtual), await outbox()]).toMatchObject([[], [{ status: 'queued' }]]);
  });

  test('names a damaged file, leaves it as it is, and sends the others', async () => {
    const virtual = await phoneThat();
    const file = homePath('outbox/waiting', `${(await queue('One')).id}.json`);
    await queue('Two');
    fs.truncateSync(file, 100);
    const errors = [];
    await flush(virtual, { onDamage: (error) => errors.push(error.message) });
    expect(errors[0]).toContain(file);
    expect([await sentTexts(virtual), fs.statSync(file).size]).toEqual([['Two'], 100]);
  });
});

test('a cancelled message waits for a retry, and a sent one takes neither', async () => {
  const virtual = await phoneThat();
  const { id } = await queue('Hi');
  await changeWhenIdle((await findEntry(id.slice(0, 4))).id, asCancelled);
  expect([await flush(virtual), (await outbox())[0].status]).toEqual([[], 'cancelled']);
  await changeWhenIdle(id, asRetried);
  await flush(virtual);
  for (const change of [asRetried, asCancelled])
    await expect(changeWhenIdle(id, change)).rejects.toMatchObject({ code: 'not-allowed' });
  expect(await sentTexts(virtual)).toEqual(['Hi']);
});

describe('a report', () => {
  const ASKING = { reportRequested: true };
  const reportOn = ({ reference, time }, statusCode, number = NUMBER) =>
    encodeStatusReport({ number, reference, time, dischargeTime: time, statusCode });
  const deliveries = async () => (await outbox()).map(({ delivery }) => delivery);

  test('is matched to each part, and a final one stands', async () => {
    const virtual = await phoneThat('report-status=none');
    await queue(TWO_PARTS, ASKING);
    const [{ id, parts }] = await flush(virtual);
    await arrive(virtual, reportOn(parts[0], 0, '07700900123'), reportOn(parts[1], 32));
    await receive(virtual);
    expect([await deliveries(), awaitsReports(noDamage)]).toEqual([['pending'], true]);
    await arrive(virtual, reportOn(parts[1], 0), reportOn(parts[0], 32));
    await receive(virtual);
    expect([await deliveries(), awaitsReports(noDamage)]).toEqual([['delivered'], false]);
    expect(inbox().map(({ outboxId }) => outboxId)).toEqual(Array(4).fill(id));
  });

  test('goes by recipient and time when the reference has come round again', async () => {
    const virtual = await phoneThat('report-status=none');
    const sent = [];
    for (const number of [NUMBER, NUMBER, '+447700900555']) {
      await virtual.edit(CENTRE, (centre) => (centre.lastReference = 0));
      await queue('Hi', { ...ASKING, number });
      sent.push((await flush(virtual))[0].parts[0]);
      skipTime(HOUR);
    }
    await arrive(
      virtual,
      reportOn(sent[0], 70),
      reportOn(sent[1], 0, '+447700900555'),
      reportOn(sent[1], 0, '5550100'),
    );
    await receive(virtual);
    expect(await deliveries()).toEqual(['failed', null, 'delivered']);
    expect(inbox().at(-1).outboxId).toBeNull();
  });

  test('of failure lets a retry send that part alone', async () => {
    const virtual = await phoneThat('report-status=none');
    await queue(TWO_PARTS, ASKING);
    const [{ id, parts }] = await flush(virtual);
    await arrive(virtual, reportOn(parts[0], 0), reportOn(parts[1], 70));
    await receive(virtual);
    await changeWhenIdle(id, asRetried);
    await flush(virtual);
    expect(await sentPdus(virtual)).toEqual([parts[0].pdu, parts[1].pdu, parts[1].pdu]);
  });

  test('can be taken from among messages, which stay on the phone', async () => {
    const virtual = await phoneThat('report-status=none', 'reports-in=SM');
    await queue('Hi', ASKING);
    await arrive(virtual, incoming('Mine'), reportOn((await flush(virtual))[0].parts[0], 0));
    await receive(virtual, { reportsOnly: true });
    expect([await deliveries(), await heldBy(virtual)]).toMatchObject([
      ['delivered'],
      [{ pdu: incoming('Mine')[0] }],
    ]);
    expect((await receive(virtual)).ids).toEqual([2]);
  });

  test('is stored by a modem that was left routing reports to the line', async () => {
    const virtual = await phoneThat('report-status=none');
    await virtual.session((phone) => phone.send('AT+CNMI=2,1,0,1,0'));
    await queue('Hi', ASKING);
    await arrive(virtual, reportOn((await flush(virtual))[0].parts[0], 0));
    await receive(virtual);
    expect(await deliveries()).toEqual(['delivered']);
  });
});

describe('a key', () => {
  const send = (virtual, text = 'Hi', options = {}) =>
    virtual.session((phone) => sendKeyed(phone, '../alert', outgoing(text, options), noDamage));

  test('lets one of several sends at the same time go', async () => {
    const phones = await Promise.all([1, 2, 3].map(() => phoneThat()));
    const outcomes = await Promise.all(phones.map((virtual, at) => send(virtual, `Disk ${at}`)));
    expect(outcomes.map(({ repeat }) => repeat).sort()).toEqual([false, true, true]);
    expect((await Promise.all(phones.map(sentPdus))).flat()).toHaveLength(1);
  });

  test('holds between queueing and sending', async () => {
    const virtual = await phoneThat();
    const add = () => enqueueKeyed('../alert', outgoing('Hi'), { due: Date.now(), isScheduled: false });
    expect([await add(), await add(), await send(virtual)].map(({ repeat }) => repeat)).toEqual([
      false,
      true,
      true,
    ]);
    await flush(virtual);
    expect([(await add()).repeat, await flush(virtual), await sentTexts(virtual)]).toEqual([
      true,
      [],
      ['Hi'],
    ]);
  });

  test('lets a repeat send what certainly did not go, and no flush does', async () => {
    const virtual = await phoneThat('send-fails=1/3');
    await send(virtual, TWO_PARTS);
    await send(virtual, TWO_PARTS);
    skipTime(HOUR);
    expect([await flush(virtual), await findRepeat('../alert', NUMBER)]).toEqual([[], null]);
    expect(await send(virtual, 'Another text')).toMatchObject({ repeat: false, error: null });
    expect([await sentTexts(virtual), (await sentPdus(virtual)).length]).toEqual([[TWO_PARTS], 2]);
  });

  test('is refused for another recipient, who would else get nothing', async () => {
    const virtual = await phoneThat();
    await send(virtual);
    await expect(send(virtual, 'Hi', { number: '5550100' })).rejects.toMatchObject({ code: 'usage' });
  });
});

test('an alarm rings once when its time has come, even if the message went first', async () => {
  const rung = [];
  const ring = () => ringAlarms(noDamage, ({ time, message }) => rung.push([time, message.text]));
  const schedule = (text) => enqueue(outgoing(text), { due: Date.now() + HOUR, isScheduled: true });
  const { due } = await schedule('Scheduled');
  await changeWhenIdle((await schedule('Cancelled')).id, asCancelled);
  await queue('Plain');
  await ring();
  expect(rung).toEqual([]);
  skipTime(2 * HOUR);
  await flush(await phoneThat());
  await Promise.all([ring(), ring()]);
  expect([rung, fs.readdirSync(homePath('outbox/waiting'))]).toEqual([[[due, 'Scheduled']], []]);
});
