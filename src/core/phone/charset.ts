// The character sets in which text crosses the AT line: 3GPP TS 27.007, 5.5.
import { isUtf8 } from 'node:buffer';
import { quote, unescapeBytes } from '../at/literal.ts';
import { fromSeptets, toSeptets } from '../text/gsm-alphabet.ts';
import { fromUcs2, toHex, toUcs2 } from '../text/ucs2.ts';

/** The fullest first. */
export const CHARSET_NAMES = ['UCS2', 'UTF-8', 'GSM', '8859-1', 'IRA'] as const;
export type CharsetName = (typeof CHARSET_NAMES)[number];

export interface Charset {
  readonly name: CharsetName;
  /** The text of a reply's field. */
  decode(field: string): string;
  /** The text as a quoted argument; null when the set lacks one of its characters. */
  literal(text: string): string | null;
}

export function isUcs2Hex(field: string): boolean {
  return /^([\dA-F]{4})+$/i.test(field);
}

/** For a field that can only hold ASCII, such as a number or a keyword, which some modems send as UCS2. */
export function decodeIfUcs2Hex(field: string): string {
  return /^(00[2-7][\dA-F]){2,}$/i.test(field) ? fromUcs2(Buffer.from(field, 'hex')) : field;
}

/** Bytes that are not what the phone said they would be are most often UTF-8. */
function decodeBytes(field: string, fallback: (bytes: Buffer) => string): string {
  const bytes = Buffer.from(unescapeBytes(field), 'latin1');
  return bytes.some((byte) => byte > 0x7f) && isUtf8(bytes) ? bytes.toString('utf8') : fallback(bytes);
}

const asLatin1 = (bytes: Buffer): string => bytes.toString('latin1');
const decodePlain = (field: string): string => decodeBytes(field, asLatin1);

export const CHARSETS: Readonly<Record<CharsetName, Charset>> = {
  UCS2: {
    name: 'UCS2',
    // A SIM pads its fields with FF.
    decode: (field) =>
      isUcs2Hex(field) ? fromUcs2(Buffer.from(field, 'hex')).replace(/\uffff+$/, '') : decodePlain(field),
    literal: (text) => `"${toHex(toUcs2(text))}"`,
  },
  'UTF-8': {
    name: 'UTF-8',
    decode: decodePlain,
    literal: (text) => quote(Buffer.from(text).toString('latin1')),
  },
  GSM: {
    name: 'GSM',
    decode: (field) =>
      decodeBytes(field, (bytes) =>
        bytes.every((byte) => byte < 0x80) ? fromSeptets(bytes) : asLatin1(bytes),
      ),
    literal(text) {
      const septets = toSeptets(text);
      return septets && quote(Buffer.from(septets).toString('latin1'));
    },
  },
  '8859-1': {
    name: '8859-1',
    decode: (field) => unescapeBytes(field),
    literal: (text) => (/^[\0-\xff]*$/.test(text) ? quote(text) : null),
  },
  IRA: {
    name: 'IRA',
    decode: decodePlain,
    literal: (text) => (/^[\0-\x7f]*$/.test(text) ? quote(text) : null),
  },
};

/** palm's name for a set as a phone spells it; null for one that palm does not speak. */
export function charsetNamed(spelling: string): CharsetName | null {
  const plain = (name: string): string => name.toUpperCase().replace(/^ISO|[^A-Z\d]/g, '');
  const wanted = plain(decodeIfUcs2Hex(spelling)).replace(/^ASCII$/, 'IRA');
  return CHARSET_NAMES.find((name) => plain(name) === wanted) ?? null;
}
