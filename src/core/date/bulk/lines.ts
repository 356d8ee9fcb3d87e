// One date a line in, one line out.
import { PalmError } from '../../error.ts';
import { CR, isLineEnd, LF } from '../read/scan.ts';
import { Bulk } from './bulk.ts';

export const LONGEST_LINE = 4096;

export class LineConverter extends Bulk {
  /** A line that ends in CR is answered at once, so its LF may come with the next chunk. */
  private afterCr = false;
  /** The start of the line in hand was dropped for its length, and has had its answer. */
  private overlong = false;

  get lineCount(): number {
    return this.line - 1;
  }

  protected consume(bytes: Buffer, length: number, final: boolean): number {
    if (length === 0) return 0;
    let at = this.afterCr && bytes[0] === LF ? 1 : 0;
    this.afterCr = bytes[length - 1] === CR;
    if (this.overlong) {
      const end = lineEnd(bytes, 0);
      if (end === length) return length;
      this.overlong = false;
      at = nextLine(bytes, end);
    }
    let complete = length;
    while (!final && complete > at && !isLineEnd(bytes[complete - 1] ?? LF)) complete--;
    while (at < complete) at = this.convertLine(bytes, at);
    if (length - at <= LONGEST_LINE) return Math.min(at, length);
    this.overlong = true;
    this.onFailure(tooLong(), this.line);
    this.finishLine();
    return length;
  }

  /** Returns where the next line starts. */
  private convertLine(bytes: Buffer, start: number): number {
    const { reader } = this.conversion;
    let end: number;
    if (reader.read(bytes, start) && (end = reader.scan.at) - start <= LONGEST_LINE) this.writeDate();
    else end = this.refuseLine(bytes, start);
    this.finishLine();
    return nextLine(bytes, end);
  }

  private refuseLine(bytes: Buffer, start: number): number {
    const end = lineEnd(bytes, start);
    if (end - start > LONGEST_LINE) this.onFailure(tooLong(), this.line);
    else if (end > start && bytes.toString('utf8', start, end).trim() !== '') {
      this.onFailure(this.conversion.reader.error(), this.line);
    }
    return end;
  }

  private finishLine(): void {
    this.sink.reserve();
    this.sink.byte(LF);
    this.line++;
  }
}

function lineEnd(bytes: Buffer, start: number): number {
  let end = start;
  while (!isLineEnd(bytes[end] ?? LF)) end++;
  return end;
}

function nextLine(bytes: Buffer, end: number): number {
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}

function tooLong(): PalmError {
  return new PalmError('too-large', `the line is longer than the limit of ${LONGEST_LINE} bytes`, {
    hint: '--in-text finds dates in lines of any length.',
  });
}
