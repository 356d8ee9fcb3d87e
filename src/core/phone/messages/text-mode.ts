// Sending through a modem that has only text mode: 3GPP TS 27.005, 3.3.2 and 3.5.1.
import { PalmError } from '../../error.ts';
import { readPdu } from '../../sms/decode.ts';
import { firstOctet, type Pdu } from '../../sms/pdu.ts';
import { encodeValidity } from '../../sms/validity.ts';
import { toSeptets } from '../../text/gsm-alphabet.ts';
import { toHex, toUcs2 } from '../../text/ucs2.ts';
import { currentCharset, useCharset } from '../charset-selection.ts';
import type { CharsetName } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { readCentre, writeCentre } from './centre.ts';

export interface Submission {
  readonly command: string;
  readonly body: string;
}

const RELATIVE_VALIDITY = 0x10;
/** What most modems start with: a submit that is valid for a day. */
const USUAL_PARAMETERS = '17,167,0,0';

/** A text as it is typed in each set; null where the set lacks a character. UCS2 is the least well kept. */
const TYPED: readonly (readonly [CharsetName, (text: string) => string | null])[] = [
  ['IRA', (text) => (/^[\n -~]*$/.test(text) ? text : null)],
  ['UTF-8', (text) => (text.includes('\r') ? null : Buffer.from(text).toString('latin1'))],
  ['8859-1', (text) => (/^[\n -\xff]*$/.test(text) ? text : null)],
  [
    'GSM',
    (text) => {
      const typed = Buffer.from(toSeptets(text) ?? [0]).toString('latin1');
      // These septets are the line's own control keys: NUL, backspace, return, Ctrl-Z and escape.
      return /[\0\b\r\x1a\x1b]/.test(typed) ? null : typed;
    },
  ],
  ['UCS2', (text) => toHex(toUcs2(text))],
];

function cannotCarry(what: string, hint: string): PalmError {
  return new PalmError('unsupported', `the phone has only text mode, which cannot carry ${what}`, { hint });
}

export function checkTextModeCarries(hex: string): void {
  const { part, header, validity } = readPdu(hex).pdu;
  if (part) throw cannotCarry('a message of several parts', 'Send at most 160 characters, or 70 in UCS-2.');
  if (header.length > 0) throw cannotCarry('ports, attachments or shift tables', 'Send a plain text.');
  if (validity?.format === 'enhanced') throw cannotCarry('--single-shot', 'Send it without.');
}

function parametersOf(pdu: Pdu): string {
  const { field } = encodeValidity(pdu.validity);
  const rest = `${pdu.protocol},${pdu.codingScheme}`;
  // Many modems refuse a first octet that has no validity period, so they get the longest.
  if (field.length <= 1) return `${firstOctet(pdu.pdu) | RELATIVE_VALIDITY},${field[0] ?? 255},${rest}`;
  const utc = new Date(pdu.validity?.until ?? 0).toISOString();
  return `${firstOctet(pdu.pdu)},"${utc.slice(2, 19).replaceAll('-', '/').replace('T', ',')}+00",${rest}`;
}

async function useParameters(phone: Phone, pdu: Pdu): Promise<void> {
  const own = await phone.remember('own text parameters', async () => ({
    centre: await readCentre(phone),
    parameters: (await phone.attempt('AT+CSMP?'))?.lines.at(-1)?.replace(/^\+CSMP: */, '') ?? null,
  }));
  const set = async (parameters: string | null, centre: string | null): Promise<void> => {
    if (parameters !== null) await phone.send(`AT+CSMP=${parameters}`);
    // On some modems +CSMP wipes the centre.
    if (centre && (await readCentre(phone)) !== centre) await writeCentre(phone, centre);
  };
  const wanted = parametersOf(pdu);
  // A plain text needs no parameters of a phone that has none.
  const isPlain = wanted === '17,255,0,0' && [null, USUAL_PARAMETERS].includes(own.parameters);
  if (isPlain && pdu.smsc === null && !phone.known.has('text parameters set')) return;
  phone.known.set('text parameters set', true);
  const change = {
    apply: () => set(isPlain ? own.parameters : wanted, pdu.smsc ?? own.centre),
    restore: () => set(own.parameters, own.centre),
  };
  phone.record('the text-mode parameters', change);
  await change.apply();
}

async function typeText(phone: Phone, text: string): Promise<string> {
  const typedIn = (set: CharsetName): string | null =>
    TYPED.find(([name]) => name === set)?.[1](text) ?? null;
  const { name } = await currentCharset(phone);
  const fitting = TYPED.map(([set]) => set).filter((set) => typedIn(set) !== null);
  const typed = typedIn(name) ?? typedIn((await useCharset(phone, fitting)).name);
  if (typed === null) throw cannotCarry('this text in its character sets', 'Try --encoding ucs2.');
  return typed;
}

/** Sets the phone up to make this PDU by itself, and gives the command and the text to type. */
export async function prepareTextSubmission(phone: Phone, hex: string): Promise<Submission> {
  checkTextModeCarries(hex);
  const { pdu, body } = readPdu(hex);
  const typed = pdu.encoding === 'gsm7' ? await typeText(phone, pdu.text ?? '') : toHex(body);
  await useParameters(phone, pdu);
  const address = (await currentCharset(phone)).literal(pdu.number ?? '');
  return { command: `AT+CMGS=${address},${pdu.numberType}`, body: typed };
}
