// What arrives during a data call. The modem's own words come on the same wire, so what may be one is held back.

const NO_CARRIER = '\r\nNO CARRIER\r';
/** Some modems leave out the first CR, or double it. */
const NO_CARRIER_ANYHOW = /\r?\nNO CARRIER\r/;
const ESCAPED = /\r?\nOK\r+\n$/;
/** How long the rest of a result code may take to follow its start. */
const SPLIT_WAIT = 200;
/** More than this after NO CARRIER is no echo of ours: the call goes on, and the words were data. */
const LONGEST_TAIL = 8192;

export class DataInflow {
  received = 0;
  lastArrival = performance.now();
  /** NO CARRIER has come, and it is not yet known whether from the modem. */
  suspect = false;
  private escaping = false;
  private held = '';
  /** The end of what was passed on, in case a result code began in it. */
  private passed = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly deliver: (bytes: Buffer) => void) {}

  push(chunk: Buffer): void {
    clearTimeout(this.timer);
    this.lastArrival = performance.now();
    this.held += chunk.toString('latin1');
    if (this.suspect && !this.escaping && this.held.length > LONGEST_TAIL) this.acquit();
    else this.sift();
  }

  /** From now on a final OK is the modem's. */
  expectEscape(): void {
    clearTimeout(this.timer);
    this.escaping = true;
  }

  get hasEscaped(): boolean {
    return ESCAPED.test(this.held);
  }

  /** The line is in command mode. What is held back stays so only while it is suspect. */
  endEscape(): void {
    this.escaping = false;
    this.held = this.held.replace(ESCAPED, '');
    if (!this.suspect) this.pass(this.held.length);
  }

  /** The NO CARRIER was data. The last one may yet be the modem's, if more has come after the first. */
  acquit(): void {
    this.suspect = false;
    const last = this.held.lastIndexOf(NO_CARRIER.slice(1));
    this.pass(last > 1 && this.held.length > LONGEST_TAIL ? last - 1 : last + NO_CARRIER.length);
    this.passed = '';
    this.sift();
  }

  /** Passes on what is left, unless it is suspect. */
  close(): void {
    clearTimeout(this.timer);
    if (!this.suspect) this.pass(this.held.length);
  }

  private sift(): void {
    if (this.suspect) return;
    const found = NO_CARRIER_ANYHOW.exec(this.passed + this.held);
    this.suspect = found !== null;
    if (found) return this.pass(found.index - this.passed.length);
    if (this.escaping) return;
    let kept = NO_CARRIER.length - 1;
    const mayBegin = (end: string): boolean => NO_CARRIER.startsWith(end) || NO_CARRIER.startsWith(end, 1);
    while (kept > 0 && (kept > this.held.length || !mayBegin(this.held.slice(-kept)))) kept--;
    this.pass(this.held.length - kept);
    if (kept > 0) this.timer = setTimeout(() => this.pass(this.held.length), SPLIT_WAIT);
  }

  private pass(length: number): void {
    const text = this.held.slice(0, Math.max(length, 0));
    if (text === '') return;
    this.held = this.held.slice(text.length);
    this.passed = (this.passed + text).slice(1 - NO_CARRIER.length);
    this.received += text.length;
    this.deliver(Buffer.from(text, 'latin1'));
  }
}
