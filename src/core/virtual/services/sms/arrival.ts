// Messages and reports that arrive, and how they are announced: 3GPP TS 27.005, 3.2.1, 3.4.1 and 3.4.4.
import { tryDecodePdu } from '../../../sms/decode.ts';
import { tpduLength } from '../../../sms/pdu.ts';
import type { Arguments } from '../../arguments.ts';
import { cms, defineSection, Final, type Modem, type Service } from '../../service.ts';
import { isRegistered } from '../network/coverage.ts';
import { UNDELIVERED } from './centre.ts';
import { indexOf, keep, ROLE, selectedStore, STORE_NAMES, type StoreName } from './memory.ts';
import { inTextMode, spellOut } from './text-mode.ts';

const ACK_LIMIT = 17_000;

const ROUTING = defineSection('sms-routing', () => ({
  mode: 0,
  mt: 0,
  bm: 0,
  ds: 0,
  bfr: 0,
  service: null as number | null,
  /** The PDU that went straight to the line and awaits +CNMA. */
  unacknowledged: null as string | null,
  /** For the quirk that counts no messages just after one arrived. */
  justArrived: false,
}));

const service = (modem: Modem): number =>
  modem.session(ROUTING).service ?? Number(modem.quirk('csms-1') !== null);

/** Whether a message has arrived since this was last asked. */
export function takeJustArrived(modem: Modem): boolean {
  const routing = modem.session(ROUTING);
  const { justArrived } = routing;
  routing.justArrived = false;
  return justArrived;
}

function announce(line: Modem, ...lines: string[]): void {
  if (line.session(ROUTING).mode > 0 && line.quirk('sms-unannounced') === null) line.announce(...lines);
}

/** False while the one before it has not been acknowledged. */
function routeToLine(line: Modem, pdu: string, isReport: boolean): boolean {
  const routing = line.session(ROUTING);
  if (routing.unacknowledged !== null) return false;
  const code = isReport ? '+CDS' : '+CMT';
  const comma = isReport && line.quirk('cds-comma') === null ? '' : ',';
  const [header, ...rest] = inTextMode(line) ? (spellOut(line, pdu) ?? ['']) : [comma + tpduLength(pdu), pdu];
  announce(line, `${code}: ${header}`, ...rest);
  if (service(line) === 1) {
    routing.unacknowledged = pdu;
    line.schedule('sms-ack-due', pdu, Number(line.quirk('csms-1') || ACK_LIMIT));
  }
  return true;
}

function reportStore(modem: Modem): StoreName {
  return STORE_NAMES.find((name) => name === modem.quirk('reports-in')?.toUpperCase()) ?? 'SR';
}

/** False when the phone cannot take it now. */
function deliver(modem: Modem, pdu: string): boolean {
  const decoded = tryDecodePdu(pdu);
  const isReport = decoded?.type === 'status-report';
  const wish = (line: Modem): number => {
    const { mode, ds, mt } = line.session(ROUTING);
    return mode === 0 ? 0 : isReport ? ds : mt;
  };
  const isDirect = (line: Modem): boolean =>
    isReport
      ? wish(line) === 1
      : (wish(line) === 2 && decoded?.class !== 2) || (wish(line) === 3 && decoded?.class === 3);
  const direct = modem.lines.find(isDirect);
  if (direct) return routeToLine(direct, pdu, isReport);
  const wanted = modem.lines.some((line) => line.session(ROUTING).ds === 2);
  if (isReport && !wanted && modem.quirk('reports-need-cnmi') !== null) return true;
  const name = isReport
    ? reportStore(modem)
    : decoded?.class === 2
      ? 'SM'
      : selectedStore(modem, ROLE.receive);
  const index = keep(modem, name, { stat: 0, pdu });
  // A report that finds no room is dropped, as networks do not hold them for long.
  if (index === null) return isReport;
  const misnamed = isReport && modem.quirk('cdsi-wrong-store') !== null;
  const place = misnamed ? `"SM",${indexOf(modem, 'SM', 1)}` : `"${name}",${index}`;
  for (const line of modem.lines) {
    line.session(ROUTING).justArrived = true;
    if (wish(line) > 0) announce(line, `${isReport ? '+CDSI' : '+CMTI'}: ${place}`);
  }
  return true;
}

/** Delivers what the phone can take now; the network keeps the rest. */
export function deliverWaiting(modem: Modem): void {
  const undelivered = modem.state(UNDELIVERED);
  if (undelivered.pdus.length === 0 || !isRegistered(modem)) return;
  undelivered.pdus = undelivered.pdus.filter((pdu) => !deliver(modem, pdu));
}

