// The initiator's end of a multiplexed link: 3GPP TS 27.010, 5.4 and 5.8.
import { PalmError } from '../../error.ts';
import {
  command,
  decodeMessages,
  encodeMessage,
  MESSAGE,
  modemStatus,
  readModemStatus,
  responseTo,
  type ControlMessage,
} from '../../mux/control.ts';
import { encodeFrame, FrameDecoder, type Frame, type FrameType } from '../../mux/frame.ts';
import { linkLost, type Port } from '../../serial/port.ts';
import { delay } from '../../timing.ts';
import { Outflow } from './outflow.ts';

/** Far above the standard's T1 and T2, which many modems miss just after they switch mode. */
const REPLY_WAIT = 1000;
const TRIES = 4;
/** A frame that has stalled for this long had a damaged length. */
const FRAME_GAP = 500;
/** Modems send frames larger than the size agreed. */
const LARGEST_TOLERATED = 2048;
/** After this much silence the modem is asked for a sign of life. */
const IDLE_LIMIT = 10_000;

export interface LinkOptions {
  readonly frameSize: number;
  /** The user's time-out for a reply. */
  readonly timeout?: number;
  onData(channel: number, bytes: Buffer): void;
}

function bareFrame(channel: number, type: FrameType): Buffer {
  return encodeFrame({
    channel,
    type,
    cr: type === 'SABM' || type === 'DISC',
    poll: true,
    data: Buffer.alloc(0),
  });
}

function controlFrame(message: ControlMessage): Buffer {
  return encodeFrame({ channel: 0, type: 'UIH', cr: true, poll: false, data: encodeMessage(message) });
}

/** Either of these ends multiplexer mode (5.8.2); some modems know only one. */
export const CLOSE_DOWN_FRAMES = [controlFrame(command(MESSAGE.closeDown)), bareFrame(0, 'DISC')] as const;

export class MuxLink {
  /** Aborted, with the error, when the channels can no longer be served. */
  readonly failed: AbortSignal;
  readonly outflow: Outflow;
  /** The modem has gone away, or left multiplexer mode. */
  private readonly loss = new AbortController();
  private readonly lost = this.loss.signal;
  /** A fault after which the modem still has to be closed down. */
  private readonly failure = new AbortController();
  private readonly decoder: FrameDecoder;
  private readonly channels = new Set<number>();
  private readonly throttled = new Set<number>();
  private readonly waiters = new Set<(frame: Frame) => void>();
  private gapTimer: NodeJS.Timeout | undefined;
  private idleTimer: NodeJS.Timeout | undefined;
  /** The frame that asks for a sign of life, while it is unanswered. */
  private probe: Buffer | null = null;
  private closing = false;

  constructor(
    private readonly port: Port,
    private readonly options: LinkOptions,
  ) {
    this.failed = AbortSignal.any([this.lost, this.failure.signal]);
    this.outflow = new Outflow(port, options.frameSize);
    this.decoder = new FrameDecoder(Math.max(options.frameSize, LARGEST_TOLERATED));
    port.listen({ data: (chunk) => this.receive(chunk), lost: (error) => this.loss.abort(error) });
  }

  /** Opens the control channel, then channels 1 to `count`. */
  async open(count: number, signal: AbortSignal): Promise<void> {
    for (let channel = 0; channel <= count; channel++) await this.establish(channel, signal);
  }

  /** Asks the modem to stop sending on a channel, or to go on. */
  throttle(channel: number, stop: boolean): void {
    if (this.closing || this.throttled.has(channel) === stop) return;
    if (stop) this.throttled.add(channel);
    else this.throttled.delete(channel);
    this.outflow.sendFrame(this.statusFrame(channel));
  }

  /** Frees the channels and ends multiplexer mode. A modem that does not answer is not waited for. */
  async close(): Promise<void> {
    this.closing = true;
    clearTimeout(this.idleTimer);
    const drained = new AbortController();
    await Promise.race([this.outflow.idle(), delay(REPLY_WAIT, drained.signal).catch(() => undefined)]);
    drained.abort();
    this.outflow.discardData();
    for (const channel of [...this.channels].reverse().filter((open) => open > 0))
      if (!(await this.ask(bareFrame(channel, 'DISC'), acknowledges(channel), 1))) break;
    const closed = (frame: Frame): boolean => acknowledges(0)(frame) || answers(MESSAGE.closeDown)(frame);
    for (const frame of CLOSE_DOWN_FRAMES) if (await this.ask(frame, closed, 1)) break;
    clearTimeout(this.gapTimer);
    await this.port.close();
  }

