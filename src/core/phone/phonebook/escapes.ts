// Writing to a modem that may not know the \HH escapes of V.250, 5.4.2.2. Such a modem stores them as they
// are and gives them back, which would read as the very name that was meant.
import { unescapeBytes } from '../../at/literal.ts';
import type { Charset } from '../charset.ts';

const FIRST_PLAIN_CHARACTER = /^("(?:\\..|[^\\A-Za-z\d])*)([A-Za-z\d])/;
/** Bytes that end a string or a command, edit the line, or stop the flow. */
const NEVER_BARE = /["\0\b\n\r\x11\x13\x18\x1a\x1b\x7f]/;

/** Escapes a letter too. Reading does not undo that one, so it comes back only if the modem undid it. */
function withWitness(literal: string): string {
  return literal.replace(
    FIRST_PLAIN_CHARACTER,
    (_, before: string, plain: string) => `${before}\\${plain.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

function withoutEscapes(literal: string): string | null {
  const bytes = unescapeBytes(literal.slice(1, -1));
  return NEVER_BARE.test(bytes) || unescapeBytes(bytes) !== bytes ? null : `"${bytes}"`;
}

/** The ways to write these texts in a set that they are also read back in, in the order to try them. */
export function checkableSpellings(charset: Charset, texts: readonly string[]): Charset[] {
  if (!texts.some((text) => charset.literal(text)?.includes('\\'))) return [charset];
  return [withWitness, withoutEscapes]
    .map((respell) => ({
      ...charset,
      literal(text: string): string | null {
        const literal = charset.literal(text);
        return literal?.includes('\\') ? respell(literal) : literal;
      },
    }))
    .filter((spelling) => texts.every((text) => spelling.literal(text) !== null));
}
