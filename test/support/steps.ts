import { expect } from 'vitest';

/**
 * Gives a function that runs one command line against a served phone, with --json, and expects success.
 * It returns the result, and as `sent` those of the run's AT commands that match the pattern.
 */
export function stepsOn(served, pattern) {
  return async (line, env = {}) => {
    served.clearWire();
    const result = await served.palm([...line.split(' '), '--json'], { env });
    expect([line, result.code, result.stderr]).toEqual([line, 0, '']);
    return { json: result.json, sent: served.commands().filter((command) => pattern.test(command)) };
  };
}
