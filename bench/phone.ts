// A served virtual phone for the benchmarks, and the command lines that point each program at it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { BENCH_ENV, needProgram, palmLine, SCRATCH, type CommandLine } from './case.ts';

/** The line on which every phone figure is measured. */
const STANDARD_LINE = ['--baud', '115200', '--latency', '20ms'];

export interface BenchPhone {
  readonly device: string;
  /** `virtual:FILE`, which reaches the same state without the paced line: for setting a case up. */
  readonly direct: string;
  palm(...words: string[]): CommandLine;
  gammu(...words: string[]): CommandLine;
  gnokii(...words: string[]): CommandLine;
  stop(): Promise<void>;
}

export async function startPhone(serveOptions: readonly string[] = STANDARD_LINE): Promise<BenchPhone> {
  const folder = fs.mkdtempSync(path.join(SCRATCH, 'phone-'));
  const direct = `virtual:${path.join(folder, 'state.json')}`;
  const [node, ...words] = palmLine('virtual', 'serve', '--port', direct, ...serveOptions);
  const server = spawn(node, words, { env: BENCH_ENV, stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => server.kill());
  const device = String(await once(server.stdout, 'data')).trim();
  const config = (peer: string, text: string): string => {
    needProgram(peer);
    fs.writeFileSync(path.join(folder, peer), text);
    return path.join(folder, peer);
  };
  const gammu = `[gammu]\ndevice = ${device}\nconnection = at115200\n`;
  const gnokii = `[global]\nport = ${device}\nmodel = AT\nconnection = serial\nserial_baudrate = 115200\nuse_locking = no\n`;
  return {
    device,
    direct,
    palm: (...rest) => palmLine('--port', device, ...rest),
    gammu: (...rest) => ['gammu', '-c', config('gammu', gammu), ...rest],
    gnokii: (...rest) => ['gnokii', '--config', config('gnokii', gnokii), ...rest],
    async stop() {
      server.kill();
      await once(server, 'exit');
    },
  };
}
