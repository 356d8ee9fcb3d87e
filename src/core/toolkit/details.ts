// What each type of proactive command carries beside its text: ETSI TS 102 223, 6.6 and 8.6.
import { tryDecodePdu } from '../sms/decode.ts';
import { fromSemiOctets } from '../sms/octets.ts';
import { toHex } from '../text/ucs2.ts';
import type { ProactiveCommand } from './command.ts';
import { EVENTS, hexByte, nameOf, TONES, type CommandName } from './names.ts';
import { decodeAddress, decodeAlpha, decodeDigits, decodeTextString, decodeUssdString } from './text.ts';
import { TAG, type DataObjects } from './tlv.ts';

type Particulars = Partial<Pick<ProactiveCommand, 'number' | 'url' | 'details'>>;
type Reader = (objects: DataObjects, qualifier: number) => Particulars;

const SECONDS_IN_UNIT = [60, 1, 0.1];
const REFRESH_MODES = [
  'init-and-all-files',
  'files',
  'init-and-files',
  'init',
  'reset',
  'application-reset',
  'session-reset',
  'steering',
];
const LOCAL_INFORMATION = [
  'location',
  'imei',
  'measurements',
  'time',
  'language',
  'timing-advance',
  'technology',
  'esn',
  'imeisv',
  'search-mode',
  'battery',
];
const BEARERS = [null, 'csd', 'packet', 'default', 'local', 'bluetooth', 'irda', 'rs232'];
const TRANSPORTS = [null, 'udp', 'tcp', 'tcp-server', 'udp-local', 'tcp-local'];
const IPV4 = 0x21;

const named = (names: readonly (string | null)[], code: number): string => names[code] ?? hexByte(code);
const ascii = (value: Buffer): string => value.toString('latin1');

function seconds(objects: DataObjects): number | null {
  const [unit = -1, amount = 0] = objects.first(TAG.duration) ?? [];
  const length = SECONDS_IN_UNIT[unit];
  return length === undefined ? null : Math.round(length * amount * 10) / 10;
}

/** 8.7: channels 1 to 7 are the devices 21 to 27. */
function channel(objects: DataObjects): number | null {
  const device = objects.first(TAG.devices)?.[1] ?? 0;
  return device > 0x20 && device < 0x28 ? device - 0x20 : null;
}

/** 8.18: each path begins with the master file. */
function filePaths(value: Buffer): string[] {
  const ids = toHex(value.subarray(1)).match(/.{4}/g) ?? [];
  return ids.length === 0 ? [] : ids.join('/').split(/\/(?=3F00)/);
}

function timerSeconds(value: Buffer): number | null {
  const total = [...value.subarray(0, 3)].reduce((sum, octet) => sum * 60 + fromSemiOctets(octet), 0);
  return Number.isNaN(total) ? null : total;
}

/** 3GPP TS 23.003, 9.1: labels, each led by its length. */
function accessPointName(value: Buffer): string {
  const labels: string[] = [];
  for (let at = 0; at < value.length; at += 1 + value.readUInt8(at))
    labels.push(ascii(value.subarray(at + 1, at + 1 + value.readUInt8(at))));
  return labels.join('.');
}

function ipAddress(value: Buffer): string {
  const address = value.subarray(1);
  return value[0] === IPV4 ? address.join('.') : address.toString('hex').replace(/.{4}(?=.)/g, '$&:');
}

