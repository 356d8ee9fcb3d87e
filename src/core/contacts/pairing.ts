// Which book of a file goes with which book of the phone.
import { PalmError } from '../error.ts';
import { listWords } from '../text/words.ts';
import { withoutCombined } from './books.ts';
import type { ContactFile, SourceBook } from './collector.ts';

export interface Pairing {
  readonly source: SourceBook;
  readonly target: string;
}

export interface PairingChoice {
  /** The phone's books. */
  readonly book?: readonly string[] | 'all';
  /** The one book of the file to take. */
  readonly from?: string;
}

/** Each book goes with its namesake, but a file's only book goes with whichever single book is named. */
export function pairBooks({ books }: ContactFile, { book = 'all', from }: PairingChoice): Pairing[] {
  const codes = books.map((source) => source.book);
  const inFile = (code: string): SourceBook => {
    const source = books[codes.indexOf(code)];
    if (source) return source;
    throw new PalmError('bad-input', `the file has no book ${code}, only ${listWords(codes, 'and')}`, {
      hint: "--from names the file's book, and --book the phone's.",
    });
  };
  const targets = book !== 'all' ? book : from === undefined ? withoutCombined(codes) : [from];
  if (from !== undefined && targets.length > 1) throw new PalmError('usage', '--from goes with one --book');
  const only = targets.length === 1 && codes.length === 1 ? codes[0] : undefined;
  return targets.map((target) => ({ source: inFile(from ?? only ?? target), target }));
}
