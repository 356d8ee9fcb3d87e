// An entry of the outbox as the result of a send.
import { ERROR_TABLE, type ErrorCode } from '../../error-table.ts';
import { PalmError } from '../../error.ts';
import { sendResult, type PartResult, type SendResult } from '../../sms/send-result.ts';
import { toOutboxMessage, type Entry, type OutboxMessage } from './entry.ts';

function storedError({ error }: OutboxMessage): PalmError | null {
  if (!error) return null;
  const code = Object.hasOwn(ERROR_TABLE, error.code) ? (error.code as ErrorCode) : 'refused';
  return new PalmError(code, error.message, { device: error.device });
}

function partResults({ parts, status: whole }: OutboxMessage): PartResult[] {
  return parts.map(({ status, reference, pdu, delivery, statusCode }) => {
    const isQueued = whole === 'queued' && status !== 'sent';
    const shown = status === 'sending' ? 'unknown' : isQueued ? 'queued' : status;
    return { status: shown, reference, pdu, delivery, statusCode };
  });
}

/** What is wrong with a message, if anything is. `cause` is what stopped this run from sending it. */
export function troubleWith(message: OutboxMessage, cause: PalmError | null): PalmError | null {
  const { id, status, due } = message;
  const retry = `\`palm sms outbox retry ${id}\``;
  if (status === 'cancelled')
    return new PalmError('not-allowed', 'the message was cancelled', { hint: `${retry} sends it.` });
  if (status === 'sent')
    return cause && new PalmError('partial', `the message was sent, but palm ${cause.message}`);
  const reason = cause ?? (status === 'queued' ? null : storedError(message));
  const { error } = sendResult(message, partResults(message), reason);
  if (!error) return null;
  const hint =
    status === 'unknown'
      ? `Check whether it arrived. If it did not, ${retry} sends it again.`
      : due === null
        ? error.hint
        : `It stays queued, for a flush from ${due}.`;
  return new PalmError(error.code, error.message, { ...error.toJSON(), hint, cause: error.cause });
}

export function toSendResult(entry: Entry, cause: PalmError | null, repeat: boolean): SendResult {
  const message = toOutboxMessage(entry);
  const { id, key, due, delivery } = message;
  const result = sendResult(message, partResults(message), null);
  const status = message.status === 'queued' ? 'queued' : result.status;
  return { ...result, status, delivery, id, key, due, repeat, error: troubleWith(message, cause) };
}