  private async establish(channel: number, signal?: AbortSignal): Promise<void> {
    const isReply = (frame: Frame): boolean => {
      // At once: the channel's first data may come in the same read as its acknowledgement.
      if (frame.channel === channel && frame.type === 'UA') this.channels.add(channel);
      return acknowledges(channel)(frame);
    };
    const reply = await this.ask(bareFrame(channel, 'SABM'), isReply, TRIES, signal);
    signal?.throwIfAborted();
    this.lost.throwIfAborted();
    if (reply?.type === 'UA') {
      // Many modems send nothing on a channel until they have its signals.
      if (channel > 0) this.outflow.sendFrame(this.statusFrame(channel));
    } else if (channel > 1) {
      throw new PalmError('unsupported', `the phone does not open channel ${channel}`, {
        hint: `Try --channels ${channel - 1}.`,
      });
    } else if (reply) throw new PalmError('refused', `the phone refused to open channel ${channel}`);
    else throw new PalmError('timeout', `the phone did not answer on multiplexer channel ${channel}`);
  }

  private statusFrame(channel: number): Buffer {
    return controlFrame(modemStatus(channel, !this.throttled.has(channel)));
  }

  /** Sends a frame until a reply comes; null when none does. */
  private async ask(
    frame: Buffer,
    isReply: (frame: Frame) => boolean,
    tries: number,
    signal?: AbortSignal,
  ): Promise<Frame | null> {
    const heard = new AbortController();
    let reply: Frame | null = null;
    const waiter = (received: Frame): void => {
      if (reply || !isReply(received)) return;
      reply = received;
      heard.abort();
    };
    const over = AbortSignal.any([heard.signal, this.lost, ...(signal ? [signal] : [])]);
    const wait = this.closing ? REPLY_WAIT : (this.options.timeout ?? REPLY_WAIT * TRIES) / TRIES;
    this.waiters.add(waiter);
    for (let left = tries; left > 0 && !over.aborted; left--) {
      this.outflow.sendFrame(frame);
      await delay(wait, over).catch(() => undefined);
    }
    this.waiters.delete(waiter);
    return reply;
  }

  private receive(chunk: Buffer): void {
    this.handle(this.decoder.push(chunk));
    clearTimeout(this.gapTimer);
    if (!this.decoder.isInsideFrame) return;
    this.gapTimer = setTimeout(() => this.handle(this.decoder.abandon()), FRAME_GAP).unref();
  }

  private handle(frames: readonly Frame[]): void {
    for (const frame of frames) {
      const { channel, type, data } = frame;
      // At plain AT, a modem echoes it.
      if (this.probe?.equals(encodeFrame(frame))) continue;
      this.idleTimer?.refresh();
      for (const waiter of this.waiters) waiter(frame);
      if (type === 'SABM')
        this.outflow.sendFrame(bareFrame(channel, this.channels.has(channel) ? 'UA' : 'DM'));
      else if (type === 'DISC' || type === 'DM') this.dropped(channel, type);
      else if (type === 'UA') continue;
      else if (channel === 0) decodeMessages(data).forEach((message) => this.obey(message));
      else if (this.channels.has(channel)) this.options.onData(channel, data);
    }
  }

  private dropped(channel: number, type: 'DISC' | 'DM'): void {
    const wasOpen = this.channels.has(channel);
    if (type === 'DISC') this.outflow.sendFrame(bareFrame(channel, wasOpen ? 'UA' : 'DM'));
    if (!wasOpen || this.closing) return;
    this.channels.delete(channel);
    if (channel === 0) return this.lose('the phone closed the multiplexer');
    // Some modems close a channel when a data call on it ends.
    this.outflow.allow(channel, false);
    this.establish(channel).then(
      () => this.outflow.allow(channel, true),
      () => this.failure.abort(linkLost(this.port.name, `the phone closed channel ${channel}`)),
    );
  }

  private obey(message: ControlMessage): void {
    if (!message.isCommand) {
      if (message.type === MESSAGE.modemStatus) this.watchForSilence();
      return;
    }
    this.outflow.sendFrame(controlFrame(responseTo(message)));
    if (message.type === MESSAGE.closeDown) this.lose('the phone closed the multiplexer');
    if (message.type === MESSAGE.flowOn || message.type === MESSAGE.flowOff)
      this.outflow.allow(0, message.type === MESSAGE.flowOn);
    if (message.type !== MESSAGE.modemStatus) return;
    const { channel, accepting } = readModemStatus(message);
    if (channel > 0) this.outflow.allow(channel, accepting);
  }

  /** A modem that restarts is back at plain AT and says so in no frame. Only one that answers a status is asked. */
  private watchForSilence(): void {
    if (this.idleTimer || this.closing) return;
    const check = async (): Promise<void> => {
      this.probe = this.statusFrame(1);
      const reply = await this.ask(this.probe, () => true, TRIES);
      this.probe = null;
      if (!reply && !this.closing) this.lose('the phone no longer answers in multiplexer mode');
    };
    this.idleTimer = setTimeout(() => void check(), this.options.timeout ?? IDLE_LIMIT).unref();
  }

  private lose(cause: string): void {
    this.loss.abort(linkLost(this.port.name, cause));
  }
}

function acknowledges(channel: number): (frame: Frame) => boolean {
  return (frame) => frame.channel === channel && (frame.type === 'UA' || frame.type === 'DM');
}

function answers(type: number): (frame: Frame) => boolean {
  return ({ channel, data }) =>
    channel === 0 && decodeMessages(data).some((message) => message.type === type);
}
