import type { Moment } from '../moment.ts';

/** Writes a moment in one format. */
export type Writer = (sink: Sink, moment: Moment) => void;

/** The room that `reserve` leaves by default, which is more than any one field or standard form needs. */
const FIELD_ROOM = 64;
const ZERO = 0x30;

/** A growing buffer of output. Digits go straight into it, since making strings would take most of the time. */
export class Sink {
  bytes: Buffer;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = Buffer.allocUnsafe(capacity);
  }

  /** Must come before `byte`, `twoDigits` and `digits`, which do not check for room. */
  reserve(room = FIELD_ROOM): void {
    if (this.length + room > this.bytes.length) this.grow(room);
  }

  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  twoDigits(value: number): void {
    const { bytes, length } = this;
    const tens = (value / 10) | 0;
    bytes[length] = ZERO + tens;
    bytes[length + 1] = ZERO + value - tens * 10;
    this.length = length + 2;
  }

  /** A whole number from 0 to 2^31 - 1, padded on the left to a width. */
  digits(value: number, width = 1, padding = ZERO): void {
    let count = 1;
    for (let limit = 10; value >= limit && count < 10; limit *= 10) count++;
    const { bytes, length } = this;
    let at = (this.length = length + (count > width ? count : width));
    for (let rest = value | 0; count > 0; count--) {
      const tens = (rest / 10) | 0;
      bytes[--at] = ZERO + rest - tens * 10;
      rest = tens;
    }
    while (at > length) bytes[--at] = padding;
  }

  /** Any whole number of up to 15 digits. */
  integer(value: number): void {
    this.reserve();
    if (value < 0) this.byte(0x2d);
    const size = Math.abs(value);
    const high = Math.floor(size / 1e8) | 0;
    const low = (size - high * 1e8) | 0;
    if (high === 0) return this.digits(low);
    this.digits(high);
    const upper = (low / 10_000) | 0;
    this.fourDigits(upper);
    this.fourDigits(low - upper * 10_000);
  }

  fourDigits(value: number): void {
    const { bytes, length } = this;
    const tens = (value / 10) | 0;
    const hundreds = (value / 100) | 0;
    const thousands = (value / 1000) | 0;
    bytes[length] = ZERO + thousands;
    bytes[length + 1] = ZERO + hundreds - thousands * 10;
    bytes[length + 2] = ZERO + tens - hundreds * 10;
    bytes[length + 3] = ZERO + value - tens * 10;
    this.length = length + 4;
  }

  text(text: string): void {
    this.reserve(text.length * 3 + FIELD_ROOM);
    const { bytes, length } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f || index > FIELD_ROOM) return void (this.length += bytes.write(text, length));
      bytes[length + index] = code;
    }
    this.length += text.length;
  }

  copy(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start + FIELD_ROOM);
    const { bytes } = this;
    if (end - start > FIELD_ROOM) bytes.set(source.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end; from++) bytes[to++] = source[from] ?? 0;
    this.length += end - start;
  }

  /** What was written, valid until the next write. Empties the sink. */
  take(): Buffer {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  private grow(room: number): void {
    const larger = Buffer.allocUnsafe(2 * (this.length + room));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

export function render(write: Writer, moment: Moment): string {
  const sink = new Sink();
  write(sink, moment);
  return sink.take().toString();
}

export function literal(text: string): Writer {
  return (sink) => sink.text(text);
}

export function sequence(writers: readonly Writer[]): Writer {
  if (writers.length === 1 && writers[0]) return writers[0];
  return (sink, moment) => {
    for (const write of writers) write(sink, moment);
  };
}
