// Text mode, 3GPP TS 27.005, 3: the same messages, with their fields spelled out.
import { tryReadPdu } from '../../../sms/decode.ts';
import { decodeCodingScheme } from '../../../sms/coding-scheme.ts';
import { encodeSubmit } from '../../../sms/encode.ts';
import { encodeHeader } from '../../../sms/header.ts';
import { OctetReader, parseHex } from '../../../sms/octets.ts';
import { firstOctet, FLAG, type Pdu } from '../../../sms/pdu.ts';
import { bodyCapacity } from '../../../sms/user-data.ts';
import { readValidity, validUntil, type Validity } from '../../../sms/validity.ts';
import { toSeptets } from '../../../text/gsm-alphabet.ts';
import { toHex } from '../../../text/ucs2.ts';
import type { Arguments } from '../../arguments.ts';
import { cms, defineSection, type Modem, type Service } from '../../service.ts';
import { textIn, textOut } from '../charset.ts';
import { CENTRE } from './centre.ts';

export const STAT_WORDS = ['REC UNREAD', 'REC READ', 'STO UNSENT', 'STO SENT', 'ALL'];

const FORMAT = defineSection('sms-format', () => ({
  mode: null as number | null,
  details: 0,
  first: 17,
  /** An octet, or a quoted time. */
  validity: '167',
  protocol: 0,
  scheme: 0,
}));

const ABSOLUTE = 3;

export function inTextMode(modem: Modem): boolean {
  const startsInText = modem.quirk('text-only') !== null || modem.quirk('text-first') !== null;
  return (modem.session(FORMAT).mode ?? Number(startsInText)) === 1;
}

function timeOut(time: string | null): string {
  if (time === null) return '""';
  const quarters = (Number(time.slice(20, 22)) * 60 + Number(time.slice(23))) / 15;
  const zone = `${time.charAt(19)}${String(quarters).padStart(2, '0')}`;
  return `"${time.slice(2, 19).replaceAll('-', '/').replace('T', ',')}${zone}"`;
}

function validityIn({ first, validity }: ReturnType<typeof FORMAT.initial>): Validity | null {
  const format = (first >> 3) & 3;
  if (format !== ABSOLUTE) return readValidity(new OctetReader(Buffer.alloc(7, Number(validity))), format);
  const [, date = '', clock, sign, quarters] = /^"(.{8}),(.{8})([+-])(\d\d)"$/.exec(validity) ?? [];
  const offset = new Date(Number(quarters) * 900_000).toISOString().slice(11, 16);
  return validUntil(`20${date.replaceAll('/', '-')}T${clock}${sign}${offset}`);
}

function bodyOut(modem: Modem, pdu: Pdu, body: Buffer): string {
  if (pdu.encoding !== 'gsm7') return toHex(Buffer.concat([encodeHeader(pdu.header), body]));
  return textOut(modem, pdu.text ?? '')
    .replace(/^"|"$/g, '')
    .replace(/\\([\dA-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** What follows the <stat> of +CMGR, or with `listed` of +CMGL, and then the text. Null if it cannot be shown. */
export function spellOut(modem: Modem, hex: string, listed = false): string[] | null {
  const reading = tryReadPdu(hex);
  if (typeof reading === 'string') return null;
  const { pdu, body } = reading;
  const first = firstOctet(hex);
  const party = textOut(modem, pdu.number ?? '');
  if (pdu.type === 'status-report') {
    const times = [timeOut(pdu.time), timeOut(pdu.dischargeTime)];
    return [[first, pdu.reference, party, pdu.numberType, ...times, pdu.statusCode].join()];
  }
  const isSubmit = pdu.type === 'submit';
  const centre = [textOut(modem, pdu.smsc ?? ''), pdu.smsc?.startsWith('+') ? 145 : 129];
  const scheme = [first, pdu.protocol, pdu.codingScheme, ...(isSubmit ? [''] : []), ...centre];
  const details = modem.session(FORMAT).details
    ? [pdu.numberType, ...(listed ? [] : scheme), body.length]
    : [];
  const time = isSubmit ? (listed ? [''] : []) : [timeOut(pdu.time)];
  return [[party, '', ...time, ...details].join(), bodyOut(modem, pdu, body)];
}

/** Reads the address of +CMGS or +CMGW, and gives the function that makes a PDU of the text after it. */
export function beginTextMessage(modem: Modem, args: Arguments): (typed: string) => string {
  const digits = textIn(modem, args.string(0));
  if (!/^\+?[\d*#]{1,20}$/.test(digits)) throw cms(305);
  const number = args.int(1, 128, 255, 129) === 145 ? digits.replace(/^\+?/, '+') : digits;
  return (typed) => {
    const format = modem.session(FORMAT);
    const { encoding } = decodeCodingScheme(format.scheme);
    const units = encoding === 'gsm7' ? toSeptets(textIn(modem, typed)) : parseHex(typed);
    if (!units || units.length > bodyCapacity(encoding, []) || format.first & FLAG.header) throw cms(305);
    const [pdu = ''] = encodeSubmit({
      number,
      encoding,
      parts: [{ header: [], body: Buffer.from(units) }],
      codingScheme: format.scheme,
      protocol: format.protocol,
      validity: validityIn(format),
      reportRequested: (format.first & FLAG.report) !== 0,
      replyPath: (format.first & FLAG.replyPath) !== 0,
      rejectDuplicates: (format.first & FLAG.rejectDuplicates) !== 0,
    }).pdus;
    return pdu;
  };
}

function setParameters(modem: Modem, args: Arguments): void {
  const format = modem.session(FORMAT);
  const first = args.int(0, 0, 255, format.first);
  const isAbsolute = ((first >> 3) & 3) === ABSOLUTE;
  const validity = isAbsolute ? `"${args.string(1)}"` : String(args.int(1, 0, 255, 167));
  if (isAbsolute && !/^"\d\d\/\d\d\/\d\d,\d\d:\d\d:\d\d[+-]\d\d"$/.test(validity)) throw cms(305);
  const [protocol, scheme] = [args.int(2, 0, 255, format.protocol), args.int(3, 0, 255, format.scheme)];
  Object.assign(format, { first, validity, protocol, scheme });
  if (modem.quirk('csmp-wipes-smsc') !== null) modem.state(CENTRE).address = '';
}

export const TEXT_MODE: Service = {
  commands: {
    '+CMGF': {
      set(modem, args) {
        const mode = args.int(0, 0, 1, 0);
        if (mode === 0 && modem.quirk('text-only') !== null) throw cms(303);
        modem.session(FORMAT).mode = mode;
      },
      read: (modem) => `+CMGF: ${Number(inTextMode(modem))}`,
      test: (modem) => `+CMGF: (${modem.quirk('text-only') === null ? '0,1' : '1'})`,
    },
    '+CSMP': {
      set: setParameters,
      read(modem) {
        const { first, validity, protocol, scheme } = modem.session(FORMAT);
        return `+CSMP: ${first},${validity},${protocol},${scheme}`;
      },
    },
    '+CSDH': {
      set: (modem, args) => void (modem.session(FORMAT).details = args.int(0, 0, 1, 0)),
      read: (modem) => `+CSDH: ${modem.session(FORMAT).details}`,
      test: '+CSDH: (0,1)',
    },
  },
  quirks: {
    'text-only': 'has no PDU mode',
    'text-first': 'starts in text mode',
    'csmp-wipes-smsc': 'forgets its SMS centre at +CSMP=',
  },
};
