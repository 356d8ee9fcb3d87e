// The messages of the control channel: 3GPP TS 27.010, 5.4.6.
import { CR_BIT, LAST_OCTET } from './frame.ts';

/** Type octets without their two low bits. */
export const MESSAGE = {
  notSupported: 0x10,
  test: 0x20,
  powerSaving: 0x40,
  lineStatus: 0x50,
  flowOff: 0x60,
  flowOn: 0xa0,
  closeDown: 0xc0,
  modemStatus: 0xe0,
} as const;

export interface ControlMessage {
  readonly type: number;
  readonly isCommand: boolean;
  readonly value: Buffer;
}

/** 5.4.6.3.7: the signals of a modem status. */
const [FLOW_STOPPED, READY_TO_COMMUNICATE, READY_TO_RECEIVE, DATA_VALID] = [0x02, 0x04, 0x08, 0x80];

function typeOctet({ type, isCommand }: ControlMessage): number {
  return type | (isCommand ? CR_BIT : 0) | LAST_OCTET;
}

export function encodeMessage(message: ControlMessage): Buffer {
  const { length } = message.value;
  const octets = length > 0x7f ? [(length << 1) & 0xfe, ((length >> 7) << 1) | 1] : [(length << 1) | 1];
  return Buffer.from([typeOctet(message), ...octets, ...message.value]);
}

/** A frame may hold several. One whose value is cut short is kept with what there is, and ends the list. */
export function decodeMessages(data: Buffer): ControlMessage[] {
  const messages: ControlMessage[] = [];
  for (let at = 0; at < data.length;) {
    const [type = 0, low = LAST_OCTET, high = 0] = data.subarray(at, at + 3);
    if (!(type & LAST_OCTET)) break;
    const isShort = (low & LAST_OCTET) !== 0;
    const start = at + (isShort ? 2 : 3);
    at = start + ((low >> 1) | (isShort ? 0 : (high >> 1) << 7));
    messages.push({ type: type & 0xfc, isCommand: (type & CR_BIT) !== 0, value: data.subarray(start, at) });
  }
  return messages;
}

export function command(type: number, value: readonly number[] = []): ControlMessage {
  return { type, isCommand: true, value: Buffer.from(value) };
}

/** Raises DTR and RTS on a channel, and says whether the modem may send on it. */
export function modemStatus(channel: number, accepting: boolean): ControlMessage {
  const signals = READY_TO_COMMUNICATE | READY_TO_RECEIVE | DATA_VALID | (accepting ? 0 : FLOW_STOPPED);
  return command(MESSAGE.modemStatus, [(channel << 2) | CR_BIT | LAST_OCTET, signals | LAST_OCTET]);
}

export function readModemStatus({ value }: ControlMessage): { channel: number; accepting: boolean } {
  return { channel: (value[0] ?? 0) >> 2, accepting: ((value[1] ?? 0) & FLOW_STOPPED) === 0 };
}

const ACKNOWLEDGED: readonly number[] = Object.values(MESSAGE);

/** A known command is acknowledged with its own value; any other with "not supported" (5.4.6.3.8). */
export function responseTo(message: ControlMessage): ControlMessage {
  if (ACKNOWLEDGED.includes(message.type)) return { ...message, isCommand: false };
  return { type: MESSAGE.notSupported, isCommand: false, value: Buffer.of(typeOctet(message)) };
}
