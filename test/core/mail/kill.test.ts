// Ends a run at every step: before and after each command that the phone gets, and before each change to a
// file. From that step on nothing reaches the phone or the disk. test/cli/sms-kill.test.ts does it by SIGKILL.
import { describe, expect, test } from 'vitest';
import { listWaiting } from '../../../src/core/mail/inbox/parts.ts';
import { openReader } from '../../../src/core/mail/inbox/reader.ts';
import { sendKeyed } from '../../../src/core/mail/outbox/keyed.ts';
import { asRetried, changeWhenIdle } from '../../../src/core/mail/outbox/queue.ts';
import { encodeStatusReport } from '../../../src/core/sms/encode.ts';
import { MESSAGES } from '../../../src/core/virtual/services/sms/memory.ts';
import { tempDir } from '../../support/files.ts';
import { heldBy, incoming } from '../../support/messages.ts';
import {
  arrive,
  flush,
  inbox,
  inboxTexts,
  noDamage,
  noSpace,
  outbox,
  outgoing,
  phoneWith,
} from './support.ts';
import { queue, receive, sentPdus, THREE_PARTS, TWO_PARTS, watchDisk } from './support.ts';

/** Runs `prepare`, a `run` that dies, and `check`, once for each step of the run. Gives the number of steps. */
async function atEveryStep({ quirks = [], prepare, run, check }, fault = 'kill') {
  let step = () => false;
  watchDisk((name) => {
    if (step(name)) throw noSpace();
  });
  for (let fatal = 1; ; fatal++) {
    process.env.PALM_HOME = tempDir();
    let [steps, running, previous] = [0, false, ''];
    step = (name) => {
      // A full disk refuses new bytes only. For a kill, two steps with no change between them are one.
      const isSame =
        name === 'writeFileSync' || (name === 'before the command' && previous.endsWith('command'));
      previous = name;
      if (fault !== 'kill') return running && name === 'writeFileSync' && ++steps >= fatal;
      return running && (isSame ? steps : ++steps) >= fatal;
    };
    const virtual = await phoneWith([], {
      quirks,
      onReceive() {
        const isLost = step('before the command');
        if (step('after the command')) setImmediate(() => virtual.phone.hangUp());
        return !isLost;
      },
    });
    const prepared = await prepare(virtual);
    running = true;
    await run(virtual).catch((error) => {
      if (steps < fatal) throw error;
    });
    await new Promise(setImmediate);
    running = false;
    await check(virtual, prepared, `step ${fatal}`);
    await virtual.phone.stop();
    if (steps < fatal) return steps;
  }
}

describe('receive', () => {
  const [first, second] = incoming(TWO_PARTS);
  const TEXTS = ['Twin', 'Twin', TWO_PARTS].sort();
  const prepare = (virtual) => arrive(virtual, second, incoming('Twin'), first, incoming('Twin'));

  async function check(virtual, _, step) {
    await receive(virtual);
    expect(inboxTexts().sort(), step).toEqual(TEXTS);
    expect([await heldBy(virtual), await listWaiting(noDamage)], step).toEqual([[], []]);
    const offered = [];
    const reader = await openReader('test', { start: 'oldest', onDamage: noDamage });
    await reader.takeNew(({ text }) => void offered.push(text));
    expect(offered.sort(), step).toEqual(TEXTS);
  }

  test('killed at any step, it loses nothing and doubles nothing', async () => {
    expect(await atEveryStep({ prepare, run: receive, check })).toBeGreaterThan(50);
  });

  test('nor does it with --keep', async () => {
    const run = (virtual) => receive(virtual, { keep: true });
    expect(await atEveryStep({ prepare, run, check })).toBeGreaterThan(20);
  });

  test('nor when each delete makes room for the next message in the same slot', async () => {
    const cramped = async (virtual) => {
      await virtual.edit(MESSAGES, ({ stores }) => (stores.SM.capacity = 1));
      await prepare(virtual);
    };
    expect(await atEveryStep({ prepare: cramped, run: receive, check })).toBeGreaterThan(50);
  });

  test('nor when the disk fills up at any write', async () => {
    expect(await atEveryStep({ prepare, run: receive, check }, 'full disk')).toBeGreaterThan(15);
  });
});

