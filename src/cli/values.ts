// Parsers and checks for the values of options and arguments.
import { PalmError } from '../core/error.ts';
import { parseDuration } from '../core/text/duration.ts';
import { listWords } from '../core/text/words.ts';

/** Node's timers overflow a little past this. */
const LONGEST_WAIT = 24 * 86_400_000;

export function integer(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^(-?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `from ${least}` : `from ${least} to ${most}`;
    throw new PalmError('usage', `"${text}" is not a whole number ${range}`);
  };
}

/** A duration to wait for, in milliseconds. */
export function waitingTime(text: string): number {
  const milliseconds = parseDuration(text);
  if (milliseconds > LONGEST_WAIT) throw new PalmError('usage', `"${text}" is longer than the limit of 24d`);
  return milliseconds;
}

/** A duration to wait for that is not zero. */
export function timeLimit(text: string): number {
  const milliseconds = waitingTime(text);
  if (milliseconds === 0) throw new PalmError('usage', 'the time must be more than 0');
  return milliseconds;
}

/** Checks a time limit that is stored or shown as it was typed. */
export function timeLimitText(text: string): string {
  timeLimit(text);
  return text;
}

export function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
    if (choice === undefined) throw new PalmError('usage', `"${text}" is not ${listWords(choices, 'or')}`);
    return choice;
  };
}

export function onOff(text: string): boolean {
  if (/^(on|true|yes|1)$/i.test(text)) return true;
  if (/^(off|false|no|0)$/i.test(text)) return false;
  throw new PalmError('usage', `"${text}" is not on or off`);
}

/** A parser for a list separated by commas. */
export function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(',').map((item) => parse(item.trim()));
}

/** Refuses options that contradict each other. The keys name them as the user would. */
export function refuseTogether(values: Readonly<Record<string, unknown>>): void {
  const [first, second] = Object.keys(values).filter(
    (name) => values[name] !== undefined && values[name] !== false,
  );
  if (second) throw new PalmError('usage', `${first} cannot go with ${second}`);
}
