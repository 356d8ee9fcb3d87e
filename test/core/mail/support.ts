import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { searchInbox } from '../../../src/core/mail/inbox/search.ts';
import { toOutboxMessage } from '../../../src/core/mail/outbox/entry.ts';
import { flushDue } from '../../../src/core/mail/outbox/flush.ts';
import { enqueue, listOutbox } from '../../../src/core/mail/outbox/queue.ts';
import { receiveWaiting } from '../../../src/core/mail/receive.ts';
import { encodeSubmit } from '../../../src/core/sms/encode.ts';
import { SENT } from '../../../src/core/virtual/services/sms/centre.ts';
import { emptyStores, NUMBER } from '../../support/messages.ts';
import { memoryPhone } from '../../support/phone.ts';

export const TWO_PARTS = 'two '.repeat(50).trim();
export const THREE_PARTS = 'three '.repeat(60).trim();

export const noDamage = (error) => {
  throw error;
};

export const homePath = (...names) => path.join(process.env.PALM_HOME, ...names);

export const arrive = (virtual, ...pdus) => virtual.schedule('sms', { pdus: pdus.flat() });

/** A virtual phone that holds these PDUs and nothing else. */
export async function phoneWith(pdus = [], options = {}) {
  const virtual = await memoryPhone(options);
  await emptyStores(virtual);
  await arrive(virtual, ...pdus);
  return virtual;
}

export const receive = (virtual, options = {}, session?) =>
  virtual.session((phone) => receiveWaiting(phone, { keep: false, onDamage: noDamage, ...options }), session);

export const inbox = (query = {}, onDamage = noDamage) => [...searchInbox(query, 'oldest', onDamage)];
export const inboxTexts = () => inbox({ kind: 'message' }).map(({ text }) => text);

export const outgoing = (content, options = {}) => encodeSubmit({ number: NUMBER, content, ...options });
export const queue = (content, options = {}, due = Date.now()) =>
  enqueue(outgoing(content, options), { due, isScheduled: false });
export const outbox = async (onDamage = noDamage) => (await listOutbox(onDamage)).map(toOutboxMessage);

/** Gives the messages that the flush told of. */
export async function flush(virtual, options = {}, session?) {
  const told = [];
  const onResult = (message) => void told.push(message);
  await virtual.session((phone) => flushDue(phone, { onDamage: noDamage, onResult, ...options }), session);
  return told;
}

/** Every part that reached the network, in order. */
export const sentPdus = async (virtual) => (await virtual.edit(SENT)).parts.map(({ pdu }) => pdu);

/** Moves the clock on, and leaves the timers real. */
export function skipTime(milliseconds) {
  const then = Date.now() + milliseconds;
  vi.useFakeTimers({ toFake: ['Date'], now: then });
  onTestFinished(() => void vi.useRealTimers());
}

/** Calls `before(name, file)` ahead of each change to a file; a throw stands for the disk's refusal. */
export function watchDisk(before) {
  for (const name of ['writeFileSync', 'renameSync', 'rmSync']) {
    const real = fs[name];
    const spy = vi.spyOn(fs, name).mockImplementation((...args) => {
      before(name, String(args[0]));
      // Syncs would only make the tests slow.
      if (name === 'writeFileSync') args[2] = { ...args[2], flush: false };
      return real(...args);
    });
    onTestFinished(() => spy.mockRestore());
  }
  const sync = vi.spyOn(fs, 'fsyncSync').mockImplementation(() => undefined);
  onTestFinished(() => sync.mockRestore());
}

export const noSpace = () => Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
