// The PDU for a message that the SIM asks to have sent: 3GPP TS 31.111, 6.4.10.
import { encodeCentre } from '../sms/address.ts';
import { decodeCodingScheme } from '../sms/coding-scheme.ts';
import { packSeptets, septetsFor } from '../sms/septets.ts';
import { toHex } from '../text/ucs2.ts';
import type { ProactiveCommand } from './command.ts';

const [SUBMIT, HAS_HEADER] = [0x01, 0x40];
/** The octets that each form of validity period takes: 3GPP TS 23.040, 9.2.3.3. */
const VALIDITY_SIZES = [0, 7, 1, 7];
const MOST_SEPTETS = 160;

/** Turns a submit of 8-bit characters into one of packed septets. Null when it is no such submit. */
function pack(tpdu: Buffer): Buffer | null {
  const [first = 0, , digits = 0] = tpdu;
  const schemeAt = 5 + Math.ceil(digits / 2);
  const lengthAt = schemeAt + 1 + (VALIDITY_SIZES[(first >> 3) & 3] ?? 0);
  const [scheme, length] = [tpdu[schemeAt], tpdu[lengthAt]];
  if ((first & 3) !== SUBMIT || scheme === undefined || length === undefined) return null;
  if (decodeCodingScheme(scheme).encoding !== '8bit') return tpdu;
  const data = tpdu.subarray(lengthAt + 1, lengthAt + 1 + length);
  const header = data.subarray(0, first & HAS_HEADER ? (data[0] ?? 0) + 1 : 0);
  const septets = data.subarray(header.length).map((byte) => byte & 0x7f);
  const total = septetsFor(header.length) + septets.length;
  if (data.length < length || total > MOST_SEPTETS) return null;
  const packed = packSeptets(septets, septetsFor(header.length));
  header.copy(packed);
  const lead = Buffer.from(tpdu.subarray(0, lengthAt));
  lead[schemeAt] = scheme & ~0x04;
  return Buffer.concat([lead, Buffer.of(total), packed]);
}

/** With the centre's address in front, as +CMGS takes it. Null when the command holds no message. */
export function submissionOf({ details: { tpdu, smsc, needsPacking } }: ProactiveCommand): string | null {
  if (typeof tpdu !== 'string') return null;
  const bytes = needsPacking ? pack(Buffer.from(tpdu, 'hex')) : Buffer.from(tpdu, 'hex');
  return bytes && toHex(Buffer.from([...encodeCentre(typeof smsc === 'string' ? smsc : null), ...bytes]));
}
