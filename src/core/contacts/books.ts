// The phone books of +CPBS (3GPP TS 27.007, 8.11), with the codes that vendors add.
import { PalmError } from '../error.ts';

export interface BookKind {
  readonly description: string | null;
  /** Whether entries can be written one by one. */
  readonly writable: boolean;
  /** On a SIM a name's room is counted in bytes, not characters. */
  readonly onSim: boolean;
}

export const DEFAULT_BOOK = 'SM';

const KINDS: Readonly<Record<string, BookKind>> = {
  SM: { description: 'SIM', writable: true, onSim: true },
  ME: { description: 'Phone', writable: true, onSim: false },
  MT: { description: 'Phone and SIM together', writable: true, onSim: true },
  AP: { description: 'USIM application', writable: true, onSim: true },
  TA: { description: 'Adapter', writable: true, onSim: false },
  ON: { description: 'Own numbers', writable: true, onSim: true },
  FD: { description: 'Fixed dialling', writable: true, onSim: true },
  EN: { description: 'Emergency numbers', writable: false, onSim: true },
  SD: { description: 'Service numbers', writable: false, onSim: true },
  SN: { description: 'Service numbers', writable: false, onSim: true },
  DC: { description: 'Dialled calls', writable: false, onSim: false },
  RC: { description: 'Received calls', writable: false, onSim: false },
  MC: { description: 'Missed calls', writable: false, onSim: false },
  LD: { description: 'Last dialled (SIM)', writable: false, onSim: true },
};

export const BOOK_CODES = Object.keys(KINDS);

export function bookKind(book: string): BookKind {
  return KINDS[book] ?? { description: null, writable: true, onSim: true };
}

export function isBookCode(text: string): boolean {
  return /^[A-Z][A-Z\d]$/.test(text);
}

/** A book's code as typed, in any case. */
export function parseBookCode(typed: string): string {
  const code = typed
    .toUpperCase()
    .replace(/^SIM$/, 'SM')
    .replace(/^PHONE$/, 'ME');
  if (isBookCode(code)) return code;
  throw new PalmError('usage', `"${typed}" is not a phone book`, {
    hint: 'A book has a two-letter code, such as SM or ME; `palm phb books` lists them.',
  });
}

/** Leaves out MT where it only repeats SM and ME. */
export function withoutCombined(books: readonly string[]): string[] {
  return books.filter((book) => book !== 'MT' || !(books.includes('SM') && books.includes('ME')));
}
