// Hex given as arguments, where "-" stands for the lines of stdin.
import { PalmError } from '../core/error.ts';
import type { Context } from './context.ts';
import { readChunks } from './files.ts';

/** Several times the longest PDU, with a space after each octet. */
const LONGEST_LINE = 4096;

export interface HexSource {
  /** "line 3", for an error. */
  readonly place: string;
  readonly hex: string;
}

async function* stdinLines(context: Context, chatter: RegExp): AsyncGenerator<HexSource> {
  let pending = '';
  let line = 0;
  function* take(lines: readonly string[]): Generator<HexSource> {
    for (const text of lines) {
      const hex = text.trim();
      line++;
      if (hex !== '' && !chatter.test(hex)) yield { place: `line ${line}`, hex };
    }
  }
  for await (const chunk of readChunks(context, '-')) {
    // Hex is ASCII, so UTF-16 input differs only by its mark and its zero bytes.
    const text = chunk.toString('latin1').replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, '');
    const lines = (pending + text).split(/\r*\n|\r(?=[^\r\n])/);
    pending = lines.pop() ?? '';
    yield* take(lines);
    if (pending.length > LONGEST_LINE) {
      throw new PalmError('too-large', `line ${line + 1} is longer than the limit of ${LONGEST_LINE} bytes`);
    }
  }
  yield* take([pending]);
}

/** `noun` names an argument in errors. Lines of stdin that match `chatter` are skipped. */
export async function* hexSources(
  context: Context,
  words: readonly string[],
  noun: string,
  chatter: RegExp,
): AsyncGenerator<HexSource> {
  for (const [at, hex] of (words.length > 0 ? words : ['-']).entries()) {
    if (hex === '-') yield* stdinLines(context, chatter);
    else yield { place: `${noun} ${at + 1}`, hex };
  }
}
