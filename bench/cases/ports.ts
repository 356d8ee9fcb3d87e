// Raw transfers on a fast line against coreutils, their memory, and probing many silent ports.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import {
  describeTimes,
  palmLine,
  peakMemory,
  race,
  SCRATCH,
  timeRun,
  type CommandLine,
  type Figure,
} from '../case.ts';
import { openUart } from '../uart.ts';

const BAUD = 921_600;
/** Five seconds of the line. */
const PACED_SIZE = 460_800;
const [SMALL, LARGE] = [64, 256];
const SILENT_PORTS = 8;
const [SOURCE, ARRIVED] = [path.join(SCRATCH, 'source.bin'), path.join(SCRATCH, 'arrived.bin')];

type Direction = 'send' | 'recv';
type Contender = (device: string, size: number) => CommandLine;

const srm = (device: string, ...words: string[]): CommandLine =>
  palmLine('srm', ...words, '--port', device, '--baud', `${BAUD}`);
const shell = (device: string, script: string): CommandLine => [
  'sh',
  '-c',
  `stty -F ${device} ${BAUD} && ${script}`,
];

const CONTENDERS: Record<Direction, Record<'palm' | 'coreutils', Contender>> = {
  send: {
    palm: (device) => srm(device, 'send', '--file', SOURCE),
    coreutils: (device) => shell(device, `cat ${SOURCE} > ${device}`),
  },
  recv: {
    palm: (device, size) => srm(device, 'recv', '--count', `${size}`),
    coreutils: (device, size) => shell(device, `head -c ${size} ${device}`),
  },
};

function expectIntact(sent: Buffer, arrived: Buffer): void {
  if (!sent.equals(arrived)) throw new Error('the bytes did not arrive as they were sent');
}

async function percentBusy(direction: Direction, contender: Contender): Promise<number> {
  const [uart, bytes, taken] = [await openUart(BAUD), randomBytes(PACED_SIZE), Buffer.alloc(PACED_SIZE)];
  const isSend = direction === 'send';
  fs.writeFileSync(SOURCE, bytes);
  const [busy] = await Promise.all([
    isSend ? uart.take(taken) : uart.give(bytes),
    timeRun(contender(uart.device, PACED_SIZE), { stdout: ARRIVED }),
  ]).finally(() => uart.close());
  expectIntact(bytes, isSend ? taken : fs.readFileSync(ARRIVED));
  return 100 * busy;
}

async function memoryFor(direction: Direction, megabytes: number): Promise<number> {
  const [uart, bytes] = [await openUart(BAUD), randomBytes(megabytes * 2 ** 20)];
  const isSend = direction === 'send';
  fs.writeFileSync(SOURCE, bytes);
  const [memory] = await Promise.all([
    peakMemory(CONTENDERS[direction].palm(uart.device, bytes.length), isSend ? {} : { stdout: ARRIVED }),
    isSend ? uart.drainInto(ARRIVED, bytes.length) : uart.flood(SOURCE),
  ]).finally(() => uart.close());
  expectIntact(bytes, fs.readFileSync(ARRIVED));
  return memory;
}

async function* transferFigures(direction: Direction): AsyncGenerator<Figure> {
  const { palm, coreutils } = CONTENDERS[direction];
  const busy = await race(1, {
    palm: () => percentBusy(direction, palm),
    coreutils: () => percentBusy(direction, coreutils),
  });
  yield {
    name: `srm ${direction}, share of a ${BAUD}-baud line kept busy`,
    detail: `palm ${busy.palm.toFixed(1)}%, coreutils ${busy.coreutils.toFixed(1)}%`,
    value: busy.palm,
    unit: '%',
    atLeast: 95,
  };
  const [small, large] = [await memoryFor(direction, SMALL), await memoryFor(direction, LARGE)];
  yield {
    name: `srm ${direction}, resident memory for ${LARGE} MB against ${SMALL} MB`,
    detail: `${large.toFixed(0)} MB and ${small.toFixed(0)} MB, on a line with no speed limit`,
    value: large / small,
    atMost: 1.2,
  };
}

async function probeFigure(): Promise<Figure> {
  const uarts = await Promise.all(Array.from({ length: SILENT_PORTS }, () => openUart(BAUD)));
  const probing = (amount: number) => (): Promise<number> =>
    timeRun(palmLine('srm', 'probe', ...uarts.slice(0, amount).map(({ device }) => device)), { exit: 3 });
  const times = await race(1, { one: probing(1), all: probing(SILENT_PORTS) });
  for (const uart of uarts) uart.close();
  return {
    name: `srm probe of ${SILENT_PORTS} silent ports, against one`,
    detail: describeTimes(times),
    value: times.all / times.one,
    atMost: 1.2,
  };
}

export default async function* ports(): AsyncGenerator<Figure> {
  yield* transferFigures('send');
  yield* transferFigures('recv');
  yield await probeFigure();
}
