import { PalmError } from '../error.ts';

/** The bytes of hex as people paste it: either case, with spaces or without. Null when it is not hex. */
export function parseHex(text: string): Buffer | null {
  const digits = text.replace(/\s/g, '');
  return digits.length % 2 === 0 && !/[^\da-f]/i.test(digits) ? Buffer.from(digits, 'hex') : null;
}

/** Takes a PDU's fields in turn. Running out is a `bad-pdu` error that names the field. */
export class OctetReader {
  private position = 0;

  constructor(private readonly bytes: Buffer) {}

  get left(): number {
    return this.bytes.length - this.position;
  }

  octet(field: string): number {
    return this.octets(1, field).readUInt8();
  }

  octets(length: number, field: string): Buffer {
    if (length > this.left) throw new PalmError('bad-pdu', `the PDU is cut short in its ${field}`);
    return this.bytes.subarray(this.position, (this.position += length));
  }
}

/** Two decimal digits, the first in the low half (3GPP TS 23.040, 9.1.2.3). NaN if either is no digit. */
export function fromSemiOctets(octet: number): number {
  const [tens, units] = [octet & 0x0f, octet >> 4];
  return tens > 9 || units > 9 ? NaN : tens * 10 + units;
}

export function toSemiOctets(value: number): number {
  return ((value % 10) << 4) | Math.floor(value / 10);
}
