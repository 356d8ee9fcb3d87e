// Rewrites the dates inside any text, and passes every other byte through.
import { AT_SIGN, COLON, DASH, DOT, isDigit, isLetter, isLineEnd, LF, SLASH } from '../read/scan.ts';
import { Bulk } from './bulk.ts';

/** A line longer than this is worked on before its end has come. */
const LONG_LINE = 1 << 16;
/** More than any date takes, so that none is cut in two. */
const OVERLAP = 1024;

export class TextConverter extends Bulk {
  /** The two bytes before the ones in hand. */
  private previous = LF;
  private beforePrevious = LF;

  protected consume(bytes: Buffer, length: number, final: boolean): number {
    let limit = length;
    while (!final && limit > 0 && !isLineEnd(bytes[limit - 1] ?? LF)) limit--;
    if (length - limit > LONG_LINE) limit = length - OVERLAP;

    const { reader } = this.conversion;
    let { previous, beforePrevious } = this;
    let copied = 0;
    let at = 0;
    while (at < limit) {
      const byte = bytes[at] ?? LF;
      if (byte === LF) this.line++;
      if (
        mayStartDate(byte, previous, beforePrevious) &&
        reader.read(bytes, at) &&
        !runsOn(bytes, reader.scan.at)
      ) {
        this.sink.copy(bytes, copied, at);
        copied = this.writeDate() ? reader.scan.at : at;
        at = reader.scan.at;
        // A second date may follow a dash or slash at once, as in a range.
        previous = LF;
      } else {
        beforePrevious = previous;
        previous = byte;
        at++;
      }
    }
    this.sink.copy(bytes, copied, at);
    this.previous = previous;
    this.beforePrevious = beforePrevious;
    return at;
  }
}

/** Not in the middle of a word, nor of a run of numbers such as a version, a time or an address. */
function mayStartDate(byte: number, previous: number, beforePrevious: number): boolean {
  if (isLetter(previous) || isDigit(previous)) return false;
  if (!isDigit(byte)) return isLetter(byte) || byte === AT_SIGN;
  return (
    !isDigit(beforePrevious) ||
    (previous !== DOT && previous !== DASH && previous !== SLASH && previous !== COLON)
  );
}

/** More numbers follow, as in 1.2.10.4, so this was not a date. */
function runsOn(bytes: Buffer, end: number): boolean {
  return bytes[end] === DOT && isDigit(bytes[end + 1] ?? LF);
}
