// How names and numbers cross the line: in which character set, and whether numbers are in hex too.
import { isUtf8 } from 'node:buffer';
import type { Fields } from '../../at/fields.ts';
import { makeEntry, type PlacedEntry } from '../../contacts/entry.ts';
import { stripNumberPunctuation } from '../../text/dial-number.ts';
import { fromUcs2 } from '../../text/ucs2.ts';
import { useCharset } from '../charset-selection.ts';
import { CHARSET_NAMES, CHARSETS, isUcs2Hex, type Charset } from '../charset.ts';
import type { Phone } from '../phone.ts';

const CHOSEN = 'phone book charset';
const FALSE_UCS2 = 'false UCS2';
const GSM_IS_UTF8 = 'GSM is UTF-8';
const HEX_NUMBERS = 'hex numbers';
/** Digits, # * + , ; ? and the letters p and w, as UCS2. */
const HEX_NUMBER = /^(00(3[\dBF]|2[03ABCD]|[57][07]))+$/i;

/** The fields of a +CPBR line, in their order. */
const FIELD = {
  index: 0,
  number: 1,
  type: 2,
  name: 3,
  hidden: 4,
  group: 5,
  secondNumber: 6,
  secondType: 7,
  secondName: 8,
  email: 9,
  sipUri: 10,
  telUri: 11,
};

/** Selects the fullest character set that the phone has. Books are always read in it. */
export async function useBookCharset(phone: Phone): Promise<Charset> {
  const chosen = phone.known.get(CHOSEN) as Charset | undefined;
  const usable = CHARSET_NAMES.filter((name) => name !== 'UCS2' || !phone.known.has(FALSE_UCS2));
  const charset = await useCharset(phone, chosen ? [chosen.name] : usable);
  phone.known.set(CHOSEN, charset);
  return charset.name === 'GSM' && phone.known.has(GSM_IS_UTF8)
    ? { ...CHARSETS['UTF-8'], name: 'GSM' }
    : charset;
}

/** Some phones send plain text under UCS2, or UTF-8 under GSM. True when these rows are the first to show it. */
export function noticeFalseCharset(phone: Phone, charset: Charset, rows: readonly Fields[]): boolean {
  const names = rows.flatMap((row) => row.text(FIELD.name) || []);
  const isWideUtf8 = (name: string): boolean =>
    /[\x80-\xff]/.test(name) && isUtf8(Buffer.from(name, 'latin1'));
  const notHex = names.filter((name) => !/^[\dA-F]{4,}$/i.test(name));
  let finding: string | null = null;
  if (charset.name === 'UCS2' && notHex.length * 2 > names.length) finding = FALSE_UCS2;
  if (charset.name === 'GSM' && names.some(isWideUtf8)) finding = GSM_IS_UTF8;
  if (finding === null || phone.options.charset || phone.known.has(finding)) return false;
  phone.known.set(finding, true).delete(CHOSEN);
  return true;
}

/** Under UCS2, whether numbers are in hex: true or false once the phone has shown it, else undefined. */
export function numbersSeenInHex(phone: Phone): boolean | undefined {
  return phone.known.get(HEX_NUMBERS) as boolean | undefined;
}

export function noteNumbersInHex(phone: Phone, inHex: boolean): void {
  phone.known.set(HEX_NUMBERS, inHex);
}

/** Failing other evidence, a phone that spells "UCS2" in hex has its numbers in hex too. */
export async function numbersInHex(phone: Phone): Promise<boolean> {
  const spellsInHex = async (): Promise<boolean> =>
    isUcs2Hex((await phone.attempt('AT+CSCS?'))?.rows.at(-1)?.text(0) ?? '');
  return numbersSeenInHex(phone) ?? phone.remember('hex spelling', spellsInHex);
}

/** The entries of +CPBR lines, without the lines that stand for an empty slot. */
export async function decodeRows(
  phone: Phone,
  book: string,
  charset: Charset,
  rows: readonly Fields[],
): Promise<PlacedEntry[]> {
  const numbers = rows.flatMap((row) =>
    [FIELD.number, FIELD.secondNumber].flatMap((at) => row.text(at) || []),
  );
  const likeHex = charset.name === 'UCS2' ? numbers.filter((number) => HEX_NUMBER.test(number)) : [];
  // "0031" may be the digit 1 or a country's prefix; three characters or more leave no doubt.
  if (likeHex.length * 2 > numbers.length && likeHex.some((number) => number.length >= 12))
    noteNumbersInHex(phone, true);
  else if (charset.name === 'UCS2' && numbers.some((number) => !isUcs2Hex(number)))
    noteNumbersInHex(phone, false);
  const inHex = likeHex.length > 0 && (await numbersInHex(phone));
  const entries = rows.map((row) => {
    const text = (at: number): string => charset.decode(row.text(at) ?? '');
    const number = (at: number): string => {
      const field = row.text(at) ?? '';
      return stripNumberPunctuation(inHex && isUcs2Hex(field) ? fromUcs2(Buffer.from(field, 'hex')) : field);
    };
    // Phones older than these fields put other things there, such as the time of a call.
    const standard = !row.isQuoted(FIELD.hidden) && (row.int(FIELD.hidden) ?? 0) <= 1;
    const isText = (at: number): boolean => row.isQuoted(at) || (row.text(at)?.length ?? 0) >= 4;
    const detail = (at: number): string | null => (standard && isText(at) ? text(at) : null);
    return makeEntry({
      book,
      index: row.int(FIELD.index),
      name: text(FIELD.name),
      number: number(FIELD.number),
      type: row.int(FIELD.type),
      secondNumber: standard && row.isQuoted(FIELD.secondNumber) ? number(FIELD.secondNumber) : null,
      secondType: row.int(FIELD.secondType),
      secondName: detail(FIELD.secondName),
      email: detail(FIELD.email),
      group: detail(FIELD.group),
      sipUri: detail(FIELD.sipUri),
      telUri: detail(FIELD.telUri),
      hidden: standard && row.int(FIELD.hidden) === 1,
    }) as PlacedEntry;
  });
  return entries.filter(({ name, number, secondNumber, email }) => name || number || secondNumber || email);
}
