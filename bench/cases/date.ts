// `palm date`: start-up against bare Node, and bulk conversion against dateutils and GNU date.
import fs from 'node:fs';
import path from 'node:path';
import {
  describeTimes,
  needProgram,
  palmLine,
  peakMemory,
  race,
  SCRATCH,
  timeRun,
  type CommandLine,
  type Figure,
} from '../case.ts';

const MILLION = 1_000_000;
const DCONV = 'dateutils.dconv';
const RFC_822 = '%a, %d %b %Y %H:%M:%S %Z';
const OFFSETS = [0, 60, 120, -300, -480, 330, 540, -210];

/** Mail dates from 1990 to 2030, in no order and in several zones. */
function mailDates(count: number): string {
  let seed = 1904;
  const random = (limit: number): number => (seed = (seed * 48_271) % 0x7fff_ffff) % limit;
  const lines = Array.from({ length: count }, () => {
    const minutes = OFFSETS[random(OFFSETS.length)] ?? 0;
    const hhmm = String(Math.trunc(Math.abs(minutes) / 60) * 100 + (Math.abs(minutes) % 60)).padStart(4, '0');
    const wall = new Date((631_152_000 + random(1_262_304_000)) * 1000);
    return wall.toUTCString().replace('GMT', `${minutes < 0 ? '-' : '+'}${hhmm}\n`);
  });
  return lines.join('');
}

async function startUp(name: string, ...words: string[]): Promise<Figure> {
  const env = { TZ: 'Europe/Berlin' };
  const times = await race(61, {
    palm: () => timeRun(palmLine('date', ...words), { env }),
    'node -e 0': () => timeRun([process.execPath, '-e', '0'], { env }),
  });
  return { name, detail: describeTimes(times), value: times.palm / times['node -e 0'], atMost: 1.35 };
}

/** Fails unless palm's output is GNU date's, byte for byte. */
async function bulk(
  name: string,
  input: string,
  zone: string,
  to: string,
  dconv: string,
  gnu: string,
): Promise<Figure> {
  const output = (who: string): string => path.join(SCRATCH, `${who}.out`);
  const run = (who: string, line: CommandLine) => () =>
    timeRun(line, { stdin: input, stdout: output(who), env: { TZ: zone } });
  const times = await race(7, {
    palm: run('palm', palmLine('date', '-f', '-', '--to', to, '--zone', zone)),
    dconv: run('dconv', [DCONV, '-i', RFC_822, '-f', dconv, ...(zone === 'UTC' ? [] : ['-z', zone])]),
    'GNU date': run('gnu', ['date', '-f', '-', gnu]),
  });
  if (!fs.readFileSync(output('palm')).equals(fs.readFileSync(output('gnu')))) {
    throw new Error(`${name}: palm and GNU date disagree`);
  }
  return { name, detail: describeTimes(times), value: times.palm / times.dconv, atMost: 0.9 };
}

export default async function* (): AsyncGenerator<Figure> {
  yield await startUp('palm date, to node -e 0');
  yield await startUp('palm date with a mail date, to node -e 0', 'Sun, 06 Nov 1994 08:49:37 GMT');
  yield {
    name: 'palm date, resident',
    detail: '',
    value: await peakMemory(palmLine('date')),
    unit: ' MB',
    atMost: 100,
  };

  needProgram(DCONV);
  const input = path.join(SCRATCH, 'dates.txt');
  const dates = mailDates(MILLION);
  fs.writeFileSync(input, dates);
  yield await bulk('a million mail dates to Unix time, to dconv', input, 'UTC', 'unix', '%s', '+%s');
  yield await bulk(
    'the same to ISO in Europe/Berlin, to dconv',
    input,
    'Europe/Berlin',
    'iso',
    '%FT%T%Z',
    '+%FT%T%:z',
  );

  for (let millions = 1; millions < 10; millions++) fs.appendFileSync(input, dates);
  const value = await peakMemory(palmLine('date', '-f', input, '--to', 'iso', '--zone', 'Europe/Berlin'));
  fs.rmSync(input);
  yield { name: 'ten million dates, resident', detail: '', value, unit: ' MB', atMost: 120 };
}
