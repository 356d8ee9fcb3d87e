// UTF-16, as Windows tools write it, turned into UTF-8 as it streams, and back.
import { PalmError } from '../../error.ts';
import { markedEncoding } from '../../text/decode.ts';

const NOTHING = Buffer.alloc(0);
const REPLACEMENT = Buffer.from('\ufffd');

/** Text in any encoding that extends ASCII passes through untouched. */
export class WideTextFilter {
  /** The input ended inside a character. */
  cutShort = false;
  /** Undefined until the first bytes have shown it. */
  private encoding: string | null | undefined;
  /** Half a code unit, or half a surrogate pair, that waits for the next chunk. */
  private held: Buffer = NOTHING;

  decode(chunk: Buffer): Buffer {
    if (this.encoding === null) return chunk;
    const bytes = Buffer.concat([this.held, chunk]);
    if (this.encoding === undefined) {
      // A lone line feed is answered at once; any other single byte cannot tell.
      if (bytes.length < 2 && bytes[0] !== 0x0a) return this.hold(bytes, 0);
      this.encoding = wideEncoding(bytes);
      if (this.encoding === null) return this.hold(bytes, bytes.length);
    }
    const bigEndian = this.encoding === 'utf-16be';
    const even = bytes.length & ~1;
    const endsInHighSurrogate = ((bytes[even - (bigEndian ? 2 : 1)] ?? 0) & 0xfc) === 0xd8;
    const units = this.hold(bytes, endsInHighSurrogate ? even - 2 : even);
    return Buffer.from((bigEndian ? units.swap16() : units).toString('utf16le'));
  }

  /** What was held back. Half a character becomes U+FFFD, so that its line cannot pass for whole. */
  end(): Buffer {
    this.cutShort = Boolean(this.encoding) && this.held.length > 0;
    return this.cutShort ? REPLACEMENT : this.held;
  }

  /** Back to the encoding of the input. */
  encode(utf8: Buffer): Buffer {
    if (!this.encoding) return utf8;
    const units = Buffer.from(utf8.toString(), 'utf16le');
    return this.encoding === 'utf-16be' ? units.swap16() : units;
  }

  private hold(bytes: Buffer, from: number): Buffer {
    this.held = bytes.subarray(from);
    return bytes.subarray(0, from);
  }
}

function wideEncoding(start: Buffer): string | null {
  const encoding = markedEncoding(start);
  if (encoding?.startsWith('utf-32')) {
    throw new PalmError('bad-file', 'the input is in UTF-32', {
      hint: 'Convert it with `iconv -f utf-32 -t utf-8`.',
    });
  }
  if (!encoding?.startsWith('utf-16')) return null;
  // With no mark, text that merely holds some zero bytes must not be taken for UTF-16.
  const [first = 0, second = 0] = start;
  return (first === 0) !== (second === 0) || first + second === 0xff + 0xfe ? encoding : null;
}
