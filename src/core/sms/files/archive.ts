// The JSON form of exported messages. Import goes by `pdus` and `status`; the other keys are for readers.
import { PalmError } from '../../error.ts';
import {
  badKey,
  checkEnvelope,
  isJsonObject,
  parseJson,
  type DocumentFormat,
} from '../../text/json-document.ts';
import { MESSAGE_STATUSES, type Message, type MessageStatus } from '../message.ts';
import { parseHex } from '../octets.ts';

export interface ArchivedMessage {
  readonly storage: string | null;
  readonly status: MessageStatus | null;
  readonly pdus: readonly string[];
}

function readMessage(value: unknown, at: number): ArchivedMessage {
  const key = `messages[${at}]`;
  if (!isJsonObject(value)) throw badKey(key, 'an object');
  const { pdus, storage = null, status = null } = value;
  const isHex = (pdu: unknown): pdu is string => typeof pdu === 'string' && Boolean(parseHex(pdu)?.length);
  if (!Array.isArray(pdus) || pdus.length === 0 || !pdus.every(isHex)) {
    throw badKey(`${key}.pdus`, 'a list of PDUs in hex');
  }
  if (storage !== null && typeof storage !== 'string') throw badKey(`${key}.storage`, 'a string');
  const known = MESSAGE_STATUSES.find((each) => each === status) ?? null;
  if (known !== status) throw badKey(`${key}.status`, `one of ${MESSAGE_STATUSES.join(', ')}`);
  return { storage, status: known, pdus: pdus.map((pdu) => pdu.replace(/\s/g, '').toUpperCase()) };
}

const ARCHIVE: DocumentFormat<ArchivedMessage[]> = {
  name: 'palm-messages',
  version: 1,
  read({ messages }) {
    if (!Array.isArray(messages)) throw badKey('messages', 'an array');
    return messages.map(readMessage);
  },
};

export function writeArchive(messages: readonly Message[]): string {
  return `${JSON.stringify({ format: ARCHIVE.name, version: ARCHIVE.version, messages }, null, 2)}\n`;
}

/** Reads an export, or the bare array that a listing prints. */
export function readArchive(text: string): ArchivedMessage[] {
  if (!/^\s*[[{]/.test(text)) {
    throw new PalmError('bad-file', text.trim() === '' ? 'the file is empty' : 'the file is not JSON', {
      hint: 'Only what `palm sms export --format json` writes can be imported.',
    });
  }
  const value = parseJson(text);
  return Array.isArray(value) ? value.map(readMessage) : checkEnvelope(value, ARCHIVE);
}
