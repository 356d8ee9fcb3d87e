import { PalmError } from '../error.ts';

/** Types of address, 3GPP TS 24.008 10.5.4.7. */
export const NUMBER_UNKNOWN = 129;
export const NUMBER_INTERNATIONAL = 145;

/** An address field holds ten octets of two digits each (3GPP TS 23.040, 9.1.2.5). */
const MAX_DIGITS = 20;

/** Drops the spaces, dashes and brackets that people type, and the direction marks that pasting brings. */
export function stripNumberPunctuation(typed: string): string {
  // In "+44 (0)20 ..." the bracketed trunk prefix is not dialled.
  return typed
    .replace(/[\u200e\u200f\u202a-\u202e]/g, '')
    .replace(/^( *\+\d{1,3}[ -]*)\(0\)/, '$1')
    .replace(/[ \u00a0\u202f()[\]\u2010-\u2015-]/g, '');
}

/** A number to call or write to: digits, after an optional +. */
export function parseDialNumber(typed: string): string {
  const number = stripNumberPunctuation(typed);
  if (!/^\+?\d+$/.test(number)) throw new PalmError('bad-number', `"${typed}" is not a phone number`);
  if (number.replace('+', '').length > MAX_DIGITS) {
    throw new PalmError('bad-number', `"${typed}" has more than ${MAX_DIGITS} digits`);
  }
  return number;
}

export function numberType(number: string): number {
  return number.startsWith('+') ? NUMBER_INTERNATIONAL : NUMBER_UNKNOWN;
}

/** Some phones give the + only through the type of address. */
export function withPlus(number: string, type: number | null): string {
  const international = type !== null && (type & 0x70) === 0x10;
  return international && /^\d/.test(number) ? `+${number}` : number;
}
