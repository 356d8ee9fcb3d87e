// The virtual SIM's side of the toolkit's coding, worked in hex: ETSI TS 102 223, annex C.
import { unpackSeptets } from '../../../sms/septets.ts';
import { fromSeptets, toSeptets } from '../../../text/gsm-alphabet.ts';
import { fromUcs2, toHex, toUcs2 } from '../../../text/ucs2.ts';

export const byteHex = (value: number): string => toHex(Uint8Array.of(value));

export function wrap(tag: string, value: string): string {
  const length = value.length / 2;
  return `${tag}${length < 128 ? '' : '81'}${byteHex(length)}${value}`;
}

/** The values by their tags, without the comprehension bit; null unless the objects fill the hex exactly. */
export function unwrap(hex: string): Map<string, string> | null {
  const values = new Map<string, string>();
  for (let rest = hex.toUpperCase(); rest !== '';) {
    const [head, tag = '', short, long] =
      /^([\dA-F]{2})(?:([0-7][\dA-F])|81([89A-F][\dA-F]))/.exec(rest) ?? [];
    if (head === undefined) return null;
    const end = head.length + 2 * parseInt(short ?? long ?? '', 16);
    if (end > rest.length || !/^[\dA-F]*$/.test(rest)) return null;
    values.set(byteHex(parseInt(tag, 16) % 128), rest.slice(head.length, end));
    rest = rest.slice(end);
  }
  return values;
}

function coded(text: string, plainMark: string, wideMark: string): string {
  const septets = toSeptets(text);
  return septets ? plainMark + toHex(Uint8Array.from(septets)) : wideMark + toHex(toUcs2(text));
}

export const alphaField = (text: string): string => coded(text, '', '80');
export const textObject = (text: string): string => wrap('8D', coded(text, '04', '08'));

/** Digits with each pair swapped, filled up with F. */
export function swappedDigits(number: string): string {
  const digits = number.replace('+', '').replaceAll('*', 'A').replaceAll('#', 'B');
  return `${digits}F`.slice(0, digits.length + (digits.length % 2)).replace(/(.)(.)/g, '$2$1');
}

export const addressField = (number: string): string =>
  (number.startsWith('+') ? '91' : '81') + swappedDigits(number);

export function readText(value: string): string {
  const bytes = Buffer.from(value.slice(2), 'hex');
  if (value.startsWith('08')) return fromUcs2(bytes);
  return fromSeptets(value.startsWith('00') ? unpackSeptets(bytes) : bytes).replace(/\r$/, '');
}

/** `head` is the type, the qualifier and the device that the command is for. */
export function proactive(head: string, ...objects: string[]): string {
  return wrap('D0', `810301${head.slice(0, 4)}820281${head.slice(4)}${objects.join('')}`);
}
