// Frames of the multiplexer's basic option: 3GPP TS 27.010, 5.2.

/** 5.2.1.3, with the poll bit clear. */
const CONTROL = { SABM: 0x2f, UA: 0x63, DM: 0x0f, DISC: 0x43, UIH: 0xef, UI: 0x03 } as const;
const TYPES = new Map(Object.entries(CONTROL).map(([type, code]) => [code as number, type as FrameType]));

export type FrameType = keyof typeof CONTROL;

export interface Frame {
  readonly channel: number;
  readonly type: FrameType;
  /** The C/R bit: set in the initiator's commands and in the responses to them (5.2.1.2). */
  readonly cr: boolean;
  readonly poll: boolean;
  readonly data: Buffer;
}

export const FLAG = 0xf9;
/** Set in the last octet of a field that may have several. */
export const LAST_OCTET = 0x01;
export const CR_BIT = 0x02;
const POLL = 0x10;
const LONGEST_SHORT_LENGTH = 127;
/** What two octets of length can say. */
export const LARGEST_FRAME = 32_767;

/** x^8 + x^2 + x + 1, lowest bit first. */
const CRC_TABLE = Uint8Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xe0 : crc >> 1;
  return crc;
});

/** 5.2.1.6: it covers the header, and in a UI frame the data too. */
function checkSequence(bytes: Iterable<number>): number {
  let crc = 0xff;
  for (const byte of bytes) crc = CRC_TABLE[crc ^ byte] ?? 0;
  return 0xff - crc;
}

export function encodeFrame({ channel, type, cr, poll, data }: Frame): Buffer {
  const length =
    data.length > LONGEST_SHORT_LENGTH
      ? [(data.length << 1) & 0xfe, data.length >> 7]
      : [(data.length << 1) | LAST_OCTET];
  const header = [
    (channel << 2) | (cr ? CR_BIT : 0) | LAST_OCTET,
    CONTROL[type] | (poll ? POLL : 0),
    ...length,
  ];
  const check = checkSequence(type === 'UI' ? [...header, ...data] : header);
  return Buffer.concat([Buffer.from([FLAG, ...header]), data, Buffer.from([check, FLAG])]);
}

/** Finds the frames in a stream. What is not a whole, correct frame is dropped, up to the next flag. */
export class FrameDecoder {
  private held: Buffer = Buffer.alloc(0);

  /** A length past `largest` is taken for noise, and not waited for. */
  constructor(private readonly largest = LARGEST_FRAME) {}

  get isInsideFrame(): boolean {
    return this.held.length > 1;
  }

  push(chunk: Buffer): Frame[] {
    const bytes = Buffer.concat([this.held, chunk]);
    const frames: Frame[] = [];
    let at = bytes.indexOf(FLAG);
    while (at >= 0) {
      const found = this.frameAt(bytes, at);
      if (found === 'incomplete') break;
      if (found) frames.push(found.frame);
      // The closing flag is kept, since it may open the next frame as well.
      at = found ? found.closingFlag : bytes.indexOf(FLAG, at + 1);
    }
    this.held = bytes.subarray(at < 0 ? bytes.length : at);
    return frames;
  }

  /** Stops waiting for a frame whose length was damaged, and gives the frames that it was hiding. */
  abandon(): Frame[] {
    const frames: Frame[] = [];
    while (this.isInsideFrame) {
      this.held = this.held.subarray(1);
      frames.push(...this.push(Buffer.alloc(0)));
    }
    return frames;
  }

  private frameAt(bytes: Buffer, at: number): { frame: Frame; closingFlag: number } | 'incomplete' | null {
    const [address, control, low, high] = bytes.subarray(at + 1, at + 5);
    if (address === FLAG) return null;
    if (address === undefined || control === undefined || low === undefined || high === undefined)
      return 'incomplete';
    const type = TYPES.get(control & ~POLL);
    const isShort = (low & LAST_OCTET) !== 0;
    const length = (low >> 1) | (isShort ? 0 : high << 7);
    if (!type || !(address & LAST_OCTET) || length > this.largest) return null;
    const start = at + (isShort ? 4 : 5);
    const end = start + length;
    if (end + 1 >= bytes.length) return 'incomplete';
    if (bytes[end + 1] !== FLAG) return null;
    if (bytes[end] !== checkSequence(bytes.subarray(at + 1, type === 'UI' ? end : start))) return null;
    const [cr, poll] = [(address & CR_BIT) !== 0, (control & POLL) !== 0];
    return {
      frame: { channel: address >> 2, type, cr, poll, data: bytes.subarray(start, end) },
      closingFlag: end + 1,
    };
  }
}
