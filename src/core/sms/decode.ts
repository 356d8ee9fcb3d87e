// Reads a PDU: SMS-DELIVER, SMS-SUBMIT or SMS-STATUS-REPORT, 3GPP TS 23.040, 9.2.2.
import { hasCode, PalmError } from '../error.ts';
import { toHex } from '../text/ucs2.ts';
import { readAddress, readCentre } from './address.ts';
import { decodeCodingScheme } from './coding-scheme.ts';
import { decodeStatus } from './delivery-status.ts';
import { interpretHeader, type ShiftTables } from './header.ts';
import { languageOf } from './language.ts';
import { readNarrowBandHeader } from './narrow-band.ts';
import { OctetReader, parseHex } from './octets.ts';
import { FLAG, NO_FIELDS, PDU_TYPES, type Pdu } from './pdu.ts';
import { decodeTimeStamp, TIME_STAMP_OCTETS } from './time-stamp.ts';
import { decodeBody, readUserData } from './user-data.ts';
import { readValidity } from './validity.ts';

/** A PDU with what joining needs: a character may start in one part's body and end in the next. */
export interface Reading {
  readonly pdu: Pdu;
  readonly body: Buffer;
  readonly tables: ShiftTables;
  /** Set when the text is cut short. */
  readonly damage: string | null;
}

/** The fields before the user data. Without a coding scheme there is no user data. */
type Envelope = Partial<Pdu>;

/** TP-Parameter-Indicator, 9.2.3.27. */
const HAS = { protocol: 0x01, codingScheme: 0x02, userData: 0x04, extension: 0x80 };
const PADDING = 0xff;

function readParty(reader: OctetReader): Envelope {
  const { number, type } = readAddress(reader);
  return { number, numberType: type };
}

function readScheme(reader: OctetReader, first: number): Envelope {
  return {
    protocol: reader.octet('protocol identifier'),
    codingScheme: reader.octet('coding scheme'),
    reportRequested: (first & FLAG.report) !== 0,
    replyPath: (first & FLAG.replyPath) !== 0,
  };
}

const readTime = (reader: OctetReader): string | null =>
  decodeTimeStamp(reader.octets(TIME_STAMP_OCTETS, 'time stamp'));

function readDeliver(reader: OctetReader, first: number): Envelope {
  return {
    ...readParty(reader),
    ...readScheme(reader, first),
    time: readTime(reader),
    moreMessages: !(first & FLAG.noMoreMessages),
  };
}

function readSubmit(reader: OctetReader, first: number): Envelope {
  return {
    reference: reader.octet('message reference'),
    ...readParty(reader),
    ...readScheme(reader, first),
    validity: readValidity(reader, (first >> 3) & 3),
    rejectDuplicates: (first & FLAG.rejectDuplicates) !== 0,
  };
}

/** A report stands without its optional end, which centres cut short and SIMs pad. */
function readReportOptions(reader: OctetReader): Envelope {
  const next = (): number | null => (reader.left > 0 ? reader.octet('parameters') : null);
  const present = next() ?? PADDING;
  if (present === PADDING) return {};
  for (let last = present; last & HAS.extension;) last = next() ?? 0;
  const protocol = present & HAS.protocol ? next() : null;
  const codingScheme = present & HAS.codingScheme ? next() : 0;
  return present & HAS.userData && reader.left > 0 ? { protocol, codingScheme } : { protocol };
}

function readStatusReport(reader: OctetReader, first: number): Envelope {
  const lead = {
    reference: reader.octet('message reference'),
    ...readParty(reader),
    time: readTime(reader),
    dischargeTime: readTime(reader),
    statusCode: reader.octet('status'),
    moreMessages: !(first & FLAG.noMoreMessages),
  };
  return { ...lead, ...decodeStatus(lead.statusCode), ...readReportOptions(reader) };
}

const READERS = { deliver: readDeliver, submit: readSubmit, 'status-report': readStatusReport };

function withUserData(envelope: Pdu, codingScheme: number, reader: OctetReader, first: number): Reading {
  const { waiting: schemeWaiting, ...scheme } = decodeCodingScheme(codingScheme);
  const { header, damage, ...userData } = readUserData(reader, scheme.encoding, (first & FLAG.header) !== 0);
  const { tables, waiting, ...addressing } = interpretHeader(header);
  if (schemeWaiting && !waiting.some(({ kind }) => kind === schemeWaiting.kind)) waiting.push(schemeWaiting);
  const isPlainText = scheme.encoding === 'gsm7' && header.length === 0;
  const narrowBand = isPlainText ? readNarrowBandHeader(userData.body.toString('latin1')) : null;
  const body = userData.body.subarray(narrowBand?.length ?? 0);
  const { part, ports } = narrowBand ?? addressing;
  const language = scheme.encoding === 'gsm7' ? languageOf(tables) : null;
  const content = decodeBody(scheme.encoding, tables, body);
  return {
    pdu: { ...envelope, ...scheme, ...content, part, ports, waiting, language, header },
    body,
    tables,
    damage: envelope.type === 'status-report' ? null : damage,
  };
}

/** Like `decodePdu`, but gives what there is of a text that is cut short. */
export function readPdu(hex: string): Reading {
  const bytes = parseHex(hex);
  if (!bytes) throw new PalmError('bad-pdu', 'a PDU is an even number of hex digits');
  if (bytes.length === 0) throw new PalmError('bad-pdu', 'the PDU is empty');
  const reader = new OctetReader(bytes);
  const smsc = readCentre(reader);
  const first = reader.octet('first octet');
  // 9.2.3.1: the reserved type is read as a deliver.
  const type = PDU_TYPES[first & 3] ?? 'deliver';
  const pdu: Pdu = {
    type,
    ...NO_FIELDS,
    smsc,
    ...READERS[type](reader, first),
    part: null,
    pdu: toHex(bytes),
  };
  if (pdu.codingScheme !== null) return withUserData(pdu, pdu.codingScheme, reader, first);
  return { pdu, body: Buffer.alloc(0), tables: { locking: 0, single: 0 }, damage: null };
}

/** Hex with the centre's address in front. Throws `bad-pdu`; octets after the end are padding. */
export function decodePdu(hex: string): Pdu {
  const { pdu, damage } = readPdu(hex);
  if (damage) throw new PalmError('bad-pdu', damage);
  return pdu;
}

/** The reading, or the reason why there is none. */
export function tryReadPdu(hex: string): Reading | string {
  try {
    return readPdu(hex);
  } catch (error) {
    if (hasCode(error, 'bad-pdu')) return error.message;
    throw error;
  }
}

/** Null for a PDU that cannot be read. */
export function tryDecodePdu(hex: string): Pdu | null {
  const reading = tryReadPdu(hex);
  return typeof reading === 'string' ? null : reading.pdu;
}
