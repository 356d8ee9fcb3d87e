// Text and numbers as a SIM codes them, in its files and in its toolkit.
import { decodeCodingScheme, type Encoding } from '../sms/coding-scheme.ts';
import { packSeptets, unpackSeptets } from '../sms/septets.ts';
import { withPlus } from '../text/dial-number.ts';
import { fromSeptets, toSeptets } from '../text/gsm-alphabet.ts';
import { fromUcs2, toUcs2 } from '../text/ucs2.ts';

const UNUSED = 0xff;
const CR = 0x0d;
/** 3GPP TS 31.102, 4.4.2.3: C is a pause and D a wild digit. */
const DIGITS = '0123456789*#p?e';

function fromUnpacked(bytes: Buffer): string {
  const end = bytes.indexOf(UNUSED);
  return fromSeptets(end < 0 ? bytes : bytes.subarray(0, end));
}

/** A byte with its top bit set is an offset from the base; runs of the others are the default alphabet. */
function fromHalfPage(base: number, bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\0-\x7f]+|[^]/g, (run) =>
      run < '\x80'
        ? fromSeptets(Buffer.from(run, 'latin1'))
        : String.fromCharCode(base + run.charCodeAt(0) - 0x80),
    );
}

/** An alpha field: ETSI TS 102 221, annex A. */
export function decodeAlpha(bytes: Buffer): string {
  const [form, length = 0, high = 0, low = 0] = bytes;
  if (form === 0x80) return fromUcs2(bytes.subarray(1)).replace(/\uffff[^]*/, '');
  if (form === 0x81) return fromHalfPage(high << 7, bytes.subarray(3, 3 + length));
  if (form === 0x82) return fromHalfPage((high << 8) | low, bytes.subarray(4, 4 + length));
  return fromUnpacked(bytes);
}

function decodeAs(encoding: Encoding, bytes: Buffer): string {
  if (encoding === 'ucs2') return fromUcs2(bytes);
  if (encoding === '8bit') return fromUnpacked(bytes);
  const septets = unpackSeptets(bytes);
  // 3GPP TS 23.038, 6.1.2.3.1: seven spare bits hold a CR. Some cards leave them zero.
  const padded = septets.length % 8 === 0 && [CR, 0].includes(septets.at(-1) ?? -1);
  return fromSeptets(padded ? septets.subarray(0, -1) : septets);
}

/** A text string, led by an SMS coding scheme: ETSI TS 102 223, 8.15. */
export function decodeTextString(value: Buffer): string {
  return decodeAs(decodeCodingScheme(value[0] ?? 0).encoding, value.subarray(1));
}

/** A USSD string, led by a cell broadcast coding scheme: 3GPP TS 31.111, 8.17, and TS 23.038, 5. */
export function decodeUssdString(value: Buffer): string {
  const scheme = value[0] ?? 0;
  // This one puts two packed letters of a language first.
  if (scheme === 0x11) return fromUcs2(value.subarray(3));
  const likeSms = scheme >> 6 === 1 || scheme >> 4 === 0xf;
  return decodeAs(likeSms ? decodeCodingScheme(scheme).encoding : 'gsm7', value.subarray(1));
}

/** Null when the default alphabet lacks one of the characters. */
export function encodeTextString(text: string, encoding: Encoding): number[] | null {
  if (encoding === 'ucs2') return [0x08, ...toUcs2(text)];
  const septets = toSeptets(text);
  if (!septets) return null;
  if (encoding === '8bit') return [0x04, ...septets];
  return [0x00, ...packSeptets(septets.length % 8 === 7 ? [...septets, CR] : septets)];
}

export function decodeDigits(bytes: Buffer): string {
  return [...bytes].map((byte) => DIGITS.charAt(byte & 0x0f) + DIGITS.charAt(byte >> 4)).join('');
}

/** A type of address, then its digits: ETSI TS 102 223, 8.1. */
export function decodeAddress(value: Buffer): string {
  return withPlus(decodeDigits(value.subarray(1)), value[0] ?? null);
}
