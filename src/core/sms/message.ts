// A message: the parts of one text or object, joined.
import { attachmentOf, type Attachment } from './attachment.ts';
import { tryReadPdu, type Reading } from './decode.ts';
import { groupParts } from './group.ts';
import { isPartElement } from './header.ts';
import { NO_FIELDS, type PduFields, type PduType } from './pdu.ts';
import { decodeBody } from './user-data.ts';

/** By the value of <stat>, 3GPP TS 27.005, 3.1. */
export const MESSAGE_STATUSES = ['unread', 'read', 'unsent', 'sent'] as const;
export type MessageStatus = (typeof MESSAGE_STATUSES)[number];

/** Stands in a text for each run of parts that are missing. */
export const GAP = '[…]';

export interface Slot {
  readonly storage: string;
  readonly index: number;
}

/** A PDU in a phone's memory. */
export interface StoredPdu extends Slot {
  readonly status: MessageStatus;
  readonly pdu: string;
}

/** A PDU from anywhere. */
export type MessagePart = Partial<StoredPdu> & Pick<StoredPdu, 'pdu'>;

export interface Message extends PduFields {
  /** Null for a PDU that cannot be read. */
  readonly type: PduType | null;
  readonly attachment: Attachment | null;
  /** Whether every part is there. */
  readonly complete: boolean;
  readonly partCount: number;
  readonly missingParts: readonly number[];
  /** What is wrong with a broken PDU. */
  readonly error: string | null;
  readonly status: MessageStatus | null;
  /** The store of the first part. */
  readonly storage: string | null;
  readonly indexes: readonly number[];
  /** The place of every part, since a message may spill from one store into another. */
  readonly slots: readonly Slot[];
  readonly pdus: readonly string[];
}

const indexOf = ({ pdu }: Reading): number => pdu.part?.index ?? 1;

/** Decodes neighbouring parts as one, since some senders cut through an escape or a surrogate pair. */
function joinContent(readings: readonly Reading[], count: number): Pick<PduFields, 'text' | 'data'> {
  const runs: { first: Reading; bodies: Buffer[]; afterGap: boolean }[] = [];
  const coding = ({ pdu, tables }: Reading): string => `${pdu.encoding} ${tables.locking} ${tables.single}`;
  let previous = 0;
  for (const reading of readings) {
    const run = runs.at(-1);
    const afterGap = indexOf(reading) !== previous + 1;
    if (run && !afterGap && coding(run.first) === coding(reading)) run.bodies.push(reading.body);
    else runs.push({ first: reading, bodies: [reading.body], afterGap });
    previous = indexOf(reading);
  }
  let text: string | null = null;
  let data: string | null = null;
  for (const { first, bodies, afterGap } of runs) {
    if (first.pdu.encoding === null) continue;
    const content = decodeBody(first.pdu.encoding, first.tables, Buffer.concat(bodies));
    if (content.text !== null) text = (text ?? '') + (afterGap ? GAP : '') + content.text;
    if (content.data !== null) data = (data ?? '') + content.data;
  }
  return { text: text !== null && previous < count ? text + GAP : text, data };
}

function placeOf(parts: readonly MessagePart[]): Pick<Message, 'status' | 'storage' | 'indexes' | 'slots'> {
  const slots = parts.flatMap(({ storage, index }) =>
    storage === undefined || index === undefined ? [] : [{ storage, index }],
  );
  return {
    // One unread or unsent part makes the message so.
    status: MESSAGE_STATUSES.find((status) => parts.some((part) => part.status === status)) ?? null,
    storage: slots[0]?.storage ?? null,
    indexes: slots.map(({ index }) => index),
    slots,
  };
}

/** The message of one group from `groupParts`. It never throws: a broken PDU gives `error`. */
export function toMessage(parts: readonly MessagePart[]): Message {
  const results = parts.map(({ pdu }) => tryReadPdu(pdu));
  const readings = results
    .filter((result) => typeof result !== 'string')
    .sort((a, b) => indexOf(a) - indexOf(b))
    .filter((reading, at, all) => indexOf(reading) !== indexOf(all[at - 1] ?? reading) || at === 0);
  const errors = results.map((result) => (typeof result === 'string' ? result : result.damage));
  const { part, pdu, ...fields } = readings[0]?.pdu ?? { type: null, ...NO_FIELDS, part: null, pdu: null };
  const partCount = part?.count ?? 1;
  const present = new Set(pdu === null ? [1] : readings.map(indexOf));
  const missingParts = Array.from({ length: partCount }, (_, at) => at + 1).filter((at) => !present.has(at));
  const whole = {
    ...fields,
    ...joinContent(readings, partCount),
    ports: readings.find((reading) => reading.pdu.ports)?.pdu.ports ?? null,
    header: fields.header.filter((element) => !isPartElement(element)),
  };
  return {
    ...whole,
    attachment: attachmentOf(whole),
    complete: missingParts.length === 0,
    partCount,
    missingParts,
    error: errors.find(Boolean) ?? null,
    ...placeOf(parts),
    pdus: pdu === null ? parts.map((each) => each.pdu) : readings.map((reading) => reading.pdu.pdu),
  };
}

export function joinMessages(parts: readonly MessagePart[]): Message[] {
  return groupParts(parts).map(toMessage);
}

/** "SM:3", as commands take it. */
export function slotName({ storage, index }: Slot): string {
  return `${storage}:${index}`;
}

/** What a message holds, for people: its text, or what stands in the place of one. */
export function summarize(message: Message): string {
  const { type, text, data, attachment, delivery, statusText, reference, waiting, pdus } = message;
  if (type === null) return `[broken PDU] ${pdus.join(' ')}`;
  if (type === 'status-report') return `[report on reference ${reference}] ${delivery}: ${statusText}`;
  if (attachment && text === null) {
    const isText = attachment.mime.startsWith('text/');
    return `[${attachment.kind}] ${isText ? Buffer.from(data ?? '', 'hex').toString() : data}`;
  }
  const signs = waiting.map(({ kind, active }) => `[${active ? '' : 'no '}${kind} waiting]`);
  return text || signs.join(' ');
}
