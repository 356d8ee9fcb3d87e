// The packet domain: 3GPP TS 27.007, 10.1.
import type { Arguments } from '../arguments.ts';
import { cme, defineSection, syntaxError, type CommandForms, type Modem, type Service } from '../service.ts';
import { wordIn, wordOut } from './charset.ts';
import { isAttached, isRegistered, NETWORK } from './network/coverage.ts';
import { announceRegistration } from './network/registration.ts';

const MOST_CONTEXTS = 8;
const TYPES = ['IP', 'IPV6', 'IPV4V6', 'PPP'];
/** The highest precedence, delay, reliability, peak and mean class. */
const QOS_LIMITS = [3, 4, 5, 9, 31];
const SUBSCRIBED_QOS = [2, 4, 3, 9, 31];
/** The network knows no access point of this name. */
const UNKNOWN_APN = 'invalid';

interface PdpContext {
  readonly cid: number;
  readonly type: string;
  readonly apn: string;
  readonly address: string;
  readonly dataCompression: number;
  readonly headerCompression: number;
  active: boolean;
  requestedQos: number[] | null;
  minimumQos: number[] | null;
  /** Absent until one is asked for. */
  qci?: number;
  auth: { readonly protocol: number; readonly user: string; readonly password: string } | null;
}

const UNSET = { address: '', dataCompression: 0, headerCompression: 0, active: false };
const NO_PROFILES = { requestedQos: null, minimumQos: null, auth: null };

const PACKET_DATA = defineSection('packet-data', () => ({
  contexts: [{ cid: 1, type: 'IP', apn: 'internet', ...UNSET, ...NO_PROFILES }] as PdpContext[],
  /** The last +CGEREP, which the next run starts with. */
  eventReporting: { mode: 0, buffer: 0 },
  smsService: 1,
  bytesSent: 20_480,
  bytesReceived: 1_048_576,
}));

const EVENT_REPORTING = defineSection('packet-events', () => ({ mode: 0, buffer: 0 }));

function announce(modem: Modem, event: string): void {
  for (const line of modem.lines)
    if (line.session(EVENT_REPORTING).mode > 0) line.announce(`+CGEV: ${event}`);
}

const contexts = (modem: Modem): PdpContext[] => modem.state(PACKET_DATA).contexts;
const isActive = (modem: Modem, context: PdpContext): boolean => context.active && isAttached(modem);
const deactivateAll = (modem: Modem): void => contexts(modem).forEach((each) => (each.active = false));

function contextAt(modem: Modem, args: Arguments, index: number): PdpContext {
  const found = contexts(modem).find(({ cid }) => cid === args.int(index, 1, MOST_CONTEXTS));
  if (!found) throw cme(3);
  return found;
}

/** The contexts that the values from `first` on name; with none, all of them. */
function contextsFrom(modem: Modem, args: Arguments, first: number): PdpContext[] {
  if (!args.has(first)) return contexts(modem);
  return Array.from({ length: args.length - first }, (_, index) => contextAt(modem, args, first + index));
}

function define(modem: Modem, args: Arguments): void {
  const cid = args.int(0, 1, MOST_CONTEXTS);
  const before = contexts(modem).find((each) => each.cid === cid);
  if (before && isActive(modem, before)) throw cme(3);
  const others = contexts(modem).filter((each) => each !== before);
  if (args.length > 1) {
    const [type = '', apn = '', address = ''] = [1, 2, 3].map((at) => wordIn(modem, args.string(at, '')));
    if (!TYPES.includes(type)) throw syntaxError();
    const compression = { dataCompression: args.int(4, 0, 3, 0), headerCompression: args.int(5, 0, 4, 0) };
    others.push({ ...NO_PROFILES, ...before, cid, type, apn, address, ...compression, active: false });
  }
  modem.state(PACKET_DATA).contexts = others.sort((a, b) => a.cid - b.cid);
}

