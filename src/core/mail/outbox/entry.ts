// One message of the outbox, and what its parts say about it.
import { ENCODINGS, type Encoding } from '../../sms/coding-scheme.ts';
import { decodeStatus, type Delivery } from '../../sms/delivery-status.ts';
import { toMessage } from '../../sms/message.ts';
import { deliveryOf } from '../../sms/send-result.ts';
import {
  among,
  defineFormat,
  FLAG,
  HEX,
  listOf,
  objectOf,
  orAbsent,
  orNull,
  TEXT,
  TIME,
  WHOLE,
} from '../../text/json-shape.ts';
import { PHONE_ID, type PhoneId } from '../phone-id.ts';

/** `sending` is written just before the PDU goes to the phone; with its sender dead, it means `unknown`. */
const PART_STATUSES = ['unsent', 'sending', 'sent', 'failed', 'unknown'] as const;

export const OUTBOX_STATUSES = [
  'queued',
  'sending',
  'sent',
  'partial',
  'failed',
  'unknown',
  'cancelled',
] as const;
export type OutboxStatus = (typeof OUTBOX_STATUSES)[number];

export interface OutboxPart {
  readonly status: (typeof PART_STATUSES)[number];
  readonly reference: number | null;
  readonly pdu: string;
  /** When it was last handed to the phone. */
  readonly time: string | null;
  /** From its latest delivery report. */
  readonly statusCode: number | null;
}

export interface StoredError {
  readonly code: string;
  readonly message: string;
  readonly device: string | null;
}

export interface Entry {
  readonly id: string;
  readonly key: string | null;
  readonly number: string;
  readonly encoding: Encoding;
  readonly created: string;
  /** Keeps messages that were queued within one second in order. */
  readonly order: number;
  /** When a flush may next try it; null when none will. */
  readonly due: string | null;
  /** The time that it was scheduled for, until the handlers have been told that it has come. */
  readonly alarm: string | null;
  /** The refusals since it was queued, or since a part last went. */
  readonly attempts: number;
  readonly cancelled: boolean;
  /** The phone that its parts went through. */
  readonly phone: PhoneId | null;
  readonly error: StoredError | null;
  readonly parts: readonly OutboxPart[];
}

export const ENTRY_FORMAT = defineFormat<Entry>('palm-outbox-message', 1, {
  id: TEXT,
  key: orNull(TEXT),
  number: TEXT,
  encoding: among(ENCODINGS),
  created: TIME,
  order: WHOLE,
  due: orNull(TIME),
  alarm: orAbsent(orNull(TIME), null),
  attempts: WHOLE,
  cancelled: FLAG,
  phone: orNull(PHONE_ID),
  error: orNull(objectOf<StoredError>({ code: TEXT, message: TEXT, device: orNull(TEXT) })),
  parts: listOf(
    objectOf<OutboxPart>({
      status: among(PART_STATUSES),
      reference: orNull(WHOLE),
      pdu: HEX,
      time: orNull(TIME),
      statusCode: orNull(WHOLE),
    }),
    1,
  ),
});

/** An entry as it is shown: the keys of a send, and the outbox's own. */
export interface OutboxMessage extends Omit<Entry, 'order' | 'alarm' | 'cancelled' | 'parts'> {
  readonly status: OutboxStatus;
  readonly text: string | null;
  /** Null until a report has come. */
  readonly delivery: Delivery | null;
  readonly parts: readonly (OutboxPart & { readonly delivery: Delivery | null })[];
}

export const hasPart = ({ parts }: Entry, ...statuses: OutboxPart['status'][]): boolean =>
  parts.some(({ status }) => statuses.includes(status));

/** Whether a part certainly has not gone. */
export const isUnsent = ({ status }: OutboxPart): boolean => status === 'unsent' || status === 'failed';

export function withPart(entry: Entry, at: number, change: Partial<OutboxPart>): Entry {
  return {
    ...entry,
    parts: entry.parts.map((part, index) => (index === at ? { ...part, ...change } : part)),
  };
}

/** An entry whose sender died: the part that was on its way may have gone. */
export function asInterrupted(entry: Entry): Entry {
  if (!hasPart(entry, 'sending')) return entry;
  return {
    ...entry,
    due: entry.parts.some(isUnsent) ? entry.due : null,
    error: {
      code: 'outcome-unknown',
      message: 'palm was stopped while the phone had the part',
      device: null,
    },
    parts: entry.parts.map((part) => (part.status === 'sending' ? { ...part, status: 'unknown' } : part)),
  };
}

export function statusOf(entry: Entry): OutboxStatus {
  if (hasPart(entry, 'sending')) return 'sending';
  if (entry.cancelled) return 'cancelled';
  if (hasPart(entry, 'unknown')) return 'unknown';
  if (!entry.parts.some(isUnsent)) return 'sent';
  if (entry.due !== null) return 'queued';
  return hasPart(entry, 'sent') ? 'partial' : 'failed';
}

export const partDelivery = ({ statusCode }: OutboxPart): Delivery | null =>
  statusCode === null ? null : decodeStatus(statusCode).delivery;

export function toOutboxMessage(entry: Entry): OutboxMessage {
  const { id, key, number, encoding, created, due, attempts, phone, error } = entry;
  const parts = entry.parts.map((part) => ({ ...part, delivery: partDelivery(part) }));
  const delivery = parts.some((part) => part.delivery) ? deliveryOf(parts) : null;
  const { text } = toMessage(parts.map(({ pdu }) => ({ pdu })));
  return {
    id,
    key,
    number,
    encoding,
    status: statusOf(entry),
    text,
    created,
    due,
    attempts,
    delivery,
    phone,
    error,
    parts,
  };
}
