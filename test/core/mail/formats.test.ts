// The fixtures are an inbox and an outbox as palm wrote them. Every later release must open them as they are.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { listWaiting } from '../../../src/core/mail/inbox/parts.ts';
import { openReader, PRINTED } from '../../../src/core/mail/inbox/reader.ts';
import { ringAlarms } from '../../../src/core/mail/outbox/alarms.ts';
import { findRepeat } from '../../../src/core/mail/outbox/keyed.ts';
import { encodeStatusReport } from '../../../src/core/sms/encode.ts';
import { fixture } from '../../support/files.ts';
import { incoming, NUMBER, sentBy } from '../../support/messages.ts';
import {
  flush,
  homePath,
  inbox,
  noDamage,
  outbox,
  phoneWith,
  receive,
  skipTime,
  TWO_PARTS,
} from './support.ts';

const install = (name) =>
  fs.cpSync(fixture('formats', `palm-${name}-v1`), homePath(name), { recursive: true });

test('version 1 of the inbox: its message, receipts and marks', async () => {
  install('inbox');
  const text = 'Grüße from the ferry';
  expect(inbox()).toMatchObject([{ id: 1, number: NUMBER, text, received: '2024-04-01T12:05:19+00:00' }]);
  expect(await listWaiting(noDamage)).toMatchObject([{ missingParts: [2] }]);
  // The phone kept the message and the first part.
  await receive(await phoneWith([incoming(text), incoming(TWO_PARTS, { partRef: 7 })]));
  const unprinted = [];
  const reader = await openReader(PRINTED, { start: 'oldest', onDamage: noDamage });
  await reader.takeNew((message) => void unprinted.push(message));
  expect(unprinted).toMatchObject([{ id: 2, text: TWO_PARTS }]);
});

test('version 1 of the outbox: its messages, keys and references', async () => {
  install('outbox');
  expect(await outbox()).toMatchObject([
    { key: 'disk', number: '5550100', status: 'sent', text: 'Disk full' },
    { key: 'bins', status: 'queued', due: '2099-01-01T19:00:00+00:00' },
  ]);
  expect(await findRepeat('disk', '5550100')).not.toBeNull();
  const time = '2024-04-01T12:05:21+00:00';
  const report = encodeStatusReport({
    number: '5550100',
    reference: 1,
    time,
    dischargeTime: time,
    statusCode: 0,
  });
  const virtual = await phoneWith([report]);
  await receive(virtual);
  expect((await outbox())[0].delivery).toBe('delivered');
  skipTime(Date.parse('2099-01-01T19:00:00Z') - Date.now());
  const rung = [];
  await ringAlarms(noDamage, ({ message }) => rung.push(message.key));
  await flush(virtual);
  expect([rung, await sentBy(virtual)]).toMatchObject([['bins'], [{ number: '5550101', text: 'Bins out' }]]);
});

test('a file from a later release is refused, and left as it is', async () => {
  install('inbox');
  const file = homePath('inbox/marks/filed.json');
  const content = '{"format":"palm-inbox-mark","version":2}';
  fs.writeFileSync(file, content);
  const virtual = await phoneWith([incoming('New')]);
  await expect(receive(virtual)).rejects.toMatchObject({ code: 'newer-format' });
  expect([fs.readFileSync(file, 'utf8'), virtual.wire().includes('CMGD')]).toEqual([content, false]);
});