function arrive(modem: Modem, { pdus }: { pdus: string[] }): void {
  modem.state(UNDELIVERED).pdus.push(...pdus);
  deliverWaiting(modem);
}

/** 3.4.4: with no acknowledgement the phone stops routing, and the network sends the PDU again. */
function missAcknowledgement(modem: Modem, pdu: string): void {
  const late = modem.lines.find((line) => line.session(ROUTING).unacknowledged === pdu);
  if (!late) return;
  late.session(ROUTING).unacknowledged = null;
  for (const line of modem.lines) Object.assign(line.session(ROUTING), { mt: 0, ds: 0 });
  arrive(modem, { pdus: [pdu] });
}

function acknowledge(modem: Modem, args?: Arguments): void {
  const routing = modem.session(ROUTING);
  const { unacknowledged } = routing;
  if (unacknowledged === null) throw cms(340);
  if (modem.quirk('cnma-0') !== null && args?.source !== '0') throw cms(304);
  if (modem.quirk('cds-no-ack') !== null && tryDecodePdu(unacknowledged)?.type === 'status-report') {
    throw new Final('');
  }
  const done = (): void => {
    routing.unacknowledged = null;
    deliverWaiting(modem);
  };
  if (args?.has(1)) modem.prompt(done);
  else done();
}

function setIndications(modem: Modem, args: Arguments): void {
  const routing = modem.session(ROUTING);
  const [mode, mt, bm, ds, bfr] = [
    args.int(0, 0, 2, routing.mode),
    args.int(1, 0, 3, routing.mt),
    args.int(2, 0, 2, routing.bm),
    args.int(3, 0, 2, routing.ds),
    args.int(4, 0, 1, routing.bfr),
  ];
  if (mode === 2 && modem.quirk('cnmi-no-mode-2') !== null) throw cms(303);
  if (ds === 2 && modem.quirk('cnmi-no-ds-2') !== null) throw cms(303);
  if (args.has(4) && bfr === 0 && modem.quirk('cnmi-bfr-1') !== null) throw cms(303);
  Object.assign(routing, { mode, mt, bm, ds, bfr });
  deliverWaiting(modem);
}

export const ARRIVAL: Service = {
  commands: {
    '+CNMI': {
      needsSim: 'CMS',
      set: setIndications,
      read(modem) {
        const { mode, mt, bm, ds, bfr } = modem.session(ROUTING);
        return `+CNMI: ${[mode, mt, bm, ds, modem.quirk('cnmi-bfr-1') === null ? bfr : 1].join()}`;
      },
      test(modem) {
        const ds = modem.quirk('cnmi-no-ds-2') === null ? '0-2' : '0,1';
        return `+CNMI: (0-2),(0-3),(0-2),(${ds}),(${modem.quirk('cnmi-bfr-1') === null ? '0,1' : '1'})`;
      },
    },
    '+CNMA': { run: (modem) => acknowledge(modem), set: acknowledge, test: '+CNMA: (0-2)' },
    '+CSMS': {
      set(modem, args) {
        modem.session(ROUTING).service = args.int(0, 0, 1);
        return '+CSMS: 1,1,1';
      },
      read: (modem) => `+CSMS: ${service(modem)},1,1,1`,
      test: '+CSMS: (0,1)',
    },
  },
  events: { sms: arrive, 'sms-ack-due': missAcknowledgement },
  quirks: {
    'mail-to-me': 'receives messages in ME, while SM is selected for reading',
    'sms-unannounced': 'announces no message or report',
    'cnmi-no-mode-2': 'lists +CNMI mode 2 but refuses it',
    'cnmi-bfr-1': 'allows only 1 in the last field of +CNMI',
    'cnmi-no-ds-2': 'cannot announce stored reports, only send them as +CDS',
    'csms-1': 'wants +CNMA within 17 s, or =MS, and else stops routing',
    'cnma-0': 'takes no acknowledgement but +CNMA=0',
    'cds-no-ack': 'hangs when a +CDS is acknowledged',
    'cds-comma': 'writes +CDS: ,25',
    'reports-in': 'keeps delivery reports in =SM or =ME, not in SR',
    'reports-need-cnmi': 'drops delivery reports that +CNMI has not asked for',
    'cdsi-wrong-store': "announces a report in SR as SM's first message",
  },
};
