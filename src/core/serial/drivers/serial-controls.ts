// The control lines and buffers of an open device.
// Node cannot exit while one of its threads is in a system call, so a call that may block for long on a
// dead port is made by a child process.
import type { ChildProcess } from 'node:child_process';
import { describeSystemError, PalmError } from '../../error.ts';
import type { BoundPort } from '../../system/serial-binding.ts';
import { delay } from '../../timing.ts';
import { readLineErrors } from '../line-errors.ts';
import { linkLost, type PortControls } from '../port.ts';

const CLOSE_LIMIT = 500;

export function controlsOf(
  name: string,
  device: string,
  bound: BoundPort,
  closing: AbortSignal,
): PortControls {
  // The binding sets every line at once, so the state is kept here.
  let lines = { dtr: true, rts: true, brk: false };
  const failing = (lack: string) => {
    return (error: unknown): never => {
      const reason = describeSystemError(error);
      if (/Input\/output error|No such device|not open/i.test(reason)) throw linkLost(name);
      const cause = /^\/dev\/(pts\/|ttys)/.test(device) ? 'it is a pseudo-terminal' : 'its driver refuses';
      throw new PalmError('port-unsupported', `${name} ${lack}: ${cause}`, { cause: error });
    };
  };
  const set = async (change: Partial<typeof lines>, lack: string): Promise<void> => {
    const { dtr = lines.dtr, rts = lines.rts, brk = lines.brk } = change;
    await bound.set({ dtr, rts, brk }).catch(failing(lack));
    lines = { dtr, rts, brk };
  };
  return {
    setBaud: (baudRate) => bound.update({ baudRate }).catch(failing(`cannot run at ${baudRate} baud`)),
    async readSignals() {
      const { cts, dsr, dcd } = await bound.get().catch(failing('has no control lines'));
      return { cts, dsr, dcd, ri: null };
    },
    setSignals: (signals) => set(signals, 'has no control lines'),
    async keepSignals() {
      // The binding can set HUPCL, but not clear it.
      if (await stty(bound, '-hupcl', closing)) return;
      throw new PalmError('port-unsupported', `${name} cannot keep its lines up once it is closed`, {
        hint: 'Keep it open with --hold.',
      });
    },
    setBreak: (brk) => set({ brk }, 'cannot send a break'),
    lineErrors: () => readLineErrors(device),
    flush: () => bound.flush().catch(failing('cannot discard its buffers')),
    async drain() {
      // stty waits for the output to drain before it sets anything, and CREAD is set already.
      if (!(await stty(bound, 'cread', closing))) await bound.drain().catch(failing('cannot be drained'));
    },
  };
}

/** The last close of a port whose output cannot drain blocks for 30 s. With `mayBlock`, it is not ours. */
export async function closeDevice(bound: BoundPort, mayBlock: boolean): Promise<void> {
  const keeper = mayBlock ? shellWith(bound, 'read -r _') : null;
  const kept = keeper && exitOf(keeper);
  const close = async (): Promise<void> => {
    await bound.close().finally(() => keeper?.stdin?.destroy());
    await kept;
  };
  const patience = new AbortController();
  await Promise.race([close(), delay(CLOSE_LIMIT, patience.signal)]).catch(() => undefined);
  patience.abort();
}

async function stty(bound: BoundPort, setting: string, signal: AbortSignal): Promise<boolean> {
  const child = shellWith(bound, `exec stty ${setting} <&3`, signal);
  return child !== null && (await exitOf(child)) === 0;
}

/** The device is the shell's descriptor 3: as its stdin, Node would make it blocking for us too. */
function shellWith({ fd }: BoundPort, script: string, signal?: AbortSignal): ChildProcess | null {
  if (process.platform === 'win32' || fd === null) return null;
  const { spawn } = process.getBuiltinModule('node:child_process');
  return spawn('/bin/sh', ['-c', script], { stdio: ['pipe', 'ignore', 'ignore', fd], signal });
}

function exitOf(child: ChildProcess): Promise<number | null> {
  return new Promise((resolve) => child.on('exit', resolve).on('error', () => resolve(null)));
}