function describe(modem: Modem, context: PdpContext): string {
  const suffix = modem.quirk('apn-suffix') === null ? '' : '.MNC001.MCC001.GPRS';
  const words = [context.type, context.apn + suffix, context.address].map((each) => wordOut(modem, each));
  return `+CGDCONT: ${[context.cid, ...words, context.dataCompression, context.headerCompression].join()}`;
}

function attach(modem: Modem, wanted: boolean): void {
  if (wanted && !isRegistered(modem)) throw cme(30);
  if (!wanted && isAttached(modem)) announce(modem, 'ME DETACH');
  if (!wanted) deactivateAll(modem);
  modem.state(NETWORK).attached = wanted;
  announceRegistration(modem);
}

function activate(modem: Modem, args: Arguments): void {
  const wanted = args.int(0, 0, 1) === 1;
  for (const context of contextsFrom(modem, args, 1)) {
    if (isActive(modem, context) === wanted) continue;
    if (wanted) attach(modem, true);
    if (wanted && context.apn === UNKNOWN_APN) throw cme(133);
    context.active = wanted;
    announce(modem, `ME PDN ${wanted ? 'ACT' : 'DEACT'} ${context.cid}`);
  }
}

/** From the ranges kept for documentation. IPv6 comes as sixteen decimal numbers, the standard's default. */
function addresses(modem: Modem, { cid, type, address }: PdpContext): string[] {
  const v4 = address || `192.0.2.${9 + cid}`;
  const v6 = `32.1.13.184.0.0.0.0.0.0.0.0.0.0.0.${cid}`;
  return (type === 'IPV4V6' ? [v4, v6] : [type === 'IPV6' ? v6 : v4]).map((each) => wordOut(modem, each));
}

function qosProfile(name: string, key: 'requestedQos' | 'minimumQos'): CommandForms {
  return {
    set(modem, args) {
      const classes = QOS_LIMITS.map((most, index) => args.int(index + 1, 0, most, 0));
      contextAt(modem, args, 0)[key] = args.length > 1 ? classes : null;
    },
    read: (modem) =>
      contexts(modem).flatMap((each) => (each[key] ? [`${name}: ${each.cid},${each[key].join()}`] : [])),
    test: `${name}: "IP",(0-3),(0-4),(0-5),(0-9),(0-18,31)`,
  };
}

/** A command that gives a line for each active context. */
function dynamic(
  name: string,
  values: (modem: Modem, context: PdpContext) => (string | number)[],
): CommandForms {
  const rows = (modem: Modem, listed: PdpContext[]): string[] =>
    listed
      .filter((each) => isActive(modem, each))
      .map((each) => `${name}: ${[each.cid, ...values(modem, each)].join()}`);
  return {
    run: (modem) => rows(modem, contexts(modem)),
    set: (modem, args) => rows(modem, contextsFrom(modem, args, 0)),
  };
}

