// A pseudo-terminal that other programs can open as a serial port.
import fs from 'node:fs';
import tty from 'node:tty';
import { describeSystemError, PalmError, systemCode } from '../error.ts';
import { loadSerialBinding } from './serial-binding.ts';

export interface PseudoTerminal {
  /** The device that the other program opens. */
  readonly path: string;
  onData(listener: (bytes: Buffer) => void): void;
  /** Stops taking what the other program writes, so that its writes block; or goes on. */
  hold(held: boolean): void;
  write(bytes: Buffer): void;
  /** How many bytes the other program has yet to make room for. */
  backlog(): number;
  /** Called whenever the backlog has gone. */
  onDrain(listener: () => void): void;
  /** Hangs the other program up. */
  close(): void;
}

/** What nobody reads is dropped past this, as on a line with nothing attached. */
const BACKLOG_LIMIT = 4 * 1024 * 1024;
const RETRY = 2;
const LONGEST_RETRY = 100;

export async function openPseudoTerminal(): Promise<PseudoTerminal> {
  if (process.platform === 'win32')
    throw new PalmError('port-unsupported', 'Windows has no pseudo-terminals');
  // The package's public open() reads the slave's input itself.
  const { requireBinary } = await import('@lydell/node-pty/requireBinary.js');
  const { master, slave, pty: path } = requireBinary('pty.node').open(80, 24);
  // Opening it as a serial port leaves it raw and without echo. Our own descriptor keeps it so.
  await (await (await loadSerialBinding()).open({ path, baudRate: 115_200, lock: false })).close();

  const reader = new tty.ReadStream(master).on('error', () => undefined);
  let backlog = Buffer.alloc(0);
  let timer: NodeJS.Timeout | undefined;
  let drained = (): void => undefined;
  // The stream's own write would block the process while the far end does not read.
  const flush = (pause: number): void => {
    timer = undefined;
    let next = RETRY;
    try {
      backlog = backlog.subarray(fs.writeSync(master, backlog));
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') backlog = Buffer.alloc(0);
      next = Math.min(pause * 2, LONGEST_RETRY);
    }
    if (backlog.length > 0) timer = setTimeout(flush, next, next);
    else drained();
  };
  return {
    path,
    onData: (listener) => void reader.on('data', listener),
    hold: (held) => void (held ? reader.pause() : reader.resume()),
    backlog: () => backlog.length,
    onDrain: (listener) => void (drained = listener),
    write(bytes) {
      if (reader.destroyed || backlog.length > BACKLOG_LIMIT) return;
      backlog = Buffer.concat([backlog, bytes]);
      if (!timer) flush(RETRY);
    },
    close() {
      if (reader.destroyed) return;
      clearTimeout(timer);
      reader.destroy();
      fs.closeSync(slave);
    },
  };
}

/** Gives a device a name of the user's choice. Returns the function that removes the name again. */
export function linkDevice(device: string, link: string): () => void {
  try {
    const existing = fs.lstatSync(link, { throwIfNoEntry: false });
    // Only a link such as a killed run leaves is replaced.
    if (existing?.isSymbolicLink() && /^\/dev\/(pts\/|ttys)\d+$/.test(fs.readlinkSync(link))) fs.rmSync(link);
    fs.symlinkSync(device, link);
  } catch (error) {
    throw new PalmError('bad-input', `cannot make the link ${link}: ${describeSystemError(error)}`);
  }
  return () => {
    const ours =
      fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() && fs.readlinkSync(link) === device;
    if (ours) fs.rmSync(link);
  };
}
