// What a single send and a batch share.
import type { Context } from '../../cli/context.ts';
import { preferred } from '../../cli/preference.ts';
import { sendMessage } from '../../core/phone/messages/send-message.ts';
import { prepareToSend } from '../../core/phone/messages/send.ts';
import { usePduMode } from '../../core/phone/messages/mode.ts';
import type { Phone } from '../../core/phone/phone.ts';
import type { Encoded } from '../../core/sms/encode.ts';
import type { SendResult } from '../../core/sms/send-result.ts';
import type { Prefs } from '../../core/store/prefs.ts';
import { count } from '../../core/text/words.ts';
import { DEFAULT_WARN_OVER, SMS_WARN_OVER } from './preferences.ts';

export type Sender = (message: Encoded, key?: string | null) => Promise<SendResult>;

/** Palm's warnOver. Off a terminal, --max-parts is the only guard. */
export async function confirmLong(
  context: Context,
  messages: readonly Encoded[],
  prefs: Prefs,
  yes: boolean,
): Promise<void> {
  const limit = preferred(prefs, SMS_WARN_OVER) ?? DEFAULT_WARN_OVER;
  if (!messages.some(({ pdus }) => pdus.length > limit) || !context.interactive) return;
  const parts = messages.flatMap(({ pdus }) => pdus).length;
  await context.confirm(
    `send ${count(messages.length, 'message')} in ${parts} parts, each charged as one SMS`,
    yes,
  );
}

/** Gets the phone ready for these messages, or throws with nothing sent. */
export async function openSender(
  phone: Phone,
  messages: readonly Encoded[],
  waitForReport: number | undefined,
): Promise<Sender> {
  await prepareToSend(
    phone,
    messages.flatMap(({ pdus }) => pdus),
  );
  const send: Sender = async (message, key = null) =>
    key === null
      ? sendMessage(phone, message)
      : (await import('./through-outbox.ts')).sendOnce(phone, message, key);
  if (waitForReport === undefined) return send;
  await usePduMode(phone);
  const { ReportWatch } = await import('../../core/phone/messages/report-watch.ts');
  const { awaitDelivery } = await import('../../core/phone/messages/await-delivery.ts');
  const watch = await ReportWatch.start(phone);
  return async (message, key = null) => {
    const sent = await send(message, key);
    if (sent.status !== 'sent' || sent.error) return sent;
    const result = await awaitDelivery(phone, watch, sent, waitForReport);
    if (key !== null) await (await import('./through-outbox.ts')).keepDeliveries(phone, result);
    return result;
  };
}
