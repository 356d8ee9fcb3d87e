import type { Output } from '../../cli/output.ts';
import type { PalmError } from '../../core/error.ts';

/** Trouble that lasts is met at every poll, and told again only this often. */
const REMINDER = 3_600_000;
const MOST_REMEMBERED = 1000;

/** Gives a function that reports trouble which does not end the watch. */
export function complainer(out: Output): (error: PalmError) => void {
  const told = new Map<string, number>();
  return (error) => {
    if (performance.now() - (told.get(error.message) ?? -Infinity) < REMINDER) return;
    if (told.size >= MOST_REMEMBERED) told.clear();
    told.set(error.message, performance.now());
    out.error(error);
  };
}
