import { expect } from 'vitest';

/** Runs a line of plain words with --json, which must succeed in silence. `sent` leaves out the read and test forms. */
export async function exchange(served, line, options?) {
  served.clearWire();
  const result = await served.palm([...line.split(' '), '--json'], options);
  expect([result.code, result.stderr]).toEqual([0, '']);
  const all = served.commands();
  return { json: result.json, all, sent: all.filter((command) => !command.endsWith('?')) };
}
