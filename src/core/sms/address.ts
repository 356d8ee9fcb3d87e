// Address fields, 3GPP TS 23.040, 9.1.2.5; the centre's address, 3GPP TS 24.011, 8.2.5.
import { PalmError } from '../error.ts';
import { numberType, withPlus } from '../text/dial-number.ts';
import { fromSeptets, toSeptets } from '../text/gsm-alphabet.ts';
import type { OctetReader } from './octets.ts';
import { packSeptets, unpackSeptets } from './septets.ts';

const DIGITS = '0123456789*#abc';
const FILLER = 0x0f;
const ALPHANUMERIC = 0xd0;
const MAX_NAME_SEPTETS = 11;
/** The standard's limit is 20 semi-octets; networks overrun it with long sender names. */
const MAX_SEMI_OCTETS = 40;

export interface Address {
  readonly number: string;
  /** The type-of-address octet: 145 is international, 208 a name. */
  readonly type: number;
}

function decodeValue(type: number, value: Buffer, semiOctets: number): string {
  if ((type & 0x70) === (ALPHANUMERIC & 0x70)) {
    const septets = unpackSeptets(value, Math.floor((semiOctets * 4) / 7));
    // Seven spare bits, where a centre counts whole octets, would read as a closing "@".
    const padded = septets.length % 8 === 0 && septets.at(-1) === 0;
    return fromSeptets(padded ? septets.subarray(0, -1) : septets);
  }
  const halves = [...value].flatMap((octet) => [octet & 0x0f, octet >> 4]).slice(0, semiOctets);
  return withPlus(halves.map((half) => DIGITS.charAt(half)).join(''), type);
}

function encodeDigits(digits: string): number[] {
  const halves = [...digits].map((digit) => DIGITS.indexOf(digit));
  return halves.flatMap((half, index) => (index % 2 ? [] : [half | ((halves[index + 1] ?? FILLER) << 4)]));
}

export function readAddress(reader: OctetReader): Address {
  const semiOctets = reader.octet('address');
  if (semiOctets > MAX_SEMI_OCTETS) {
    throw new PalmError('bad-pdu', `the PDU's address claims ${semiOctets} digits`);
  }
  const type = reader.octet('address');
  const value = reader.octets(Math.ceil(semiOctets / 2), 'address');
  return { number: decodeValue(type, value, semiOctets), type };
}

/** Digits after an optional +; anything else goes as a sender's name. */
export function encodeAddress(number: string): number[] {
  if (/^\+?[\d*#]{0,20}$/.test(number)) {
    const digits = number.replace('+', '');
    return [digits.length, numberType(number), ...encodeDigits(digits)];
  }
  const septets = toSeptets(number);
  if (!septets || septets.length > MAX_NAME_SEPTETS) {
    throw new PalmError('bad-number', `"${number}" is neither a number nor a sender's name`, {
      hint: `A name has at most ${MAX_NAME_SEPTETS} characters of the GSM alphabet.`,
    });
  }
  return [Math.ceil((septets.length * 7) / 4), ALPHANUMERIC, ...packSeptets(septets)];
}

/** Null when the PDU leaves the centre to the phone. */
export function readCentre(reader: OctetReader): string | null {
  const field = reader.octets(reader.octet('SMS centre'), 'SMS centre');
  if (field.length < 2) return null;
  return decodeValue(field.readUInt8(), field.subarray(1), (field.length - 1) * 2) || null;
}

export function encodeCentre(number: string | null): number[] {
  if (!number) return [0];
  const digits = encodeDigits(number.replace('+', ''));
  return [digits.length + 1, numberType(number), ...digits];
}

/** Whether two numbers are one subscriber's, though one may be written in its national form. */
export function sameNumber(first: string, second: string): boolean {
  if (first.toLowerCase() === second.toLowerCase()) return true;
  if (![first, second].every((number) => /^\+?\d+$/.test(number))) return false;
  if (first.startsWith('+') && second.startsWith('+')) return false;
  const [shorter = '', longer = ''] = [first, second]
    .map((number) => number.replace(/^\+?0*/, ''))
    .sort((a, b) => a.length - b.length);
  // What the national form lacks is a country code, of up to three digits.
  const extra = longer.length - shorter.length;
  return longer.endsWith(shorter) && (extra === 0 || (shorter.length >= 6 && extra <= 3));
}
