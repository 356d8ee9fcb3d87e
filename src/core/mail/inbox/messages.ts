// The messages of the inbox: one file each, numbered in order of arrival and never changed.
import fs from 'node:fs';
import { MESSAGE_STATUSES, toMessage, type Message, type MessageStatus } from '../../sms/message.ts';
import {
  among,
  defineFormat,
  HEX,
  listOf,
  objectOf,
  orNull,
  TEXT,
  TIME,
  WHOLE,
  type Shape,
} from '../../text/json-shape.ts';
import { namesIn, readOrReport, remove, save, type OnDamage } from '../files.ts';
import { PHONE_ID, type PhoneId } from '../phone-id.ts';
import { inboxPath } from './folder.ts';

/** So that no folder grows with the inbox. */
const PER_FOLDER = 1000;

/** A PDU as the phone handed it over. One that was delivered straight to the line has no slot. */
export interface ReceivedPdu {
  readonly pdu: string;
  readonly status: MessageStatus;
  readonly storage: string | null;
  readonly index: number | null;
}

export interface MessageFile {
  readonly received: string;
  readonly phone: PhoneId;
  /** For a delivery report, the id in the outbox of the message that it is about. */
  readonly outboxId: string | null;
  readonly parts: readonly ReceivedPdu[];
  /** The receipts that it was made from. */
  readonly receipts: readonly string[];
}

export interface InboxMessage extends Message, Pick<MessageFile, 'received' | 'phone' | 'outboxId'> {
  /** Never given to another message. */
  readonly id: number;
}

export const RECEIVED_PDU: Shape<ReceivedPdu> = {
  pdu: HEX,
  status: among(MESSAGE_STATUSES),
  storage: orNull(TEXT),
  index: orNull(WHOLE),
};

const FORMAT = defineFormat<MessageFile>('palm-inbox-message', 1, {
  received: TIME,
  phone: PHONE_ID,
  outboxId: orNull(TEXT),
  parts: listOf(objectOf(RECEIVED_PDU), 1),
  receipts: listOf(TEXT),
});

const fileOf = (id: number): string =>
  inboxPath('messages', String(Math.floor(id / PER_FOLDER)), `${id}.json`);

export function joinReceived(parts: readonly ReceivedPdu[]): Message {
  return toMessage(
    parts.map(({ pdu, status, storage, index }) =>
      storage === null || index === null ? { pdu, status } : { pdu, status, storage, index },
    ),
  );
}

/** True for a damaged one too. */
export const hasMessage = (id: number): boolean => fs.existsSync(fileOf(id));

export function readMessageFile(id: number, onDamage: OnDamage): MessageFile | null {
  return readOrReport(fileOf(id), FORMAT, onDamage);
}

/** Null when there is no such message, or its file is damaged. */
export function readMessage(id: number, onDamage: OnDamage): InboxMessage | null {
  const file = readMessageFile(id, onDamage);
  if (!file) return null;
  const { received, phone, outboxId, parts } = file;
  return { id, received, ...joinReceived(parts), phone, outboxId };
}

export function writeMessage(id: number, content: MessageFile): Promise<void> {
  // For grep and for people: palm itself goes by the PDUs.
  const { number, time, text } = joinReceived(content.parts);
  const readable = { number, time, text, ...content };
  return save(fileOf(id), FORMAT, readable);
}

export function removeMessages(ids: readonly number[]): void {
  remove(ids.map(fileOf));
}

/** The ids that have a file, read a folder at a time. */
export function* messageIds(order: 'oldest' | 'newest'): Generator<number> {
  const sorted = (folder: string, pattern: RegExp): number[] =>
    namesIn(folder, pattern)
      .map(Number)
      .sort((a, b) => (order === 'oldest' ? a - b : b - a));
  for (const folder of sorted(inboxPath('messages'), /^(\d+)$/)) {
    yield* sorted(inboxPath('messages', String(folder)), /^([1-9]\d*)\.json$/);
  }
}
