// For formats whose values may each have an encoding of their own.
import { isUtf8 } from 'node:buffer';
import { PalmError } from '../../error.ts';
import { decodeText, loadDecoder, markedEncoding } from '../../text/decode.ts';

export interface MixedText {
  readonly text: string;
  /** The text is still bytes, one to a character, and each value must go through a `ValueDecoder`. */
  readonly raw: boolean;
}

export async function openMixedText(bytes: Buffer, encoding?: string): Promise<MixedText> {
  const marked = markedEncoding(bytes) ?? encoding;
  const wide = marked !== undefined && /^(utf-?(16|32)|ucs-?2)/i.test(marked);
  if (wide || (marked === undefined && isUtf8(bytes)))
    return { text: await decodeText(bytes, marked), raw: false };
  return { text: bytes.toString('latin1').replace(/^(\xef\xbb\xbf)+/, ''), raw: true };
}

/** Decodes one value, given as bytes, one to a character. An error names the place that `where` gives. */
export type ValueDecoder = (bytes: string, where: string) => string;

export async function loadValueDecoder(encoding: string | undefined): Promise<ValueDecoder> {
  const decode = await loadDecoder(encoding);
  return (bytes, where) => {
    try {
      return /^[\0-\x1a\x1c-\x7f]*$/.test(bytes) ? bytes : decode(Buffer.from(bytes, 'latin1'));
    } catch (error) {
      if (!(error instanceof PalmError)) throw error;
      throw new PalmError(error.code, error.message.replace(/line \d+/, where), { hint: error.hint });
    }
  };
}
