import type { Column, Output } from '../../cli/output.ts';
import type { OutboxMessage } from '../../core/mail/outbox/entry.ts';
import { summarize, toMessage } from '../../core/sms/message.ts';

/** Commands take the start of an id. */
const SHORT_ID = 8;

export function listOutboxMessages(
  out: Output,
  messages: readonly OutboxMessage[],
  whenEmpty: string,
): Promise<void> {
  const when = ({ due, parts, created }: OutboxMessage): string =>
    due ?? parts.findLast(({ time }) => time)?.time ?? created;
  const columns: Column<OutboxMessage>[] = [
    { title: 'Id', value: ({ id }) => (out.isTerminal ? id.slice(0, SHORT_ID) : id) },
    { title: 'Status', value: ({ status }) => status },
    { title: 'Delivery', value: ({ delivery }) => delivery },
    { title: 'Number', value: ({ number }) => number },
    {
      title: 'Time',
      value: (message) => (out.isTerminal ? when(message).slice(0, 16).replace('T', ' ') : when(message)),
    },
    {
      title: 'Text',
      value: ({ parts }) => summarize(toMessage(parts.map(({ pdu }) => ({ pdu })))),
      shrink: true,
    },
  ];
  return out.list(messages, columns, whenEmpty);
}
