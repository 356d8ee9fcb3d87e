// C0 and C1 controls, line separators, and the overrides that reorder what follows them.
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const SHORT_FORMS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Text as one harmless line: nothing in it can drive a terminal or break a row. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return SHORT_FORMS[character] ?? (hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex}`);
  });
}

/** Like `escapeControls`, but line feeds stay, for text that is shown as a block. */
export function escapeBlock(text: string): string {
  return text.split('\n').map(escapeControls).join('\n');
}

/** JSON that is safe on a terminal too: `JSON.stringify` leaves DEL and the C1 controls raw. */
export function safeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
