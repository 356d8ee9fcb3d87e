// Sending: 3GPP TS 27.005, 3.5.1, 3.5.2 and 4.3.
import { sameNumber } from '../../../sms/address.ts';
import { tryReadPdu } from '../../../sms/decode.ts';
import { encodeStatusReport } from '../../../sms/encode.ts';
import { tpduLength, type Pdu } from '../../../sms/pdu.ts';
import { stampTime } from '../../../sms/time-stamp.ts';
import type { Arguments } from '../../arguments.ts';
import { cms, defineSection, Final, type Answer, type Modem, type Service } from '../../service.ts';
import { isRegistered } from '../network/coverage.ts';
import { CENTRE, centreAddress, SENT } from './centre.ts';
import { cellAt, ROLE, selectedStore } from './memory.ts';
import { beginTextMessage, inTextMode } from './text-mode.ts';

const LONGEST_TPDU = 164;
/** The network's record keeps the newest parts only, as the state file is rewritten whole. */
const RECORD_LIMIT = 5000;
const REPORT_DELAY = 50;

const LINK = defineSection('sms-link', () => ({ more: 0 }));

/** Prompts for the message of +CMGS or +CMGW, and hands it on as a PDU. */
export function promptForMessage(modem: Modem, args: Arguments, use: (pdu: string) => Answer): void {
  if (inTextMode(modem)) {
    const toPdu = beginTextMessage(modem, args);
    return modem.prompt((typed) => use(toPdu(typed)));
  }
  const length = args.int(0, 1, 255);
  modem.prompt((typed) => {
    if (!/^([\dA-F]{2})+$/i.test(typed) || tpduLength(typed) !== length) throw cms(304);
    return use(typed.toUpperCase());
  });
}

/** Whether a quirk of the form =N, =N/M or with no value at all strikes this attempt. */
function strikesPart(modem: Modem, quirk: string): boolean {
  const attempts = modem.quirk(quirk)?.replace(/@.*/, '');
  return attempts === '' || (attempts?.split('/').includes(String(modem.state(CENTRE).attempts)) ?? false);
}

function checkAcceptable(modem: Modem, { number, smsc }: Pdu): void {
  if (!isRegistered(modem)) throw cms(331);
  if (!(smsc ?? centreAddress(modem))) throw cms(330);
  if (!number || sameNumber(modem.quirk('bad-number') ?? '', number)) throw cms(500);
  if (strikesPart(modem, 'send-fails')) throw cms(Number(modem.quirk('send-fails')?.split('@')[1] ?? 500));
}

function scheduleReports(modem: Modem, { number, smsc }: Pdu, reference: number, time: string): void {
  const statuses = (modem.quirk('report-status') ?? '0').split('/').filter((code) => /^\d+$/.test(code));
  statuses.forEach((code, at) => {
    const fields = { number: number ?? '', reference, time, dischargeTime: time, statusCode: Number(code) };
    const pdu = encodeStatusReport({ ...fields, smsc: smsc ?? centreAddress(modem) });
    modem.schedule('sms', { pdus: [pdu] }, REPORT_DELAY * (at + 1));
  });
}

/** Hands a PDU to the network, and gives its message reference. */
function submit(modem: Modem, hex: string): number {
  const reading = tryReadPdu(hex);
  if (typeof reading === 'string' || reading.damage || reading.pdu.type !== 'submit') throw cms(304);
  if (tpduLength(hex) > LONGEST_TPDU) throw cms(304);
  const centre = modem.state(CENTRE);
  centre.attempts++;
  checkAcceptable(modem, reading.pdu);
  const reference = (centre.lastReference = (centre.lastReference + 1) % 256);
  const time = stampTime(Date.now());
  const { parts } = modem.state(SENT);
  if (parts.push({ time, reference, pdu: hex }) > RECORD_LIMIT) parts.shift();
  if (reading.pdu.reportRequested) scheduleReports(modem, reading.pdu, reference, time);
  if (strikesPart(modem, 'send-unanswered')) throw new Final('');
  const slowness = modem.quirk('send-slow');
  if (slowness !== null) modem.slow(Number(slowness || 15_000));
  return reference;
}

export const SUBMISSION: Service = {
  commands: {
    '+CMGS': {
      needsSim: 'CMS',
      set(modem, args) {
        promptForMessage(modem, args, (pdu) => `+CMGS: ${submit(modem, pdu)}`);
        const lateness = modem.quirk('late-prompt');
        if (lateness !== null) modem.slow(Number(lateness || 11_000));
      },
    },
    '+CMSS': {
      needsSim: 'CMS',
      set(modem, args) {
        const cell = cellAt(modem, selectedStore(modem, ROLE.write), args.int(0));
        if (!cell) throw cms(321);
        if (args.has(1)) throw cms(303);
        const reference = submit(modem, cell.pdu);
        cell.stat = 3;
        return `+CMSS: ${reference}`;
      },
    },
    '+CMMS': {
      set: (modem, args) => void (modem.session(LINK).more = args.int(0, 0, 2, 0)),
      read: (modem) => `+CMMS: ${modem.session(LINK).more}`,
      test: '+CMMS: (0-2)',
    },
  },
  quirks: {
    'late-prompt': 'gives the prompt of +CMGS after 11 s, or =MS',
    'send-slow': 'takes 15 s, or =MS, to send a part',
    'send-unanswered': 'sends every part, or the =Nth, without answering',
    'send-fails': 'refuses every part, or the =Nth, with 500, or =N@CODE',
    'bad-number': 'refuses messages to =NUMBER with +CMS ERROR: 500',
    'report-status': 'reports the status =70, or =32/0 in turn, or =none',
  },
};
