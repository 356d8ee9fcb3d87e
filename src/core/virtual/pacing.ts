// Lets bytes out no faster than a serial line would.

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;

/** The milliseconds that bytes take on the line; none on a line with no speed. */
export function transferTime(length: number, baud: number | undefined): number {
  return baud ? (length * BITS_PER_BYTE * 1000) / baud : 0;
}

export class PacedOutput {
  private backlog: Buffer = Buffer.alloc(0);
  /** When the last byte that was let out ended. */
  private clock = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly deliver: (bytes: Buffer) => void,
    private readonly baud: number | undefined,
  ) {}

  send(bytes: Buffer): void {
    if (!this.baud) return this.deliver(bytes);
    if (this.backlog.length === 0) this.clock = performance.now();
    this.backlog = Buffer.concat([this.backlog, bytes]);
    this.timer ??= setTimeout(() => this.release(), 1);
  }

  discard(): void {
    clearTimeout(this.timer);
    [this.timer, this.backlog] = [undefined, Buffer.alloc(0)];
  }

  private release(): void {
    const due = Math.floor((performance.now() - this.clock) / transferTime(1, this.baud));
    const bytes = this.backlog.subarray(0, due);
    this.backlog = this.backlog.subarray(bytes.length);
    this.clock += transferTime(bytes.length, this.baud);
    this.timer = this.backlog.length > 0 ? setTimeout(() => this.release(), 1) : undefined;
    if (bytes.length > 0) this.deliver(bytes);
  }
}