const PACKET_DATA_SERVICE: Service = {
  commands: {
    '+CGATT': {
      needsSim: 'CME',
      set: (modem, args) => attach(modem, args.int(0, 0, 1) === 1),
      read: (modem) => `+CGATT: ${Number(isAttached(modem))}`,
      test: '+CGATT: (0,1)',
    },
    '+CGDCONT': {
      set: define,
      read: (modem) => contexts(modem).map((each) => describe(modem, each)),
      test: (modem) =>
        TYPES.map((type) => `+CGDCONT: (1-${MOST_CONTEXTS}),${wordOut(modem, type)},,,(0-3),(0-4)`),
    },
    '+CGAUTH': {
      set(modem, args) {
        const [user = '', password = ''] = [2, 3].map((at) => wordIn(modem, args.string(at, '')));
        const protocol = args.int(1, 0, 2, 0);
        contextAt(modem, args, 0).auth = protocol === 0 ? null : { protocol, user, password };
      },
      read: (modem) =>
        contexts(modem).map(
          ({ cid, auth }) => `+CGAUTH: ${cid},${auth?.protocol ?? 0},${wordOut(modem, auth?.user ?? '')}`,
        ),
      test: `+CGAUTH: (1-${MOST_CONTEXTS}),(0-2),64,64`,
    },
    '+CGACT': {
      needsSim: 'CME',
      set: activate,
      read: (modem) => contexts(modem).map((each) => `+CGACT: ${each.cid},${Number(isActive(modem, each))}`),
      test: '+CGACT: (0,1)',
    },
    '+CGPADDR': {
      set: (modem, args) =>
        contextsFrom(modem, args, 0).map(
          (each) =>
            `+CGPADDR: ${[each.cid, ...(isActive(modem, each) ? addresses(modem, each) : [])].join()}`,
        ),
      test: (modem) =>
        `+CGPADDR: (${contexts(modem)
          .map(({ cid }) => cid)
          .join()})`,
    },
    '+CGQREQ': qosProfile('+CGQREQ', 'requestedQos'),
    '+CGQMIN': qosProfile('+CGQMIN', 'minimumQos'),
    '+CGQNEG': dynamic('+CGQNEG', (_, { requestedQos }) =>
      SUBSCRIBED_QOS.map((subscribed, index) => requestedQos?.[index] || subscribed),
    ),
    '+CGEQOS': {
      set: (modem, args) =>
        void (contextAt(modem, args, 0).qci = args.has(1) ? args.int(1, 0, 9) : undefined),
      read: (modem) =>
        contexts(modem).flatMap(({ cid, qci }) => (qci === undefined ? [] : `+CGEQOS: ${cid},${qci}`)),
      test: `+CGEQOS: (1-${MOST_CONTEXTS}),(0-9)`,
    },
    '+CGEQOSRDP': dynamic('+CGEQOSRDP', (_, { qci }) => [qci || 9, 0, 0, 0, 0, 150_000, 50_000]),
    '+CGEREP': {
      set(modem, args) {
        const reporting = { mode: args.int(0, 0, 2, 0), buffer: args.int(1, 0, 1, 0) };
        Object.assign(modem.session(EVENT_REPORTING), reporting);
        modem.state(PACKET_DATA).eventReporting = reporting;
      },
      read: (modem) => `+CGEREP: ${Object.values(modem.session(EVENT_REPORTING)).join()}`,
      test: '+CGEREP: (0-2),(0,1)',
    },
    '+CGSMS': {
      set: (modem, args) => void (modem.state(PACKET_DATA).smsService = args.int(0, 0, 3)),
      read: (modem) => `+CGSMS: ${modem.state(PACKET_DATA).smsService}`,
      test: '+CGSMS: (0-3)',
    },
    // The standard has no data counters; these are Quectel's.
    '+QGDCNT': {
      read: (modem) =>
        `+QGDCNT: ${modem.state(PACKET_DATA).bytesSent},${modem.state(PACKET_DATA).bytesReceived}`,
      set(modem, args) {
        if (args.int(0, 0, 1) === 0)
          Object.assign(modem.state(PACKET_DATA), { bytesSent: 0, bytesReceived: 0 });
      },
      test: '+QGDCNT: (0,1)',
    },
  },
  events: {
    /** The network ends one context, or with no `cid` detaches the phone. */
    packet(modem, data: { cid?: number } | null) {
      if (data?.cid === undefined) {
        deactivateAll(modem);
        modem.state(NETWORK).attached = false;
        announce(modem, 'NW DETACH');
        return announceRegistration(modem);
      }
      for (const context of contexts(modem)) if (context.cid === data.cid) context.active = false;
      announce(modem, `NW PDN DEACT ${data.cid}`);
    },
  },
  quirks: { 'apn-suffix': "reads an APN back with the operator's suffix" },
  onPowerOn: (modem) =>
    void Object.assign(modem.session(EVENT_REPORTING), modem.state(PACKET_DATA).eventReporting),
  onRestart(modem) {
    deactivateAll(modem);
    modem.state(PACKET_DATA).eventReporting = EVENT_REPORTING.initial();
  },
};

export const PACKET_DATA_SERVICES: readonly Service[] = [PACKET_DATA_SERVICE];
