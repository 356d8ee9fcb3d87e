import type { PalmError } from '../../core/error.ts';

/** Trouble that lasts is met at every poll, and told again only this often. */
const REMINDER = 3_600_000;
const MOST_REMEMBERED = 1000;

/** Wraps a function that reports trouble which does not end the watch. */
export function sparingly<T extends PalmError | string>(tell: (trouble: T) => void): (trouble: T) => void {
  const told = new Map<string, number>();
  return (trouble) => {
    const text = typeof trouble === 'string' ? trouble : trouble.message;
    if (performance.now() - (told.get(text) ?? -Infinity) < REMINDER) return;
    if (told.size >= MOST_REMEMBERED) told.clear();
    told.set(text, performance.now());
    tell(trouble);
  };
}