describe('sending', () => {
  const prepare = async () => [await queue(THREE_PARTS, { reportRequested: true }), await queue('Short')];

  /** Each part went once, or is marked unknown and went at most once. Gives the unknown ones that did not go. */
  async function checkParts(virtual, messages, step) {
    const sent = await sentPdus(virtual);
    const parts = messages.flatMap((message) => message.parts);
    expect(sent, step).toEqual([...new Set(sent)]);
    const unknown = parts.filter(({ status }) => status === 'unknown');
    expect(unknown.length, step).toBeLessThanOrEqual(1);
    for (const { status, pdu } of parts.filter((part) => !unknown.includes(part)))
      expect([status, sent.includes(pdu)], step).toEqual(['sent', true]);
    return unknown;
  }

  test.each([
    ['killed at any step', 'kill', 30],
    ['with the disk full at any write', 'full disk', 8],
  ])('a flush, %s, sends each part once or calls it unknown', async (_, fault, least) => {
    let doubts = 0;
    async function check(virtual, queued, step) {
      const told = await flush(virtual);
      const messages = await outbox();
      expect(
        messages.map(({ id }) => id),
        step,
      ).toEqual(queued.map(({ id }) => id));
      const unknown = await checkParts(virtual, messages, step);
      const doubtful = messages.find(({ status }) => status === 'unknown');
      expect(doubtful !== undefined, step).toBe(unknown.length > 0);
      if (!doubtful) return;
      doubts++;
      expect(
        told.map(({ id }) => id),
        step,
      ).toContain(doubtful.id);
      const before = await sentPdus(virtual);
      await changeWhenIdle(doubtful.id, asRetried);
      await flush(virtual);
      expect(await sentPdus(virtual), step).toEqual([...before, unknown[0].pdu]);
    }
    const quirks = ['report-status=none'];
    expect(await atEveryStep({ quirks, prepare, run: flush, check }, fault)).toBeGreaterThan(least);
    expect(doubts).toBeGreaterThan(3);
  });

  test('a keyed send, killed at any step and repeated, sends no part twice', async () => {
    const message = outgoing(TWO_PARTS);
    const run = (virtual) => virtual.session((phone) => sendKeyed(phone, 'alert', message, noDamage));
    async function check(virtual, _, step) {
      await run(virtual);
      const [stored, ...others] = await outbox();
      expect(others, step).toEqual([]);
      // After a doubt the repeat does nothing, so the parts behind it wait for a retry.
      const parts = stored.parts.filter(({ status }) => stored.status !== 'unknown' || status !== 'unsent');
      await checkParts(virtual, [{ parts }], step);
    }
    expect(await atEveryStep({ prepare: () => null, run, check })).toBeGreaterThan(15);
  });

  test('a report, with receive killed at any step, is filed once and matched', async () => {
    async function sendOne(virtual) {
      await queue('Short', { reportRequested: true });
      const [{ number, parts }] = await flush(virtual);
      const { reference, time } = parts[0];
      await arrive(
        virtual,
        encodeStatusReport({ number, reference, time, dischargeTime: time, statusCode: 0 }),
      );
    }
    async function check(virtual, _, step) {
      await receive(virtual);
      const [{ id, delivery }] = await outbox();
      expect([delivery, inbox().map(({ outboxId }) => outboxId)], step).toEqual(['delivered', [id]]);
    }
    const quirks = ['report-status=none'];
    expect(await atEveryStep({ quirks, prepare: sendOne, run: receive, check })).toBeGreaterThan(20);
  });
});
