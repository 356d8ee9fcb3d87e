// The character set of the line: 3GPP TS 27.007, 5.5.
import { fromSeptets, toSeptets } from '../../text/gsm-alphabet.ts';
import { fromUcs2, toHex, toUcs2 } from '../../text/ucs2.ts';
import type { Arguments } from '../arguments.ts';
import { cme, defineSection, syntaxError, type Modem, type Service } from '../service.ts';

/** As on most older phones, UTF-8 is absent; the `charsets` quirk can add it. */
const OFFERED = ['IRA', 'GSM', '8859-1', 'UCS2'];

const CHARSET = defineSection('charset', () => ({ selected: null as string | null }));

function offered(modem: Modem): string[] {
  return modem.quirk('charsets')?.toUpperCase().split('/') ?? OFFERED;
}

export function selectedCharset(modem: Modem): string {
  return modem.session(CHARSET).selected ?? offered(modem)[0] ?? 'IRA';
}

/** The set that text really travels in. */
function effective(modem: Modem): string {
  const name = selectedCharset(modem).replace('UTF8', 'UTF-8');
  if (name === 'UCS2' && modem.quirk('ucs2-missing') !== null) return 'IRA';
  return name === 'GSM' && modem.quirk('utf8-as-gsm') !== null ? 'UTF-8' : name;
}

function toBytes(charset: string, text: string): string {
  if (charset === 'UTF-8') return Buffer.from(text).toString('latin1');
  if (charset === 'GSM')
    return [...text].map((each) => String.fromCharCode(...(toSeptets(each) ?? [63]))).join('');
  return text.replace(charset === '8859-1' ? /[^\0-\xff]/gu : /[^\0-\x7f]/gu, '?');
}

/** Text as a string of a reply, with its quotes. */
export function textOut(modem: Modem, text: string): string {
  const charset = effective(modem);
  if (charset !== 'UCS2') {
    const escape = (byte: string): string => `\\${toHex(Buffer.from(byte, 'latin1'))}`;
    return `"${toBytes(charset, text).replace(/["\\\r\n]/g, escape)}"`;
  }
  return modem.quirk('hex-unquoted') === null ? `"${toHex(toUcs2(text))}"` : toHex(toUcs2(text));
}

/** The text that a string argument stands for. */
export function textIn(modem: Modem, string: string): string {
  const charset = effective(modem);
  const bytes = Buffer.from(string, 'latin1');
  if (charset === 'UCS2') {
    if (!/^([\dA-F]{4})*$/i.test(string)) throw cme(25);
    return fromUcs2(Buffer.from(string, 'hex'));
  }
  if (charset === 'UTF-8') return bytes.toString();
  if (charset !== '8859-1' && bytes.some((byte) => byte > 0x7f)) throw cme(25);
  return charset === 'GSM' ? fromSeptets(bytes) : string;
}

function wordsAreHex(modem: Modem): boolean {
  return modem.quirk('ucs2-arguments') !== null && selectedCharset(modem) === 'UCS2';
}

/** A number or a keyword as a string of a reply, with its quotes. */
export function wordOut(modem: Modem, word: string): string {
  return `"${wordsAreHex(modem) ? toHex(toUcs2(word)) : word}"`;
}

/** The number or keyword that a string argument stands for. */
export function wordIn(modem: Modem, string: string): string {
  if (!wordsAreHex(modem)) return string;
  if (!/^(00[\dA-F]{2})*$/i.test(string)) throw syntaxError();
  return fromUcs2(Buffer.from(string, 'hex'));
}

function select(modem: Modem, args: Arguments): void {
  const name = modem.quirk('cscs-unquoted') === null ? wordIn(modem, args.string(0)) : args.bare(0);
  if (!offered(modem).includes(name.toUpperCase())) throw cme(4);
  modem.session(CHARSET).selected = name.toUpperCase();
}

export const CHARSET_SERVICE: Service = {
  commands: {
    '+CSCS': {
      set: select,
      read: (modem) => `+CSCS: ${wordOut(modem, selectedCharset(modem))}`,
      test(modem) {
        const list = offered(modem).map((name) => wordOut(modem, name));
        return `+CSCS: ${modem.quirk('cscs-bare-list') === null ? `(${list.join()})` : list.join()}`;
      },
    },
  },
  quirks: {
    charsets: 'has the character sets =GSM/IRA/UTF-8, and starts in the first',
    'ucs2-arguments': 'under UCS2, has even numbers and keywords in hex',
    'ucs2-missing': 'lists UCS2 but sends plain text under it',
    'utf8-as-gsm': 'sends UTF-8 when set to GSM',
    'hex-unquoted': 'sends UCS2 text without quotes',
    'cscs-bare-list': 'lists its character sets without brackets',
    'cscs-unquoted': 'refuses the name of a character set in quotes',
  },
};
