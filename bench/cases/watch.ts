// `palm watch`: how soon it prints, how quickly it lends the port, and what it costs while it runs.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { encodeDeliver } from '../../src/core/sms/encode.ts';
import { delay } from '../../src/core/timing.ts';
import { VirtualPhone, type VirtualPhoneOptions } from '../../src/core/virtual/device.ts';
import { servePhone } from '../../src/core/virtual/server.ts';
import { BENCH_ENV, describeTimes, median, palmLine, race, SCRATCH, timeRun, type Figure } from '../case.ts';

const [BAUD, LATENCY] = [115200, 20];
const IDLE_SECONDS = 30;
const [EVENTS, WAVE] = [10_000, 20];

interface Watching {
  readonly pid: number;
  /** Resolves when so many more events of the kind have been printed. */
  printed(kind: string, count?: number): Promise<void>;
  stop(): Promise<void>;
}

interface Rig {
  readonly phone: VirtualPhone;
  readonly port: string;
  readonly deliver: (texts: readonly string[]) => Promise<void>;
  watch(): Promise<Watching>;
}

async function startWatch(port: string): Promise<Watching> {
  const [node, ...words] = palmLine('watch', '--json', '--port', port);
  const env = { ...BENCH_ENV, PALM_HOME: fs.mkdtempSync(path.join(SCRATCH, 'watch-')) };
  const child = spawn(node, words, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill());
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function printed(kind: string, count = 1): Promise<void> {
    for (let left = count; left > 0;) {
      const line = await lines.next();
      if (line.done) throw new Error('palm watch ended');
      if (line.value.startsWith(`{"event":"${kind}"`)) left--;
    }
  }
  await printed('connection');
  // Long enough for the messages that the phone starts with.
  await delay(3000);
  return { pid: child.pid ?? NaN, printed, stop: async () => void (child.kill(), await once(child, 'exit')) };
}

/** The phone runs in this process, so that the moment of an announcement is known. */
async function* withRig(
  line: Pick<VirtualPhoneOptions, 'baud' | 'latency'>,
  measure: (rig: Rig) => AsyncGenerator<Figure>,
): AsyncGenerator<Figure> {
  const phone = await VirtualPhone.start({ file: null, ...line });
  const served = await servePhone(phone, { onFailure: (error) => console.error(error.message) });
  await timeRun(palmLine('sms', 'delete', '--all', '--yes', '--port', served.port));
  const deliver = (texts: readonly string[]): Promise<void> => {
    const envelope = { number: '+447700900123', time: '2024-03-15T12:00:00+00:00' };
    const pdus = texts.flatMap((content) => encodeDeliver({ ...envelope, content }).pdus);
    return phone.transact(() => phone.state.schedule('sms', { pdus }));
  };
  try {
    yield* measure({ phone, port: served.port, deliver, watch: () => startWatch(served.port) });
  } finally {
    served.close();
    await phone.stop();
  }
}

async function latency({ deliver }: Rig, watching: Watching): Promise<Figure> {
  const times: number[] = [];
  for (let round = 0; round < 21; round++) {
    const start = performance.now();
    await deliver([`Reading ${round}`]);
    await watching.printed('sms');
    times.push(performance.now() - start);
    await delay(300);
  }
  // The one command that no client can do without: reading the message.
  const detail = `${median(times).toFixed(0)} ms in all, of which +CMGR ${LATENCY} ms`;
  return {
    name: 'announcement to printed event',
    detail,
    value: median(times) - LATENCY,
    unit: ' ms',
    atMost: 100,
  };
}

async function idleCpu({ pid }: Watching): Promise<Figure> {
  const ticksPerSecond = Number(execFileSync('getconf', ['CLK_TCK']));
  const used = (): number => {
    const fields = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ');
    return (Number(fields[13]) + Number(fields[14])) / ticksPerSecond;
  };
  const before = used();
  await delay(IDLE_SECONDS * 1000);
  const value = ((used() - before) / IDLE_SECONDS) * 100;
  return {
    name: 'idle CPU',
    detail: `over ${IDLE_SECONDS} s, watching every event`,
    value,
    unit: '%',
    atMost: 1,
  };
}

async function* onStandardLine(rig: Rig): AsyncGenerator<Figure> {
  const send = palmLine('sms', 'send', '+447700900123', 'Hello', '--port', rig.port);
  const sendAfterPause = async (): Promise<number> => (await delay(1500), timeRun(send));
  const { alone } = await race(5, { alone: sendAfterPause });
  const watching = await rig.watch();
  const { watched } = await race(5, { watched: sendAfterPause });
  const detail = describeTimes({ alone, watched });
  yield {
    name: 'taking the port from it adds',
    detail,
    value: (watched - alone) * 1000,
    unit: ' ms',
    atMost: 300,
  };
  await delay(1500);
  yield await latency(rig, watching);
  yield await idleCpu(watching);
  await watching.stop();
}

async function* memory(rig: Rig): AsyncGenerator<Figure> {
  const watching = await rig.watch();
  const resident: number[] = [];
  for (let sent = 0; sent < EVENTS; sent += WAVE) {
    await rig.deliver(Array.from({ length: WAVE }, (_, at) => `Reading ${sent + at}`));
    await watching.printed('sms', WAVE);
    const status = fs.readFileSync(`/proc/${watching.pid}/status`, 'utf8');
    resident.push(Number(/VmRSS:\s*(\d+)/.exec(status)?.[1]) / 1024);
  }
  await watching.stop();
  const tenth = resident.length / 10;
  const [early, late] = [median(resident.slice(tenth, tenth * 2)), median(resident.slice(-tenth))];
  const detail = `${early.toFixed(0)} MB in the second thousand, ${late.toFixed(0)} MB in the last`;
  yield { name: `memory over ${EVENTS} messages, last to early`, detail, value: late / early, atMost: 1.2 };
}

export default async function* watch(): AsyncGenerator<Figure> {
  yield* withRig({ baud: BAUD, latency: LATENCY }, onStandardLine);
  yield* withRig({}, memory);
}
