// Which alphabet a pair of shift tables makes, 3GPP TS 23.038, 6.2.1.2.
import { DEFAULT_ALPHABET, type GsmAlphabet } from '../text/gsm-alphabet.ts';
import type { ShiftTables } from './header.ts';
import { NATIONAL_TABLES } from './national-tables.ts';

export const LANGUAGES = NATIONAL_TABLES.map(({ name }) => name);

const alphabets = new Map<number, GsmAlphabet>();

function buildAlphabet(tables: ShiftTables): GsmAlphabet {
  const rows = NATIONAL_TABLES[tables.locking - 1]?.locking;
  const runs = NATIONAL_TABLES[tables.single - 1]?.single;
  const cells = Object.entries(runs ?? {}).flatMap(([start, run]) =>
    [...run].map((character, offset) => [Number(start) + offset, character] as const),
  );
  return {
    locking: rows
      ? [...rows.join('')].map((cell) => (cell === '\0' ? null : cell))
      : DEFAULT_ALPHABET.locking,
    single: runs ? Object.fromEntries(cells) : DEFAULT_ALPHABET.single,
  };
}

/** An identifier with no table stands for the default one. */
export function alphabetOf(tables: ShiftTables): GsmAlphabet {
  const key = tables.locking * 256 + tables.single;
  const alphabet = alphabets.get(key) ?? buildAlphabet(tables);
  alphabets.set(key, alphabet);
  return alphabet;
}

export function languageOf({ locking, single }: ShiftTables): string | null {
  return LANGUAGES[locking - 1] ?? LANGUAGES[single - 1] ?? null;
}

/** The tables that a text in this language may use, those that more phones can read first. */
export function tableChoices(language: string | null): ShiftTables[] {
  const id = language === null ? 0 : LANGUAGES.indexOf(language) + 1;
  const lockings = NATIONAL_TABLES[id - 1]?.locking ? [0, id] : [0];
  return lockings.flatMap((locking) => (id ? [0, id] : [0]).map((single) => ({ locking, single })));
}
