// A cursor over bytes, and the fields read so far. The text must end in a line break, which no rule passes.
import type { Format } from '../formats.ts';

const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const OPEN = 0x28;
export const CLOSE = 0x29;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const DASH = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const AT_SIGN = 0x40;
const BACKSLASH = 0x5c;

/** Stands for an offset or a weekday that the text does not give. */
export const ABSENT = 1 << 29;

/** Reads one kind of date at the cursor. False leaves the reason in the scan, and costs no exception. */
export type Grammar = (scan: Scan) => boolean;

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}

export function isLetter(byte: number): boolean {
  return ((byte | 0x20) - 0x61) >>> 0 < 26;
}

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

/** A word of up to six letters as one number, whatever its case. `Scan.word` gives the same. */
export function wordKey(word: string): number {
  let key = 0;
  for (let index = 0; index < word.length; index++) key = (key << 5) | (word.charCodeAt(index) & 31);
  return key;
}

export class Scan {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  /** Where the last number or word began. */
  start = 0;

  format: Format = 'rfc822';
  /** The text mixes the habits of several formats. */
  hybrid = false;
  year = 0;
  month = 0;
  day = 0;
  hour = 0;
  minute = 0;
  second = 0;
  nanoseconds = 0;
  fractionDigits = 0;
  weekday = ABSENT;
  weekdayStart = 0;
  /** The text is a time of day alone, or a count that fixes the instant. */
  kind: 'date' | 'time' | 'instant' = 'date';
  offset = ABSENT;
  /** The zone as it was written; empty when there is none. */
  zoneStart = 0;
  zoneEnd = 0;

  /** Why the last rule failed, with `$` for the text between the two positions. */
  fault = '';
  faultStart = 0;
  faultEnd = 0;
  faultIsRange = false;

  constructor(
    /** The date stands among other words, so what might belong to them is left alone. */
    readonly embedded: boolean,
    readonly literalYear: boolean,
  ) {}

  reset(at: number): void {
    this.at = this.start = at;
    this.hybrid = false;
    this.hour = this.minute = this.second = this.nanoseconds = this.fractionDigits = 0;
    this.zoneStart = this.zoneEnd = 0;
    this.weekday = this.offset = ABSENT;
    this.kind = 'date';
  }

  /** The length of the last number or word. */
  get length(): number {
    return this.at - this.start;
  }

  peek(ahead = 0): number {
    return this.bytes[this.at + ahead] ?? LF;
  }

  take(byte: number): boolean {
    if (this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  /** Takes a small letter or its capital. */
  takeLetter(letter: string): boolean {
    if ((this.peek() | 0x20) !== letter.charCodeAt(0)) return false;
    this.at++;
    return true;
  }

  /** Passes spaces and comments, and returns the byte after them. */
  skipBlanks(): number {
    let byte = this.peek();
    if (byte === SPACE) byte = this.bytes[++this.at] ?? LF;
    return byte > OPEN && byte < 0x80 ? byte : this.skipRareBlanks();
  }

  /** Up to nine digits. With none, `length` is 0. */
  number(): number {
    const { bytes } = this;
    let at = (this.start = this.at);
    let value = 0;
    for (let digit; (digit = (bytes[at] ?? LF) - ZERO) >>> 0 < 10; at++) value = (value * 10 + digit) | 0;
    this.at = at;
    return value;
  }

  /** Exactly so many digits, whatever follows them; -1 when there are fewer. */
  digits(count: number): number {
    this.start = this.at;
    let value = 0;
    for (; count > 0; count--, this.at++) {
      if (!isDigit(this.peek())) return -1;
      value = value * 10 + this.peek() - ZERO;
    }
    return value;
  }

  word(): number {
    const { bytes } = this;
    let at = (this.start = this.at);
    let key = 0;
    for (let byte; isLetter((byte = bytes[at] ?? LF)); at++) key = (key << 5) | (byte & 31);
    this.at = at;
    return at - this.start > 6 ? -1 : key;
  }

  text(start: number, end: number): string {
    return this.bytes.toString('utf8', start, end);
  }

  fail(fault: string, start = this.start, end = this.at): false {
    this.fault = fault;
    this.faultStart = start;
    this.faultEnd = end;
    this.faultIsRange = false;
    return false;
  }

  failRange(fault: string, start = this.start, end = this.at): false {
    this.fail(fault, start, end);
    this.faultIsRange = true;
    return false;
  }

  /** Fails on the word that begins at `start`. */
  failAt(start: number, fault: string, whenNothingIsLeft = fault): false {
    let end = start;
    while ((this.bytes[end] ?? LF) > SPACE && !this.embedded) end++;
    if (isLineEnd(this.bytes[start] ?? LF)) return this.fail(whenNothingIsLeft, start, start);
    return this.fail(fault, start, Math.max(end, start + 1));
  }

  private skipRareBlanks(): number {
    for (;;) {
      const byte = this.peek();
      if (byte === SPACE) this.at++;
      // The no-break spaces, U+00A0 and U+202F, that word processors and Intl write.
      else if (byte === 0xc2 && this.peek(1) === 0xa0) this.at += 2;
      else if (byte === 0xe2 && this.peek(1) === 0x80 && this.peek(2) === 0xaf) this.at += 3;
      else if (this.embedded) return byte;
      else if (byte === TAB) this.at++;
      // A byte-order mark, which joining files leaves at the start of any line.
      else if (byte === 0xef && this.peek(1) === 0xbb && this.peek(2) === 0xbf) this.at += 3;
      else if (byte !== OPEN || !this.skipComment()) return byte;
    }
  }

  /** RFC 5322 3.2.2: comments nest, and a backslash quotes. */
  private skipComment(): boolean {
    for (let ahead = 0, depth = 0; !isLineEnd(this.peek(ahead)); ahead++) {
      const byte = this.peek(ahead);
      if (byte === BACKSLASH && !isLineEnd(this.peek(ahead + 1))) ahead++;
      else if (byte === OPEN) depth++;
      else if (byte === CLOSE && --depth === 0) {
        this.at += ahead + 1;
        return true;
      }
    }
    return false;
  }
}
