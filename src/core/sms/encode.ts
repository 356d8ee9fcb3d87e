// Writes PDUs, 3GPP TS 23.040, 9.2.2, as hex with the centre's address in front.
import { toHex } from '../text/ucs2.ts';
import { encodeAddress, encodeCentre } from './address.ts';
import { encodeCodingScheme, type Encoding } from './coding-scheme.ts';
import { FLAG, PDU_TYPES, type PduType } from './pdu.ts';
import { splitContent, type Content, type Split } from './split.ts';
import { encodeTimeStamp } from './time-stamp.ts';
import { encodeUserData } from './user-data.ts';
import { encodeValidity, type Validity } from './validity.ts';

interface Envelope {
  readonly number: string;
  /** Left out, the phone uses its own centre. */
  readonly smsc?: string | null;
  readonly class?: number | null;
  /** In place of the one that the encoding and the class make. */
  readonly codingScheme?: number;
  readonly protocol?: number;
  readonly reportRequested?: boolean;
  readonly replyPath?: boolean;
}

export interface SubmitEnvelope extends Envelope {
  readonly validity?: Validity | null;
  readonly rejectDuplicates?: boolean;
  /** The phone puts its own in place of this. */
  readonly reference?: number;
}

export interface DeliverEnvelope extends Envelope {
  readonly time: string;
}

export interface StatusReportFields {
  readonly number: string;
  readonly smsc?: string | null;
  readonly reference: number;
  readonly time: string;
  readonly dischargeTime: string;
  readonly statusCode: number;
}

/** A message that is ready for the phone. */
export interface Encoded {
  readonly number: string;
  readonly encoding: Encoding;
  readonly pdus: readonly string[];
}

function assemble(type: PduType, smsc: string | null | undefined, flags: number, fields: number[]): string {
  return toHex(Buffer.from([...encodeCentre(smsc ?? null), PDU_TYPES.indexOf(type) | flags, ...fields]));
}

/** `lead` comes before the address, and `timing` before the user data. */
function encodeParts(
  type: PduType,
  envelope: Envelope,
  { encoding, parts }: Split,
  own: { flags: number; lead: number[]; timing: number[] },
): Encoded {
  const { number, smsc, protocol = 0, reportRequested, replyPath } = envelope;
  const flags = own.flags | (reportRequested ? FLAG.report : 0) | (replyPath ? FLAG.replyPath : 0);
  const scheme = envelope.codingScheme ?? encodeCodingScheme(encoding, envelope.class);
  const fields = [...own.lead, ...encodeAddress(number), protocol, scheme, ...own.timing];
  const pdus = parts.map((part) =>
    assemble(type, smsc, flags | (part.header.length > 0 ? FLAG.header : 0), [
      ...fields,
      ...encodeUserData(encoding, part),
    ]),
  );
  return { number, encoding, pdus };
}

/** A message to send, in as many parts as it needs. */
export function encodeSubmit(message: SubmitEnvelope & (Content | Split)): Encoded {
  const { formatBits, field } = encodeValidity(message.validity ?? null);
  return encodeParts('submit', message, 'parts' in message ? message : splitContent(message), {
    flags: (formatBits << 3) | (message.rejectDuplicates ? FLAG.rejectDuplicates : 0),
    lead: [message.reference ?? 0],
    timing: field,
  });
}

/** A message as the network would hand it to a phone. */
export function encodeDeliver(message: DeliverEnvelope & (Content | Split)): Encoded {
  return encodeParts('deliver', message, 'parts' in message ? message : splitContent(message), {
    flags: FLAG.noMoreMessages,
    lead: [],
    timing: encodeTimeStamp(message.time),
  });
}

export function encodeStatusReport(report: StatusReportFields): string {
  return assemble('status-report', report.smsc, FLAG.noMoreMessages, [
    report.reference,
    ...encodeAddress(report.number),
    ...encodeTimeStamp(report.time),
    ...encodeTimeStamp(report.dischargeTime),
    report.statusCode,
  ]);
}
