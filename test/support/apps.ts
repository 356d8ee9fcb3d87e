import fs from 'node:fs';
import path from 'node:path';
import { changeApps } from '../../src/core/store/apps.ts';

/** Registers a shell line as a handler in the test's PALM_HOME, without starting palm. */
export const addApp = (name, on, line, more = {}) =>
  changeApps((apps) => [
    ...apps,
    { name, on: on.split(','), priority: 0, timeLimit: '60s', command: ['sh', '-c', line], ...more },
  ]);

/** Registers a handler that keeps what it is given. Returns the function that reads those launches. */
export async function recordLaunches(on) {
  const file = path.join(process.env.PALM_HOME, 'launches.jsonl');
  fs.writeFileSync(file, '');
  await addApp('recorder', on, 'cat >> "$PALM_HOME/launches.jsonl"');
  return () =>
    fs
      .readFileSync(file, 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line))
      .map((launch) => ({ ...launch, topic: launch.type ?? launch.code }));
}
