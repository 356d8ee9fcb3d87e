// What the two kinds of bulk conversion share: bytes come in as they arrive, and go out through a sink.
import { PalmError } from '../../error.ts';
import type { Conversion } from '../conversion.ts';
import { LF } from '../read/scan.ts';
import { Sink, type Writer } from '../write/sink.ts';

/** Is told of a date that could not be converted. It may write in the date's place. */
export type FailureHandler = (error: PalmError, line: number) => void;

export abstract class Bulk {
  readonly sink = new Sink(1 << 17);
  /** The number of the line in hand. */
  protected line = 1;
  private held = Buffer.allocUnsafe(1 << 17);
  private heldLength = 0;

  constructor(
    protected readonly conversion: Conversion,
    private readonly write: Writer,
    protected readonly onFailure: FailureHandler,
  ) {}

  /** Converts all that the bytes so far complete. */
  push(chunk: Uint8Array): void {
    this.advance(chunk, false);
  }

  end(): void {
    this.advance(new Uint8Array(0), true);
  }

  /** Returns how many of the bytes are dealt with. A line feed stands after them, as the parser needs. */
  protected abstract consume(bytes: Buffer, length: number, final: boolean): number;

  /** Writes the date that was just read. False when it is out of the format's range. */
  protected writeDate(): boolean {
    const { sink } = this;
    const before = sink.length;
    try {
      this.write(sink, this.conversion.convert());
      return true;
    } catch (error) {
      if (!(error instanceof PalmError)) throw error;
      sink.length = before;
      this.onFailure(error, this.line);
      return false;
    }
  }

  private advance(chunk: Uint8Array, final: boolean): void {
    const length = this.heldLength + chunk.length;
    if (length >= this.held.length) this.held = Buffer.concat([this.held], 2 * length);
    this.held.set(chunk, this.heldLength);
    this.held[length] = LF;
    const consumed = this.consume(this.held, length, final);
    this.held.copyWithin(0, consumed, length);
    this.heldLength = length - consumed;
  }
}
