// The whole of `palm status` on the standard line, beside gammu's identity alone.
import fs from 'node:fs';
import path from 'node:path';
import { describeTimes, race, SCRATCH, timeRun, type CommandLine, type Figure } from '../case.ts';
import { startPhone } from '../phone.ts';

/** Times a run, and fails unless its output has the pattern. */
async function timeChecked(line: CommandLine, pattern: RegExp): Promise<number> {
  const stdout = path.join(SCRATCH, 'status-output.txt');
  const seconds = await timeRun(line, { stdout });
  if (!pattern.test(fs.readFileSync(stdout, 'utf8')))
    throw new Error(`${line.join(' ')} did not show ${pattern}`);
  return seconds;
}

export default async function* status(): AsyncGenerator<Figure> {
  const phone = await startPhone();
  try {
    const times = await race(5, {
      palm: () => timeChecked(phone.palm('status'), /IMSI\t\d+.*dBm.*Messages\tSM \d/s),
      gammu: () => timeChecked(phone.gammu('identify'), /IMSI *: \d+/),
    });
    yield {
      name: 'status, to gammu identify',
      detail: describeTimes(times),
      value: times.palm / times.gammu,
      atMost: 0.3,
    };
  } finally {
    await phone.stop();
  }
}
