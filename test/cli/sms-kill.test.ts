// SIGKILL for the built command as the phone takes each line that matters. test/core/mail/kill.test.ts has every step.
import { expect, test } from 'vitest';
import { runSession } from '../../src/core/phone/session.ts';
import { portTo } from '../../src/core/serial/drivers/virtual.ts';
import {
  arrive,
  flush,
  inboxTexts,
  outbox,
  queue,
  receive,
  sentPdus,
  TWO_PARTS,
} from '../core/mail/support.ts';
import { tempDir } from '../support/files.ts';
import { emptyStores, heldBy, incoming } from '../support/messages.ts';
import { servedPhone } from '../support/phone.ts';

/** Kills the first run at the first line that matches, the second at the second, until one ends by itself. */
async function killAtEach(args, pattern, prepare, check) {
  for (let fatal = 1; ; fatal++) {
    process.env.PALM_HOME = tempDir();
    let [seen, running] = [0, null];
    const onReceive = (text) =>
      void (pattern.test(text) && ++seen === fatal && running?.child.kill('SIGKILL'));
    const served = await servedPhone({ onReceive });
    await emptyStores(served);
    await prepare(served);
    running = served.startPalm(args);
    const { signal, code } = await running.done;
    running = null;
    const port = { ...portTo('virtual', served.phone), close: async () => undefined };
    const session = (work) => runSession(port, { signal: new AbortController().signal }, work);
    await check({ ...served, session }, `kill ${fatal}`);
    if (signal === null) return { code, kills: fatal - 1 };
  }
}

test('receive', async () => {
  const prepare = (served) => arrive(served, incoming(TWO_PARTS));
  async function check(virtual, step) {
    await receive(virtual);
    expect([inboxTexts(), await heldBy(virtual)], step).toEqual([[TWO_PARTS], []]);
  }
  expect(await killAtEach(['sms', 'receive'], /CMG[RD]=/, prepare, check)).toEqual({ code: 0, kills: 7 });
});

test('outbox flush', async () => {
  const outcomes = [];
  async function check(virtual, step) {
    await flush(virtual);
    const [{ parts }] = await outbox();
    expect(await sentPdus(virtual), step).toEqual(parts.map(({ pdu }) => pdu));
    outcomes.push(parts.map(({ status }) => status).join());
  }
  await killAtEach(['sms', 'outbox', 'flush'], /CMGS=|\x1a/, () => queue(TWO_PARTS), check);
  expect(outcomes).toEqual(['sent,sent', 'unknown,sent', 'sent,sent', 'sent,unknown', 'sent,sent']);
});
