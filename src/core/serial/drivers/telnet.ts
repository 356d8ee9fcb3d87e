// Telnet's framing (RFC 854, RFC 855): data with 0xFF doubled, and commands in between.
const [SE, SB, IAC] = [240, 250, 255];
export const [WILL, WONT, DO, DONT] = [251, 252, 253, 254] as const;

const LONGEST_SUBNEGOTIATION = 1024;

export interface TelnetListener {
  data(bytes: Buffer): void;
  option(verb: number, option: number): void;
  /** The option's code, then its parameters. */
  subnegotiation(bytes: Buffer): void;
}

export function escapeData(bytes: Uint8Array): Buffer {
  return Buffer.from(Buffer.from(bytes).toString('latin1').replaceAll('\xff', '\xff\xff'), 'latin1');
}

export function negotiation(verb: number, option: number): Buffer {
  return Buffer.of(IAC, verb, option);
}

export function subnegotiation(bytes: Uint8Array): Buffer {
  return Buffer.concat([Buffer.of(IAC, SB), escapeData(bytes), Buffer.of(IAC, SE)]);
}

/** Takes the stream in pieces that may be split at any byte. */
export class TelnetParser {
  private afterIac = false;
  private verb: number | null = null;
  private parameters: number[] | null = null;

  constructor(private readonly listener: TelnetListener) {}

  push(chunk: Buffer): void {
    const data = Buffer.allocUnsafe(chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (this.verb !== null) {
        const { verb } = this;
        this.verb = null;
        this.listener.option(verb, byte);
      } else if (this.afterIac && byte !== IAC) {
        this.afterIac = false;
        this.command(byte);
      } else if (byte === IAC && !this.afterIac) {
        this.afterIac = true;
      } else {
        this.afterIac = false;
        if (this.parameters === null) data[length++] = byte;
        else if (this.parameters.length < LONGEST_SUBNEGOTIATION) this.parameters.push(byte);
      }
    }
    if (length > 0) this.listener.data(data.subarray(0, length));
  }

  private command(byte: number): void {
    const { parameters } = this;
    this.parameters = byte === SB ? [] : null;
    if (byte >= WILL) this.verb = byte;
    else if (byte === SE && parameters) this.listener.subnegotiation(Buffer.from(parameters));
  }
}
