import { foldText } from '../../contacts/search.ts';
import { matchesFilter, type MessageFilter } from '../../sms/filter.ts';
import { summarize, type Message } from '../../sms/message.ts';
import type { OnDamage } from '../files.ts';
import { messageIds, readMessage, type InboxMessage } from './messages.ts';

export interface InboxQuery extends MessageFilter {
  /** Words that must all be in the text or the sender, in any case and with any accents. */
  readonly text?: string;
  readonly kind?: 'message' | 'report';
}

export const isReport = ({ type }: Pick<Message, 'type'>): boolean => type === 'status-report';

function matchesQuery(message: InboxMessage, query: InboxQuery): boolean {
  if (query.kind !== undefined && isReport(message) !== (query.kind === 'report')) return false;
  // A broken PDU has no time of its own.
  if (!matchesFilter(message.time === null ? { ...message, time: message.received } : message, query))
    return false;
  return !query.text || holdsText(message, query.text);
}

/** Whether every word is in the text or the sender, or the words are the sender's number in another form. */
export function holdsText(message: Message, text: string): boolean {
  const known = foldText(`${message.number ?? ''} ${summarize(message)}`);
  const holdsWords = foldText(text)
    .split(' ')
    .every((word) => known.includes(word));
  return holdsWords || matchesFilter(message, { number: text });
}

/** Reads one file at a time, so stopping early is cheap and memory stays flat. */
export function* searchInbox(
  query: InboxQuery,
  order: 'oldest' | 'newest',
  onDamage: OnDamage,
): Generator<InboxMessage> {
  for (const id of messageIds(order)) {
    const message = readMessage(id, onDamage);
    if (message && matchesQuery(message, query)) yield message;
  }
}
