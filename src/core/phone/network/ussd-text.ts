// The text of USSD strings: 3GPP TS 27.007, 7.15, with the coding schemes of 23.038, 5.
import { packSeptets, unpackSeptets } from '../../sms/septets.ts';
import { fromSeptets } from '../../text/gsm-alphabet.ts';
import { fromUcs2, toHex } from '../../text/ucs2.ts';
import { CHARSETS, isUcs2Hex, type Charset } from '../charset.ts';

/** In the order of their numbers. */
const USSD_STATES = ['done', 'open', 'ended', 'answered-elsewhere', 'not-supported', 'timed-out'] as const;

export interface UssdAnswer {
  readonly status: (typeof USSD_STATES)[number];
  readonly text: string | null;
  /** The hex of an answer that is 8-bit data. */
  readonly data: string | null;
  readonly dcs: number | null;
}

const CARRIAGE_RETURN = 13;
const GSM_WITH_LANGUAGE = 0x10;
const UCS2_WITH_LANGUAGE = 0x11;
/** Not read as fields: the text may hold quotes and commas as they are. */
const ANSWER = /^\+CUSD:\s*(\d+)\s*(?:,\s*(?:"(.*)"|"(.*)|([^,"]*))\s*(?:,\s*(\d*))?)?\s*$/s;

function alphabetOf(dcs: number): 'gsm7' | '8bit' | 'ucs2' {
  if (dcs === UCS2_WITH_LANGUAGE) return 'ucs2';
  if (dcs >> 4 === 0b1111) return dcs & 0x04 ? '8bit' : 'gsm7';
  if (dcs >> 6 !== 0b01 && dcs >> 4 !== 0b1001) return 'gsm7';
  return (['gsm7', '8bit', 'ucs2'] as const)[(dcs >> 2) & 3] ?? 'gsm7';
}

/** 23.038, 6.1.2.3.1: seven spare bits hold a carriage return, lest they read as "@". */
export function packUssd(septets: readonly number[]): string {
  return toHex(packSeptets(septets.length % 8 === 7 ? [...septets, CARRIAGE_RETURN] : septets));
}

function unpack(bytes: Buffer): string {
  const text = fromSeptets(unpackSeptets(bytes));
  return bytes.length % 7 === 0 ? text.replace(/[\r@]$/, '') : text;
}

/** Whether hex-like text is really packed: a number or a voucher code unpacks to noise. */
function looksPacked(hex: string, text: string): boolean {
  const ordinary = text.match(/[a-z\d\s.,:*#+-]/gi)?.length ?? 0;
  return hex.length >= 12 && /[A-F]/i.test(hex) && ordinary >= text.length * 0.9 && /\s/.test(text);
}

function decodeUcs2(bytes: Buffer, dcs: number): string {
  // The language is two packed letters, which some modems have taken off already.
  const language =
    dcs === UCS2_WITH_LANGUAGE && (bytes[1] ?? 0) >> 6 === 0 ? unpack(bytes.subarray(0, 2)) : '';
  return fromUcs2(bytes.subarray(/^[a-z]{2}$/.test(language) ? 2 : 0));
}

function decodeDefault(string: string, bytes: Buffer | null, charset: Charset, packed: boolean): string {
  if (!bytes) return charset.decode(string);
  if (packed) return unpack(bytes);
  if (isUcs2Hex(string) && (charset.name === 'UCS2' || /^(00(0[AD]|[2-7].)){4,}$/i.test(string)))
    return fromUcs2(bytes);
  return looksPacked(string, unpack(bytes)) ? unpack(bytes) : string;
}

/** Null for any other line. `packed` says that the phone is known to speak packed 7-bit hex. */
export function parseUssd(line: string, charset = CHARSETS.IRA, packed = false): UssdAnswer | null {
  const [, code, quoted, unclosed, bare, scheme] = ANSWER.exec(line) ?? [];
  const status = USSD_STATES[Number(code)];
  if (status === undefined) return null;
  const string = quoted ?? unclosed ?? bare ?? '';
  const dcs = scheme ? Number(scheme) : null;
  const answer = { status, text: null, data: null, dcs };
  if (string === '') return answer;
  const bytes = /^([\dA-F]{2})+$/i.test(string) ? Buffer.from(string, 'hex') : null;
  const alphabet = alphabetOf(dcs ?? 0);
  if (bytes && alphabet === '8bit') {
    const isText = bytes.every((byte) => byte >= 0x20 || byte === 10 || byte === 13);
    return {
      ...answer,
      text: isText ? tidy(CHARSETS.IRA.decode(bytes.toString('latin1'))) : null,
      data: toHex(bytes),
    };
  }
  if (bytes && alphabet === 'ucs2' && isUcs2Hex(string))
    return { ...answer, text: tidy(decodeUcs2(bytes, dcs ?? 0)) };
  const text = decodeDefault(string, bytes, charset, packed);
  return { ...answer, text: tidy(dcs === GSM_WITH_LANGUAGE ? text.replace(/^[a-z]{2}\r/, '') : text) };
}

function tidy(text: string): string {
  return text.replace(/\r\n?/g, '\n').trimEnd();
}
