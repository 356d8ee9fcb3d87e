// The GSM 7-bit default alphabet and its extension table, 3GPP TS 23.038, 6.2.1.

export const ESCAPE = 0x1b;

export interface GsmAlphabet {
  /** The character of each septet; null where there is none. */
  readonly locking: readonly (string | null)[];
  /** The character of each septet that follows an escape. */
  readonly single: Readonly<Record<number, string>>;
}

export const DEFAULT_ALPHABET: GsmAlphabet = {
  locking: [
    ...'@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ',
    null,
    ...'ÆæßÉ !"#¤%&\'()*+,-./0123456789:;<=>?',
    ...'¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà',
  ],
  single: { 10: '\f', 20: '^', 40: '{', 41: '}', 47: '\\', 60: '[', 61: '~', 62: ']', 64: '|', 101: '€' },
};

const reverseTables = new WeakMap<GsmAlphabet, Map<string, readonly number[]>>();

function reverseTable(alphabet: GsmAlphabet): Map<string, readonly number[]> {
  let table = reverseTables.get(alphabet);
  if (!table) {
    table = new Map();
    for (const [septet, character] of Object.entries(alphabet.single))
      table.set(character, [ESCAPE, +septet]);
    for (const [septet, character] of alphabet.locking.entries())
      if (character) table.set(character, [septet]);
    reverseTables.set(alphabet, table);
  }
  return table;
}

/** The septets of a text, or null when the alphabet lacks one of its characters. */
export function toSeptets(text: string, alphabet = DEFAULT_ALPHABET): number[] | null {
  const table = reverseTable(alphabet);
  const septets: number[] = [];
  for (const character of text) {
    const encoded = table.get(character);
    if (!encoded) return null;
    septets.push(...encoded);
  }
  return septets;
}

export function fromSeptets(septets: Iterable<number>, alphabet = DEFAULT_ALPHABET): string {
  let text = '';
  let escaped = false;
  for (const septet of septets) {
    // 6.2.1.1: an unknown extension shows as the main table's character, a second escape as a space.
    if (escaped) text += alphabet.single[septet] ?? alphabet.locking[septet] ?? ' ';
    else if (septet !== ESCAPE) text += alphabet.locking[septet] ?? ' ';
    escaped = !escaped && septet === ESCAPE;
  }
  return text;
}
