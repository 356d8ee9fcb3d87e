// Bytes to text, for files as people save them.
import { isUtf8 } from 'node:buffer';
import { PalmError } from '../error.ts';

export interface Codec {
  /** Bytes that the encoding lacks become U+FFFD. */
  decode(bytes: Uint8Array): string;
  /** Characters that the encoding lacks become "?". */
  encode(text: string): Buffer;
}

const ENCODING_HINT = 'Name its encoding with --file-encoding, such as windows-1251, shift_jis or macintosh.';

/** UTF-32LE comes first, as its mark begins with that of UTF-16LE. */
const BYTE_ORDER_MARKS = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
  ['utf-8', 'efbbbf'],
] as const;

const UTF8: Codec = { decode: (bytes) => asBuffer(bytes).toString(), encode: (text) => Buffer.from(text) };

/** What other code pages look like when read as Windows-1252, and Western text does not. */
const NOT_WESTERN = /\ufffd|[À-ÖØ-öø-ÿ]{4}|[^\0-\x7f]{6}|[a-z][ŽŠŒŸ]|[A-Za-z][‚ƒ„†‡ˆ‰‹˜³¹¿][a-z]/;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Node's own TextDecoder misreads Windows-1252, so everything but UTF-8 goes through iconv-lite. */
export async function loadCodec(encoding: string): Promise<Codec> {
  if (/^utf-?8$/i.test(encoding)) return UTF8;
  const { default: iconv } = await import('iconv-lite');
  if (/^(hex|base64)$/i.test(encoding) || !iconv.encodingExists(encoding)) {
    throw new PalmError('bad-input', `"${encoding}" is not a known character encoding`, {
      hint: 'Examples: utf-8, utf-16le, windows-1252, windows-1251, iso-8859-2, shift_jis, macintosh.',
    });
  }
  return {
    decode: (bytes) => iconv.decode(asBuffer(bytes), encoding),
    encode: (text) => iconv.encode(text, encoding),
  };
}

/** The encoding that the bytes themselves show: by a byte-order mark, or by the zero bytes of UTF-16. */
export function markedEncoding(bytes: Uint8Array): string | null {
  const start = asBuffer(bytes).toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => start.startsWith(mark));
  if (marked) return marked[0];
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) * 10 < sample.length || Math.min(even, odd) * 8 >= Math.max(even, odd)) return null;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/**
 * The text of a file, without its byte-order mark. The encoding is the one that the file marks, else the one
 * named, else UTF-8, else Windows-1252. Bytes that do not fit it are an error that names their line.
 */
export async function decodeText(bytes: Uint8Array, encoding?: string): Promise<string> {
  if (encoding !== undefined) await loadCodec(encoding);
  const decode = await loadDecoder(
    markedEncoding(bytes) ?? encoding ?? (isUtf8(bytes) ? 'utf-8' : undefined),
  );
  return decode(bytes).replace(/^\ufeff+/, '');
}

/** Like `decodeText`, for many pieces that have no mark. */
export async function loadDecoder(encoding?: string): Promise<(bytes: Uint8Array) => string> {
  const codec = await loadCodec(encoding ?? 'windows-1252');
  if (encoding !== undefined) return (bytes) => decodeStrictly(bytes, codec, encoding);
  return (bytes) => (isUtf8(bytes) ? UTF8.decode(bytes) : guessWestern(bytes, codec));
}

function decodeStrictly(bytes: Uint8Array, codec: Codec, encoding: string): string {
  const text = codec.decode(bytes);
  if (/^utf-?16/i.test(encoding)) {
    if (bytes.length % 2 === 0) return text;
    throw new PalmError('bad-file', 'the UTF-16 text is cut short inside a character');
  }
  const damage = codec === UTF8 && isUtf8(bytes) ? -1 : text.indexOf('\ufffd');
  if (damage < 0) return text;
  throw new PalmError('bad-file', `line ${lineAt(text, damage)} is not ${encoding} text`, {
    hint: ENCODING_HINT,
  });
}

function guessWestern(bytes: Uint8Array, western: Codec): string {
  const text = western.decode(bytes);
  const foreign = NOT_WESTERN.exec(text);
  const raw = asBuffer(bytes).toString('latin1');
  if (raw.split(/[\r\n]/).some((line) => UTF8_SEQUENCE.test(line) && isUtf8(Buffer.from(line, 'latin1')))) {
    const lenient = UTF8.decode(bytes);
    const line = lineAt(lenient, lenient.indexOf('\ufffd'));
    throw new PalmError('bad-file', `line ${line} is not UTF-8, though other lines are`, {
      hint: `The file is cut short or mixes encodings. ${ENCODING_HINT}`,
    });
  }
  if (!foreign) return text;
  const message = `the text is neither UTF-8 nor Windows-1252, going by line ${lineAt(text, foreign.index)}`;
  throw new PalmError('ambiguous', message, { hint: ENCODING_HINT });
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\r|\n/).length;
}
