// String constants, V.250, 5.4.2.2. Text here is bytes, one to a character.

/** A quoted string in which nothing can end the argument or the command. */
export function quote(bytes: string): string {
  const escape = (byte: string): string =>
    `\\${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return `"${bytes.replace(/["\\\x00-\x1f\x7f]/g, escape)}"`;
}

/** Undoes only the escapes that `quote` makes, since many modems send a backslash as it is. */
export function unescapeBytes(text: string): string {
  return text.replace(/\\([01][\dA-F]|22|5C|7F)/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
