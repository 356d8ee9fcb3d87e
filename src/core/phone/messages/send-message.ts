import type { PalmError } from '../../error.ts';
import type { Encoded } from '../../sms/encode.ts';
import { partResult, sendResult, type SendResult } from '../../sms/send-result.ts';
import type { Phone } from '../phone.ts';
import { sendPart } from './send.ts';

/** Sends the parts in turn, and stops at the first that does not certainly go. Never throws. */
export async function sendMessage(phone: Phone, message: Encoded): Promise<SendResult> {
  const parts = message.pdus.map((pdu) => partResult(pdu, 'unsent'));
  let cause: PalmError | null = null;
  for (const [at, pdu] of message.pdus.entries()) {
    if (parts.length > 1) phone.progress({ stage: 'Part', done: at + 1, total: parts.length });
    const outcome = await sendPart(phone, pdu);
    parts[at] = partResult(pdu, outcome.status, outcome.status === 'sent' ? outcome.reference : null);
    if (outcome.status === 'sent') continue;
    cause = outcome.error;
    break;
  }
  return sendResult(message, parts, cause);
}
