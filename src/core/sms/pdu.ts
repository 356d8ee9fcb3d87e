// The three kinds of PDU that a phone shows, 3GPP TS 23.040, 9.2.2, as one flat record.
import type { Encoding, WaitingIndication } from './coding-scheme.ts';
import type { Delivery } from './delivery-status.ts';
import type { HeaderElement, Part, Ports } from './header.ts';
import type { Validity } from './validity.ts';

/** By the value of TP-MTI, 9.2.3.1. */
export const PDU_TYPES = ['deliver', 'submit', 'status-report'] as const;
export type PduType = (typeof PDU_TYPES)[number];

/** The flags of the first octet. TP-MMS and TP-RD share a bit. */
export const FLAG = {
  noMoreMessages: 0x04,
  rejectDuplicates: 0x04,
  report: 0x20,
  header: 0x40,
  replyPath: 0x80,
};

/** A field is null where the kind of PDU lacks it, or where it holds nonsense. */
export interface PduFields {
  /** The sender of a deliver; the recipient of a submit, or of the message that a report is about. */
  readonly number: string | null;
  readonly numberType: number | null;
  readonly smsc: string | null;
  /** When the centre took the message. */
  readonly time: string | null;
  readonly encoding: Encoding | null;
  readonly text: string | null;
  /** Hex, in place of `text` for 8-bit data. */
  readonly data: string | null;
  readonly ports: Ports | null;
  readonly reference: number | null;
  readonly statusCode: number | null;
  readonly statusText: string | null;
  readonly delivery: Delivery | null;
  /** When the centre delivered the message, or last tried. */
  readonly dischargeTime: string | null;
  readonly protocol: number | null;
  readonly codingScheme: number | null;
  readonly class: number | null;
  readonly compressed: boolean | null;
  readonly autoDelete: boolean | null;
  readonly waiting: readonly WaitingIndication[];
  readonly language: string | null;
  readonly validity: Validity | null;
  /** Whether the sender asked for a delivery report. */
  readonly reportRequested: boolean | null;
  readonly replyPath: boolean | null;
  readonly rejectDuplicates: boolean | null;
  readonly moreMessages: boolean | null;
  /** Every element of the user data header, known or not. */
  readonly header: readonly HeaderElement[];
}

export interface Pdu extends PduFields {
  readonly type: PduType;
  readonly part: Part | null;
  /** Upper-case hex, with the centre's address in front, as 3GPP TS 27.005 carries it. */
  readonly pdu: string;
}

export const NO_FIELDS: PduFields = {
  number: null,
  numberType: null,
  smsc: null,
  time: null,
  encoding: null,
  text: null,
  data: null,
  ports: null,
  reference: null,
  statusCode: null,
  statusText: null,
  delivery: null,
  dischargeTime: null,
  protocol: null,
  codingScheme: null,
  class: null,
  compressed: null,
  autoDelete: null,
  waiting: [],
  language: null,
  validity: null,
  reportRequested: null,
  replyPath: null,
  rejectDuplicates: null,
  moreMessages: null,
  header: [],
};

/** The octets of a PDU after the centre's address: the length that AT commands give. */
export function tpduLength(pdu: string): number {
  return pdu.length / 2 - 1 - parseInt(pdu.slice(0, 2), 16);
}

export function firstOctet(pdu: string): number {
  return parseInt(pdu.slice(-tpduLength(pdu) * 2).slice(0, 2), 16);
}
