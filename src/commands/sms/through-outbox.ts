// The ways of `palm sms send` that go through the outbox: queued, or under a key.
import type { Context } from '../../cli/context.ts';
import { toPalmError } from '../../core/error.ts';
import { enqueueKeyed, findRepeat, sendKeyed } from '../../core/mail/outbox/keyed.ts';
import { enqueue, idOfKey, type Timing } from '../../core/mail/outbox/queue.ts';
import { noteDeliveries } from '../../core/mail/outbox/reports.ts';
import { toSendResult } from '../../core/mail/outbox/result.ts';
import { verdict } from '../../core/phone/messages/await-delivery.ts';
import type { Phone } from '../../core/phone/phone.ts';
import type { Encoded } from '../../core/sms/encode.ts';
import type { BatchRow } from '../../core/sms/files/batch.ts';
import { partResult, sendResult, type SendResult } from '../../core/sms/send-result.ts';

/** The result that stands for this key, when a send with it has nothing to do. */
export async function repeatOf(
  message: Encoded,
  key: string,
  waitReport: number | undefined,
): Promise<SendResult | null> {
  const entry = await findRepeat(key, message.number);
  if (!entry) return null;
  const result = toSendResult(entry, null, true);
  if (waitReport === undefined || result.status !== 'sent') return result;
  // Exit 0 must still mean delivered.
  const parts = result.parts.map((part) => ({ ...part, delivery: part.delivery ?? 'pending' }));
  return { ...result, error: verdict(parts, null, waitReport) };
}

export async function queue(
  context: Context,
  message: Encoded,
  key: string | null,
  timing: Timing,
): Promise<SendResult> {
  context.signal.throwIfAborted();
  if (key === null) return toSendResult(await enqueue(message, timing), null, false);
  const { entry, repeat } = await enqueueKeyed(key, message, timing, context.signal);
  return toSendResult(entry, null, repeat);
}

/** Never throws, so that a batch can go on. */
export async function sendOnce(phone: Phone, message: Encoded, key: string): Promise<SendResult> {
  try {
    const { entry, error, repeat } = await sendKeyed(phone, key, message, (damage) =>
      phone.warn(damage.message),
    );
    return toSendResult(entry, error, repeat);
  } catch (error) {
    const parts = message.pdus.map((pdu) => partResult(pdu, 'unsent'));
    return { ...sendResult(message, parts, toPalmError(error)), key };
  }
}

/** Never throws, as that would hide that the message was sent. */
export function keepDeliveries(phone: Phone, result: SendResult): Promise<void> {
  const warn = (error: unknown): void => phone.warn(toPalmError(error).message);
  return noteDeliveries(result, warn).catch(warn);
}

/** A row without a key of its own is known by its content, so rows can be added, mended and reordered. */
export function rowKeys(batchKey: string | null): (row: BatchRow) => string | null {
  const copies = new Map<string, number>();
  return ({ key, number, text }) => {
    if (batchKey === null) return key;
    if (key !== null) return `${batchKey}/${key}`;
    const content = `${number}/${idOfKey(text)}`;
    const copy = (copies.get(content) ?? 0) + 1;
    copies.set(content, copy);
    return `${batchKey}/${content}/${copy}`;
  };
}
