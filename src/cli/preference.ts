import { PalmError } from '../core/error.ts';
import type { Prefs } from '../core/store/prefs.ts';

/** One setting of `palm prefs`, declared beside the commands that it affects. */
export interface Preference<T = unknown> {
  readonly key: string;
  readonly description: string;
  readonly choices?: readonly string[];
  /** Checks and converts the text; throws a PalmError when it is wrong. */
  parse(text: string): T;
}

export function preferred<T>(prefs: Prefs, preference: Preference<T>): T | undefined {
  const text = prefs[preference.key];
  try {
    return text === undefined ? undefined : preference.parse(text);
  } catch (error) {
    throw error instanceof PalmError ? error.within(`the preference "${preference.key}"`) : error;
  }
}