export const PARTICULARS: Partial<Record<CommandName, Reader>> = {
  'display-text': (objects, qualifier) => ({
    details: {
      urgent: (qualifier & 0x01) !== 0,
      waitsForUser: (qualifier & 0x80) !== 0,
      immediateResponse: objects.first(TAG.immediateResponse) !== undefined,
      seconds: seconds(objects),
    },
  }),
  'get-inkey': (objects) => ({ details: { seconds: seconds(objects) } }),
  'poll-interval': (objects) => ({ details: { seconds: seconds(objects) } }),
  'play-tone': (objects) => {
    const tone = objects.byte(TAG.tone) ?? TONES.beep;
    return { details: { tone: nameOf(TONES, tone) ?? hexByte(tone), seconds: seconds(objects) } };
  },
  refresh: (objects, qualifier) => ({
    details: { mode: named(REFRESH_MODES, qualifier), files: objects.read(TAG.fileList, filePaths) ?? [] },
  }),
  'setup-event-list': (objects) => ({
    details: {
      events: [...(objects.first(TAG.eventList) ?? [])].map((code) => nameOf(EVENTS, code) ?? hexByte(code)),
    },
  }),
  'setup-call': (objects, qualifier) => {
    const second = objects.all(TAG.alpha)[1];
    return {
      number: objects.read(TAG.address, decodeAddress),
      details: {
        otherCalls: named(['none', 'hold', 'end'], qualifier >> 1),
        redial: (qualifier & 0x01) !== 0,
        callText: (second && decodeAlpha(second)) || null,
      },
    };
  },
  'send-ss': (objects) => ({ number: objects.read(TAG.ssString, decodeAddress) }),
  'send-ussd': (objects) => ({ number: objects.read(TAG.ussdString, decodeUssdString) }),
  'send-dtmf': (objects) => ({ number: objects.read(TAG.dtmf, decodeDigits) }),
  'send-sms': (objects, qualifier) => {
    const tpdu = objects.read(TAG.smsTpdu, toHex);
    const pdu = tpdu === null ? null : tryDecodePdu(`00${tpdu}`);
    return {
      number: pdu?.number ?? null,
      details: {
        message: pdu?.text ?? null,
        smsc: objects.read(TAG.address, decodeAddress),
        tpdu,
        needsPacking: (qualifier & 0x01) !== 0,
      },
    };
  },
  'launch-browser': (objects, qualifier) => ({
    url: objects.read(TAG.url, ascii),
    details: {
      mode: named(['launch', null, 'reuse', 'relaunch'], qualifier),
      gateway: objects.read(TAG.text, decodeTextString),
    },
  }),
  'provide-local-info': (_, qualifier) => ({ details: { wants: named(LOCAL_INFORMATION, qualifier) } }),
  'timer-management': (objects, qualifier) => ({
    details: {
      action: named(['start', 'stop', 'read'], qualifier & 0x03),
      timer: objects.byte(TAG.timerId),
      seconds: objects.read(TAG.timerValue, timerSeconds, 3),
    },
  }),
  'perform-card-apdu': (objects) => ({ details: { apdu: objects.read(TAG.apdu, toHex) } }),
  'run-at-command': (objects) => ({ details: { atCommand: objects.read(TAG.atCommand, ascii) } }),
  'language-notification': (objects) => ({ details: { language: objects.read(TAG.language, ascii) } }),
  'open-channel': (objects, qualifier) => {
    const destination = objects.all(TAG.otherAddress).at(-1);
    return {
      number: objects.read(TAG.address, decodeAddress),
      details: {
        immediate: (qualifier & 0x01) !== 0,
        bearer: objects.read(TAG.bearer, (value) => named(BEARERS, value.readUInt8())),
        bufferSize: objects.read(TAG.bufferSize, (value) => value.readUInt16BE(), 2),
        apn: objects.read(TAG.accessName, accessPointName),
        login: objects.read(TAG.text, decodeTextString),
        transport: objects.read(TAG.transport, (value) => named(TRANSPORTS, value.readUInt8())),
        host: destination?.length ? ipAddress(destination) : null,
        port: objects.read(TAG.transport, (value) => value.readUInt16BE(1), 3),
      },
    };
  },
  'close-channel': (objects) => ({ details: { channel: channel(objects) } }),
  'receive-data': (objects) => ({
    details: { channel: channel(objects), length: objects.byte(TAG.channelDataLength) },
  }),
  'send-data': (objects, qualifier) => ({
    details: {
      channel: channel(objects),
      data: objects.read(TAG.channelData, toHex),
      immediate: (qualifier & 0x01) !== 0,
    },
  }),
};
