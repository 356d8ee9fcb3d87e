// TP-User-Data and its length, 3GPP TS 23.040, 9.2.3.16 and 9.2.3.24.
import { PalmError } from '../error.ts';
import { fromSeptets } from '../text/gsm-alphabet.ts';
import { fromUcs2, toHex } from '../text/ucs2.ts';
import type { Encoding } from './coding-scheme.ts';
import { decodeHeader, encodeHeader, type HeaderElement, type ShiftTables } from './header.ts';
import { alphabetOf } from './language.ts';
import type { OctetReader } from './octets.ts';
import { packSeptets, septetsFor, unpackSeptets } from './septets.ts';

const MAX_OCTETS = 140;
const MAX_SEPTETS = 160;
const LONE_SURROGATE = /\p{Surrogate}/gu;

export interface UserData {
  readonly header: readonly HeaderElement[];
  /** What follows the header: a septet in each byte for gsm7, else octets. */
  readonly body: Buffer;
}

/** `damage` says so when the PDU holds less than its length promises. */
export function readUserData(
  reader: OctetReader,
  encoding: Encoding,
  hasHeader: boolean,
): UserData & { damage: string | null } {
  const length = reader.octet('user data length');
  const expected = encoding === 'gsm7' ? Math.ceil((length * 7) / 8) : length;
  const octets = reader.octets(Math.min(expected, reader.left), 'user data');
  const damage =
    octets.length < expected
      ? `the PDU is cut short in its user data: ${octets.length} of ${expected} octets`
      : null;
  // A header longer than all the data is none: some gateways set the flag on plain text.
  const claimed = hasHeader ? (octets[0] ?? 0) + 1 : 0;
  const headerOctets = claimed <= expected ? claimed : 0;
  const body =
    encoding === 'gsm7'
      ? unpackSeptets(octets, length).subarray(septetsFor(headerOctets))
      : octets.subarray(headerOctets);
  return { header: decodeHeader(octets.subarray(1, headerOctets)), body, damage };
}

/** How many bytes of a body fit in one PDU beside this header. */
export function bodyCapacity(encoding: Encoding, header: readonly HeaderElement[]): number {
  const used = encodeHeader(header).length;
  if (encoding === 'gsm7') return MAX_SEPTETS - septetsFor(used);
  return encoding === 'ucs2' ? (MAX_OCTETS - used) & ~1 : MAX_OCTETS - used;
}

/** With its length octet. */
export function encodeUserData(encoding: Encoding, { header, body }: UserData): number[] {
  if (body.length > bodyCapacity(encoding, header)) {
    throw new PalmError('too-large', 'the text does not fit in one PDU');
  }
  const lead = encodeHeader(header);
  if (encoding !== 'gsm7') return [lead.length + body.length, ...lead, ...body];
  const skip = septetsFor(lead.length);
  const packed = packSeptets(body, skip);
  packed.set(lead);
  return [skip + body.length, ...packed];
}

export function decodeBody(
  encoding: Encoding,
  tables: ShiftTables,
  body: Buffer,
): { text: string | null; data: string | null } {
  if (encoding === '8bit') return { text: null, data: toHex(body) };
  if (encoding === 'gsm7') return { text: fromSeptets(body, alphabetOf(tables)), data: null };
  return { text: fromUcs2(body).replace(LONE_SURROGATE, '\ufffd'), data: null };
}
