// The responder's end of a multiplexed link, with an AT line on each channel: 3GPP TS 27.010, 5.4.
import type { ExtraLine, Modem } from '../../service.ts';
import { buildFrame, frameReader, type Received } from './framing.ts';

/** Control fields as they stand on the line; all but UIH have the poll or final bit set. */
const [SABM, UA, DM, DISC, UIH, UIH_POLL] = [0x3f, 0x73, 0x1f, 0x53, 0xef, 0xff];
/** The type octets of commands. A response's is 2 less. */
const [CLOSE_DOWN, TEST, MODEM_STATUS, FLOW_ON, FLOW_OFF] = [0xc3, 0x23, 0xe3, 0xa3, 0x63];
const NOT_SUPPORTED = 0x11;
const SIGNALS_ON = 0x8d;
const CHANNELS = 8;

interface Channel {
  readonly line: ExtraLine;
  /** What has not been sent yet. */
  held: number[];
  accepting: boolean;
  /** How many of the phone's own commands for this channel are unacknowledged. */
  owed: number;
}

export class Responder {
  private readonly channels = new Map<number, Channel>();
  private started = false;
  private flowing = true;
  private sentAny = false;

  constructor(
    private readonly modem: Modem,
    private readonly frameSize: number,
  ) {}

  /** The function that takes the bytes of the line. */
  listen(): (bytes: Buffer) => void {
    const reader = frameReader(this.frameSize, (frame) => this.take(frame));
    reader.next(0);
    return (bytes) => bytes.forEach((octet) => reader.next(octet));
  }

  private has(quirk: string): boolean {
    return this.modem.quirk(quirk) !== null;
  }

  private take({ address, control, information }: Received): void {
    // 5.2.1.2: all that an initiator sends unasked has both low bits set.
    if (address % 4 !== 3) return;
    const number = address >> 2;
    const isOpen = number === 0 ? this.started : this.channels.has(number);
    if (control === SABM) this.open(address, number);
    else if (!isOpen) this.transmit(buildFrame(address, DM));
    else if (control === DISC && number === 0) this.closeDown(buildFrame(address, UA));
    else if (control === DISC) {
      this.channels.get(number)?.line.close();
      this.channels.delete(number);
      this.transmit(buildFrame(address, UA));
    } else if (control !== UIH) return;
    else if (number === 0) this.control(information);
    else this.channels.get(number)?.line.receive(Buffer.from(information));
  }

  private open(address: number, number: number): void {
    const allowed =
      number === 0 || (this.started && number <= Number(this.modem.quirk('mux-channels') || CHANNELS));
    this.transmit(buildFrame(address, allowed ? UA : DM));
    this.started ||= number === 0;
    if (!allowed || number === 0 || this.channels.has(number)) return;
    const channel: Channel = {
      line: this.modem.openLine((bytes) => {
        channel.held = channel.held.concat([...bytes]);
        this.flush();
      }),
      held: [],
      accepting: true,
      owed: this.has('mux-status') ? 2 : 0,
    };
    this.channels.set(number, channel);
    if (channel.owed === 0) return;
    this.sendData(0, [MODEM_STATUS, 5, address, SIGNALS_ON]);
    this.sendData(0, [TEST, 3, address]);
  }

  private control(message: readonly number[]): void {
    const [type = 0, length = 0, ...value] = message;
    if (length !== value.length * 2 + 1) return;
    const channel = this.channels.get((value[0] ?? 0) >> 2);
    const response = [type - 2, length, ...value];
    if (type === CLOSE_DOWN) return this.closeDown(buildFrame(1, UIH, response));
    if (type % 4 === 1) {
      if (channel && [MODEM_STATUS, TEST].includes(type + 2)) channel.owed--;
    } else if ([MODEM_STATUS, TEST, FLOW_ON, FLOW_OFF].includes(type)) {
      if (type === MODEM_STATUS && channel) channel.accepting = ((value[1] ?? 0) & 2) === 0;
      if (type === FLOW_ON || type === FLOW_OFF) this.flowing = type === FLOW_ON;
      this.sendData(0, response);
    } else this.sendData(0, [NOT_SUPPORTED, 3, type]);
    this.flush();
  }

  private closeDown(reply: number[]): void {
    const manner = this.modem.quirk('mux-close');
    if (manner === 'never') return;
    if (manner === null || manner === 'garbled')
      this.transmit(manner === null ? reply : reply.toSpliced(3, 1));
    for (const { line } of this.channels.values()) line.close();
    this.channels.clear();
    this.modem.release();
  }

  private flush(): void {
    for (const [number, { held, accepting, owed }] of this.channels) {
      if (!this.flowing || !accepting || owed > 0) continue;
      while (held.length > 0) this.sendData(number, held.splice(0, this.frameSize));
    }
  }

  private sendData(number: number, information: number[]): void {
    const address = number * 4 + 1;
    if (this.has('mux-noise')) {
      const damaged = buildFrame(address, UIH, [...Buffer.from('\r\nERROR\r\n')]);
      this.transmit(damaged.with(-2, (damaged.at(-2) ?? 0) ^ 1));
    }
    this.transmit(buildFrame(address, this.has('mux-poll-bit') ? UIH_POLL : UIH, information));
  }

  private transmit(frame: number[]): void {
    this.modem.transmit(Buffer.from(this.sentAny && this.has('mux-one-flag') ? frame.slice(1) : frame));
    this.sentAny = true;
  }
}
