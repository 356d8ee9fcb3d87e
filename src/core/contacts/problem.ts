import { PalmError } from '../error.ts';
import { count } from '../text/words.ts';

/** Where in its source an entry stands. */
export interface Origin {
  /** "row 12", "card 3 (line 20)", "SM 7". */
  readonly where: string;
  /** Its place among the others, for listing problems in order. */
  readonly order: number;
}

export interface Problem extends Origin {
  readonly message: string;
}

export function describeProblems(problems: readonly Problem[]): string {
  return problems
    .toSorted((a, b) => a.order - b.order)
    .map(({ where, message }) => `\n  ${where}: ${message}`)
    .join('');
}

/** One error that lists them all. */
export function problemsError(source: string, problems: readonly Problem[], hint: string): PalmError {
  const summary = `${source} has ${count(problems.length, 'problem')}, so nothing was written:`;
  return new PalmError('bad-input', summary + describeProblems(problems), { hint });
}
