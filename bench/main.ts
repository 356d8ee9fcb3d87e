// Runs the benchmarks in bench/cases, or those whose names are given: `npm run bench -- date sms`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BenchCase, Figure } from './case.ts';

const CASES = path.join(__dirname, 'cases');

function describe({ name, detail, value, unit = '', atMost, atLeast }: Figure): string {
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
  const bound = atMost === undefined ? atLeast !== undefined && `at least ${atLeast}` : `at most ${atMost}`;
  const verdict = bound ? ` (${bound}${unit}: ${met ? 'met' : 'MISSED'})` : '';
  return `  ${name}: ${Number(value.toPrecision(3))}${unit}${verdict}${detail && `\n      ${detail}`}`;
}

async function main(wanted: readonly string[]): Promise<void> {
  console.log(`${os.cpus().length} x ${os.cpus()[0]?.model}, ${os.type()}, Node ${process.version}`);
  const names = fs.readdirSync(CASES).map((file) => path.parse(file).name);
  for (const name of wanted.length > 0 ? wanted : names) {
    console.log(`\n${name}`);
    try {
      const loaded = (await import(pathToFileURL(path.join(CASES, `${name}.ts`)).href)) as {
        default: BenchCase;
      };
      for await (const figure of loaded.default()) console.log(describe(figure));
    } catch (error) {
      console.log(`  not measured: ${error instanceof Error ? error.message : String(error)}`);
      process.exitCode = 1;
    }
  }
}

void main(process.argv.slice(2));
