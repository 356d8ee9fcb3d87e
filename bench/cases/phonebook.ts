// Export against gammu and gnokii, an import that has nothing to do, and conversions of large files.
import fs from 'node:fs';
import path from 'node:path';
import { describeTimes, palmLine, peakMemory, race, SCRATCH, timeRun, type Figure } from '../case.ts';
import { startPhone, type BenchPhone } from '../phone.ts';

const SIM_ENTRIES = 250;
const [FEW, MANY] = [5000, 50_000];
const GIVEN = ['Ada', 'Björn', 'Carla', 'Dara', 'Zoë', 'Noor', 'Renée'];
const FAMILY = ['Moss', 'Fry', 'Vale', 'Peña', 'Holt'];
/** Each format is read once and written once. */
const CONVERSIONS = [
  ['csv', 'vcf'],
  ['vcf', 'pdb'],
  ['pdb', 'json'],
  ['json', 'csv'],
] as const;

const scratch = (name: string): string => path.join(SCRATCH, name);

function writeContacts(file: string, amount: number): string {
  const rows = Array.from({ length: amount }, (_, at) => {
    const name = `${GIVEN[at % GIVEN.length]} ${FAMILY[at % FAMILY.length]} ${at}`;
    return `${name},+44 7700 900${String(at % 1000).padStart(3, '0')}\n`;
  });
  fs.writeFileSync(file, `Name,Phone\n${rows.join('')}`);
  return file;
}

/** A run that read less than everything must not count as fast. */
function expectNumbers(file: string, amount: number): void {
  const found = fs.readFileSync(file, 'latin1').match(/\+447700900\d{3}/g)?.length ?? 0;
  if (found < amount) throw new Error(`${file} has ${found} of ${amount} numbers`);
}

async function* phoneFigures(phone: BenchPhone): AsyncGenerator<Figure> {
  const contacts = writeContacts(scratch('sim.csv'), SIM_ENTRIES);
  await timeRun(palmLine('--port', phone.direct, 'phb', 'import', contacts, '--replace', '--yes'));
  const reading = (name: string, line: ReturnType<typeof palmLine>) => async (): Promise<number> => {
    const seconds = await timeRun(line, { stdout: scratch(`${name}.out`) });
    expectNumbers(scratch(`${name}.out`), SIM_ENTRIES);
    return seconds;
  };
  const exporting = reading('palm', phone.palm('phb', 'export'));
  const times = await race(3, {
    palm: exporting,
    gammu: reading('gammu', phone.gammu('getallmemory', 'SM')),
    gnokii: reading('gnokii', phone.gnokii('--getphonebook', 'SM', '1', 'end', '--raw')),
  });
  yield {
    name: `phb export of ${SIM_ENTRIES} entries, against the faster peer`,
    detail: describeTimes(times),
    value: times.palm / Math.min(times.gammu, times.gnokii),
    atMost: 0.3,
  };
  const memory = await peakMemory(phone.palm('phb', 'export'));
  yield { name: 'phb export, resident memory', detail: 'peak', value: memory, unit: ' MB', atMost: 100 };

  const report = scratch('import.json');
  const restoring = phone.palm('phb', 'import', scratch('palm.out'), '--replace', '--yes', '--json');
  const pair = await race(3, { export: exporting, import: () => timeRun(restoring, { stdout: report }) });
  const { changes } = JSON.parse(fs.readFileSync(report, 'utf8')) as { changes: unknown[] };
  const name = 'phb import of an unchanged backup';
  yield { name: `${name}, slots written`, detail: `of ${SIM_ENTRIES}`, value: changes.length, atMost: 0 };
  yield {
    name: `${name}, against export`,
    detail: describeTimes(pair),
    value: pair.import / pair.export,
    atMost: 1.2,
  };
}

async function* conversionFigures(): AsyncGenerator<Figure> {
  for (const amount of [FEW, MANY]) writeContacts(scratch(`${amount}.csv`), amount);
  for (const [from, to] of CONVERSIONS) {
    const line = (amount: number): ReturnType<typeof palmLine> =>
      palmLine('phb', 'convert', scratch(`${amount}.${from}`), '-o', scratch(`${amount}.${to}`));
    const times = await race(3, { [FEW]: () => timeRun(line(FEW)), [MANY]: () => timeRun(line(MANY)) });
    expectNumbers(scratch(`${MANY}.${to}`), MANY);
    const [few = NaN, many = NaN] = [times[FEW], times[MANY]];
    const name = `phb convert of ${MANY} contacts, ${from} to ${to}`;
    yield { name, detail: 'wall clock', value: many, unit: ' s', atMost: 2 };
    yield {
      name: `${name}, against ${FEW}`,
      detail: describeTimes(times),
      value: many / few,
      atMost: MANY / FEW,
    };
    const memory = await peakMemory(line(MANY));
    yield { name: `${name}, resident memory`, detail: 'peak', value: memory, unit: ' MB', atMost: 300 };
  }
}

export default async function* phonebook(): AsyncGenerator<Figure> {
  const phone = await startPhone();
  try {
    yield* phoneFigures(phone);
  } finally {
    await phone.stop();
  }
  yield* conversionFigures();
}
