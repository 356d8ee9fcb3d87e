// BER-TLV and COMPREHENSION-TLV data objects: ETSI TS 101 220, 7.1, and TS 102 223, annex C.
import { PalmError } from '../error.ts';

/** Tags without their comprehension bit: ETSI TS 101 220, 7.2. */
export const TAG = {
  commandDetails: 0x01,
  devices: 0x02,
  result: 0x03,
  duration: 0x04,
  alpha: 0x05,
  address: 0x06,
  ssString: 0x09,
  ussdString: 0x0a,
  smsTpdu: 0x0b,
  text: 0x0d,
  tone: 0x0e,
  item: 0x0f,
  itemId: 0x10,
  responseLength: 0x11,
  fileList: 0x12,
  helpRequest: 0x15,
  defaultText: 0x17,
  nextActions: 0x18,
  eventList: 0x19,
  apdu: 0x22,
  timerId: 0x24,
  timerValue: 0x25,
  dateTime: 0x26,
  atCommand: 0x28,
  immediateResponse: 0x2b,
  dtmf: 0x2c,
  language: 0x2d,
  url: 0x31,
  browserCause: 0x34,
  bearer: 0x35,
  channelData: 0x36,
  channelDataLength: 0x37,
  bufferSize: 0x39,
  transport: 0x3c,
  otherAddress: 0x3e,
  accessName: 0x47,
} as const;

export const COMPREHENSION_REQUIRED = 0x80;
const THREE_BYTE_TAG = 0x7f;
const PADDING = [0x00, 0xff];

export interface DataObject {
  readonly tag: number;
  readonly value: Buffer;
}

export function malformed(why: string): PalmError {
  return new PalmError('bad-pdu', `the proactive command ${why}`);
}

/** The value whose length stands at `at`, and where it ends. */
export function readValue(bytes: Buffer, at: number): { value: Buffer; end: number } {
  const first = bytes[at];
  if (first === undefined) throw malformed('is cut short');
  const extra = first === 0x81 || first === 0x82 ? first - 0x80 : 0;
  if (first > 0x7f && extra === 0) throw malformed('has a length that is not validly coded');
  const start = at + 1 + extra;
  if (start > bytes.length) throw malformed('is cut short');
  const end = start + (extra === 0 ? first : bytes.readUIntBE(at + 1, extra));
  if (end > bytes.length) throw malformed('is cut short');
  return { value: bytes.subarray(start, end), end };
}

export class DataObjects {
  readonly list: DataObject[] = [];

  constructor(bytes: Buffer) {
    for (let at = 0; at < bytes.length;) {
      const first = bytes.readUInt8(at);
      if (PADDING.includes(first)) {
        at++;
        continue;
      }
      const isLong = first === THREE_BYTE_TAG;
      const { value, end } = readValue(bytes, at + (isLong ? 3 : 1));
      this.list.push({ tag: isLong ? bytes.readUInt16BE(at + 1) & 0x7fff : first & 0x7f, value });
      at = end;
    }
  }

  all(tag: number): Buffer[] {
    return this.list.filter((object) => object.tag === tag).map(({ value }) => value);
  }

  first(tag: number): Buffer | undefined {
    return this.all(tag)[0];
  }

  /** What `read` makes of the object; null when it is absent or has fewer bytes than `least`. */
  read<T>(tag: number, read: (value: Buffer) => T, least = 1): T | null {
    const value = this.first(tag);
    return value && value.length >= least ? read(value) : null;
  }

  byte(tag: number): number | null {
    return this.first(tag)?.[0] ?? null;
  }
}

export function writeObject(tag: number, value: Iterable<number>): number[] {
  const bytes = [...value];
  if (bytes.length > 0xff) throw new PalmError('too-large', 'a toolkit data object holds at most 255 bytes');
  return [tag, ...(bytes.length > 0x7f ? [0x81] : []), bytes.length, ...bytes];
}
