// A pseudo-terminal whose far end moves bytes at a UART's pace, and notes how long the line stood idle.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '../src/core/error.ts';

export interface Uart {
  readonly device: string;
  /** Each gives the share of the time, from the first byte to the last, in which the line was busy. */
  take(into: Buffer): Promise<number>;
  give(bytes: Buffer): Promise<number>;
  /** Each moves a file as fast as it goes. */
  drainInto(file: string, size: number): Promise<void>;
  flood(file: string): Promise<void>;
  close(): void;
}

const STALL_LIMIT = 20_000;
const FLOOD_LIMIT = 120_000;
const BITS_A_BYTE = 10;

export async function openUart(baud: number): Promise<Uart> {
  const { requireBinary } = await import('@lydell/node-pty/requireBinary.js');
  const { master, slave, pty: device } = requireBinary('pty.node').open(80, 24);
  const stty = (...words: string[]): string =>
    execFileSync('stty', ['-F', device, ...words], { encoding: 'utf8' });
  stty('raw', '-echo', '50');
  const opened = async (): Promise<void> => {
    // A program sets the speed as it opens the port, and then empties its buffers.
    for (let waited = 0; stty('speed').trim() === '50' && waited < STALL_LIMIT; waited += 50) await sleep(50);
    await sleep(500);
  };
  const shell = async (script: string): Promise<void> => {
    await once(
      spawn('sh', ['-c', script], { stdio: [master, master, 'inherit'], timeout: FLOOD_LIMIT }),
      'exit',
    );
  };
  return {
    device,
    take: (into) => carry(baud, into.length, (at, length) => fs.readSync(master, into, at, length, null)),
    give: (bytes) =>
      opened().then(() => carry(baud, bytes.length, (at, length) => fs.writeSync(master, bytes, at, length))),
    drainInto: (file, size) => shell(`exec head -c ${size} > ${file}`),
    flood: (file) => opened().then(() => shell(`exec cat ${file}`)),
    close: () => [master, slave].forEach((descriptor) => fs.closeSync(descriptor)),
  };
}

/** Time in which nothing could be moved is lost, as on a wire: it is never made up for. */
async function carry(
  baud: number,
  size: number,
  move: (at: number, length: number) => number,
): Promise<number> {
  const perMillisecond = baud / BITS_A_BYTE / 1000;
  let [done, first, last, clock] = [0, 0, performance.now(), performance.now()];
  while (done < size) {
    await sleep(1);
    const now = performance.now();
    if (done === 0) [first, clock] = [now - 1, now - 1];
    const due = Math.min(size, done + Math.floor((now - clock) * perMillisecond));
    const before = done;
    try {
      while (done < due) done += move(done, due - done);
      clock += (done - before) / perMillisecond;
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') throw error;
      clock = now;
    }
    if (done > before) last = now;
    if (now - last > STALL_LIMIT) throw new Error(`the line stalled after ${done} of ${size} bytes`);
  }
  return size / perMillisecond / (last - first);
}
