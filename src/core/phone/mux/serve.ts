// Offers each channel of the multiplexer as a pseudo-terminal.
import { hasCode, PalmError } from '../../error.ts';
import { FLAG } from '../../mux/frame.ts';
import type { Port } from '../../serial/port.ts';
import { linkDevice, openPseudoTerminal, type PseudoTerminal } from '../../system/pty.ts';
import { delay, untilAborted } from '../../timing.ts';
import type { Phone } from '../phone.ts';
import { CLOSE_DOWN_FRAMES, MuxLink } from './link.ts';
import { enterMuxMode, type MuxRequest } from './start.ts';

/** With this much unread on a channel, the modem is asked to stop sending on it. */
const UNREAD_LIMIT = 256 * 1024;
const BACK_TO_AT_LIMIT = 5000;
const CLOSE_DOWN_PAUSE = 150;
/** Flags wake a sleeping multiplexer (27.010, 5.4.7), and fill up the frame that it took an AT command for. */
const WAKE_UP = Buffer.alloc(256, FLAG);

export const RESET_HINT = 'If the phone is still in multiplexer mode, `palm mux reset` ends that.';

export interface ServedChannel {
  readonly channel: number;
  /** What to give to --port. */
  readonly port: string;
  readonly device: string;
  readonly link: string | null;
}

export interface ServeRequest extends MuxRequest {
  readonly channels: number;
  /** Channel 1 gets this name with a 1 after it, and so on. */
  readonly link?: string;
  onReady(channels: readonly ServedChannel[], frameSize: number): void;
}

/** Runs until the session is cancelled. Then, as after any failure, the modem is put back to plain AT. */
export async function serveChannels(phone: Phone, request: ServeRequest): Promise<void> {
  const terminals: PseudoTerminal[] = [];
  const undo: (() => void)[] = [];
  const served: ServedChannel[] = [];
  const unplug = (): void => undo.splice(0).forEach((step) => step());
  try {
    // First, so that a name that cannot be made leaves the modem as it was.
    for (let channel = 1; channel <= request.channels; channel++) {
      const terminal = await openPseudoTerminal();
      const link = request.link === undefined ? null : `${request.link}${channel}`;
      undo.unshift(() => terminal.close());
      if (link) undo.unshift(linkDevice(terminal.path, link));
      terminals.push(terminal);
      served.push({ channel, port: link ?? terminal.path, device: terminal.path, link });
    }
    const { stream, frameSize } = await enterMuxMode(phone, request);
    const link = joinTerminals(stream, terminals, frameSize, phone.options.timeout);
    try {
      await link.open(request.channels, phone.signal);
      // Only now is there a channel for what a program writes.
      terminals.forEach((terminal, index) =>
        terminal.onData((bytes) => link.outflow.sendData(index + 1, bytes) || terminal.hold(true)),
      );
      request.onReady(served, frameSize);
      await untilAborted(AbortSignal.any([phone.signal, link.failed]));
    } catch (error) {
      if (!hasCode(error, 'cancelled', 'terminated')) throw error;
    } finally {
      unplug();
      await link.close();
    }
    await expectPlainAt(phone);
  } finally {
    unplug();
  }
}

function joinTerminals(
  stream: Port,
  terminals: readonly PseudoTerminal[],
  frameSize: number,
  timeout?: number,
): MuxLink {
  const link: MuxLink = new MuxLink(stream, {
    frameSize,
    timeout,
    onData(channel, bytes) {
      const terminal = terminals[channel - 1];
      terminal?.write(bytes);
      if (terminal && terminal.backlog() > UNREAD_LIMIT) link.throttle(channel, true);
    },
  });
  link.outflow.onRoom = (channel) => terminals[channel - 1]?.hold(false);
  terminals.forEach((terminal, index) => terminal.onDrain(() => link.throttle(index + 1, false)));
  return link;
}

/** The reply to a close-down proves nothing: some modems garble it or leave it out. */
async function expectPlainAt(phone: Phone): Promise<void> {
  try {
    await phone.channel.synchronize(undefined, BACK_TO_AT_LIMIT);
  } catch (error) {
    if (!hasCode(error, 'no-reply')) throw error;
    throw new PalmError('no-reply', 'the phone did not return to plain AT', { hint: RESET_HINT });
  }
}

/** For a modem that a killed program left in multiplexer mode. One at plain AT ignores the frames. */
export async function closeDownBlindly(port: Port, signal: AbortSignal): Promise<void> {
  for (const frame of [WAKE_UP, ...CLOSE_DOWN_FRAMES]) {
    await Promise.race([port.write(frame), untilAborted(signal), delay(CLOSE_DOWN_PAUSE)]);
    await delay(CLOSE_DOWN_PAUSE, signal);
  }
}
