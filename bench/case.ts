// What a benchmark is made of, and the tools that all of them share.
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export interface Figure {
  readonly name: string;
  /** The raw measurements behind the value, such as "palm 2.4 s, gnokii 11.0 s". */
  readonly detail: string;
  readonly value: number;
  readonly unit?: string;
  readonly atMost?: number;
  readonly atLeast?: number;
}

/** A file in bench/cases exports one of these by default. */
export type BenchCase = () => AsyncGenerator<Figure>;

export type CommandLine = readonly [string, ...string[]];

export interface RunOptions {
  readonly env?: Readonly<Record<string, string>>;
  /** Files to stand for stdin and stdout. */
  readonly stdin?: string;
  readonly stdout?: string;
  /** The exit code to expect; any other fails the benchmark. */
  readonly exit?: number;
}

export const SCRATCH = fs.mkdtempSync(path.join(os.tmpdir(), 'palm-bench-'));
process.on('exit', () => fs.rmSync(SCRATCH, { recursive: true, force: true }));

/** Without NODE_EXTRA_CA_CERTS, which would add 40 ms to every start of Node. */
export const BENCH_ENV = { PATH: process.env.PATH, HOME: SCRATCH, PALM_HOME: SCRATCH, LANG: 'C.UTF-8' };

export function palmLine(...words: string[]): CommandLine {
  return [process.execPath, path.resolve(__dirname, '../bin/palm.js'), ...words];
}

export function needProgram(program: string): void {
  if (spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0)
    throw new Error(`${program} is not installed`);
}

/** The wall-clock seconds of one run. */
export async function timeRun([program, ...words]: CommandLine, options: RunOptions = {}): Promise<number> {
  const stdin = fs.openSync(options.stdin ?? os.devNull, 'r');
  const stdout = fs.openSync(options.stdout ?? os.devNull, 'w');
  const start = performance.now();
  const child = spawn(program, words, {
    env: { ...BENCH_ENV, ...options.env },
    stdio: [stdin, stdout, 'pipe'],
  });
  let complaint = '';
  child.stderr?.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
  const exit = await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  const seconds = (performance.now() - start) / 1000;
  fs.closeSync(stdin);
  fs.closeSync(stdout);
  if (exit !== (options.exit ?? 0)) throw new Error(`${program} ${words.join(' ')} failed: ${complaint}`);
  return seconds;
}

/** Times a run, and fails unless its output has the pattern so many times. */
export async function timeChecked(line: CommandLine, pattern: RegExp, times = 1): Promise<number> {
  const stdout = path.join(SCRATCH, 'checked-output.txt');
  const seconds = await timeRun(line, { stdout });
  const found = fs.readFileSync(stdout, 'utf8').match(pattern)?.length ?? 0;
  if (found !== times) throw new Error(`${line.join(' ')} showed ${pattern} ${found} times, not ${times}`);
  return seconds;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** The median of each contender. They take turns, so that a slow moment hits them all. */
export async function race<K extends string>(
  rounds: number,
  contenders: Record<K, () => Promise<number>>,
): Promise<Record<K, number>> {
  const entries = Object.entries<() => Promise<number>>(contenders);
  const samples = entries.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, [, measure]] of entries.entries()) samples[index]?.push(await measure());
  }
  return Object.fromEntries(entries.map(([name], index) => [name, median(samples[index] ?? [])])) as Record<
    K,
    number
  >;
}

export function describeTimes(times: Readonly<Record<string, number>>): string {
  return Object.entries(times)
    .map(([name, seconds]) => `${name} ${seconds.toPrecision(3)} s`)
    .join(', ');
}

/** The peak resident megabytes of one run, by GNU time. */
export async function peakMemory(line: CommandLine, options: RunOptions = {}): Promise<number> {
  needProgram('/usr/bin/time');
  const report = path.join(SCRATCH, 'memory.txt');
  await timeRun(['/usr/bin/time', '-q', '-f', '%M', '-o', report, ...line], options);
  return Number(fs.readFileSync(report, 'utf8')) / 1024;
}
