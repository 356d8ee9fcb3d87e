// What the well-known files hold, as text: 3GPP TS 31.102, 4.2 and 4.4. Each gives null for an unused entry.
import { decodeAddress, decodeAlpha, decodeDigits } from '../../toolkit/text.ts';

export type Reader = (bytes: Buffer) => string | null;

/** What follows the name in a record of a dialling number, and in one of SMS parameters. */
const [NUMBER_TAIL, SMS_TAIL] = [14, 28];

export const isUnused = (bytes: Buffer): boolean => bytes.every((byte) => byte === 0xff);

function entries(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.floor(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
}

/** A length, then a type of address and digits. */
function countedAddress(bytes: Buffer): string {
  const length = bytes[0] ?? 0xff;
  return length === 0xff ? '' : decodeAddress(bytes.subarray(1, 1 + Math.min(length, 11)));
}

const joined = (parts: readonly string[]): string | null => parts.filter(Boolean).join(' ') || null;

export const digits: Reader = (bytes) => decodeDigits(bytes) || null;

/** A length, then half an octet of parity before the digits. */
export const imsi: Reader = (bytes) => decodeDigits(bytes.subarray(1, 1 + (bytes[0] ?? 0))).slice(1) || null;

export const name: Reader = (bytes) => decodeAlpha(bytes).trim() || null;

/** The first byte says when a phone shows the name. */
export const providerName: Reader = (bytes) => name(bytes.subarray(1));

export const languages: Reader = (bytes) =>
  joined(entries(bytes, 2).map((code) => (isUnused(code) ? '' : code.toString('latin1'))));

export const counter: Reader = (bytes) => (bytes.length < 3 ? null : String(bytes.readUIntBE(0, 3)));

export const diallingNumber: Reader = (bytes) =>
  bytes.length < NUMBER_TAIL
    ? null
    : joined([name(bytes.subarray(0, -NUMBER_TAIL)) ?? '', countedAddress(bytes.subarray(-NUMBER_TAIL))]);

/** The centre's address follows a byte of flags and the default destination. */
export const smsCentre: Reader = (bytes) =>
  bytes.length < SMS_TAIL ? null : countedAddress(bytes.subarray(13 - SMS_TAIL)) || null;

/** Entries that begin with a country and a network: 3GPP TS 24.008, 10.5.1.3. */
export function networks(entrySize: number): Reader {
  const code = (entry: Buffer): string =>
    entry
      .toString('hex', 0, 3)
      .replace(/(.)(.)(.)(.)(.)(.)/, '$2$1$4$6$5$3')
      .replace(/f+$/, '');
  return (bytes) => joined(entries(bytes, entrySize).map(code));
}
