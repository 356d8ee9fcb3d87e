// What waits to go to the modem. Control frames go first; the channels then take turns, a frame each.
import { encodeFrame } from '../../mux/frame.ts';
import type { Port } from '../../serial/port.ts';

/** With this much waiting on a channel, its writer is asked to hold back. */
const HIGH_WATER = 16_384;

export class Outflow {
  /** Called when a channel that held its writer back has room again. */
  onRoom: (channel: number) => void = () => undefined;
  private readonly urgent: Buffer[] = [];
  /** In the order of their turns. */
  private readonly waiting = new Map<number, Buffer>();
  /** Channel 0 stands for all of them. */
  private readonly stopped = new Set<number>();
  private pumping: Promise<void> | null = null;

  constructor(
    private readonly port: Port,
    private readonly frameSize: number,
  ) {}

  sendFrame(frame: Buffer): void {
    this.urgent.push(frame);
    this.pump();
  }

  /** False when the writer should wait for `onRoom`. */
  sendData(channel: number, bytes: Buffer): boolean {
    const all = Buffer.concat([this.waiting.get(channel) ?? Buffer.alloc(0), bytes]);
    if (all.length > 0) this.waiting.set(channel, all);
    this.pump();
    return all.length < HIGH_WATER;
  }

  /** The modem's flow control. */
  allow(channel: number, accepting: boolean): void {
    if (accepting) this.stopped.delete(channel);
    else this.stopped.add(channel);
    this.pump();
  }

  /** Resolves once all that may go has gone. */
  async idle(): Promise<void> {
    while (this.pumping) await this.pumping;
  }

  discardData(): void {
    this.waiting.clear();
  }

  private pump(): void {
    if (this.pumping) return;
    this.pumping = Promise.resolve().then(async () => {
      try {
        for (let frame = this.next(); frame; frame = this.next()) await this.port.write(frame);
      } catch {
        // The port reports its loss to its listener.
      }
      this.pumping = null;
    });
  }

  private next(): Buffer | undefined {
    if (this.urgent.length > 0 || this.stopped.has(0)) return this.urgent.shift();
    const turn = [...this.waiting].find(([channel]) => !this.stopped.has(channel));
    if (!turn) return undefined;
    const [channel, bytes] = turn;
    const rest = bytes.subarray(this.frameSize);
    this.waiting.delete(channel);
    if (rest.length > 0) this.waiting.set(channel, rest);
    if (bytes.length >= HIGH_WATER && rest.length < HIGH_WATER) this.onRoom(channel);
    return encodeFrame({
      channel,
      type: 'UIH',
      cr: true,
      poll: false,
      data: bytes.subarray(0, this.frameSize),
    });
  }
}
