// Breaks the prose and the shell lines of help and man pages to a width.

/** What reads badly across two lines: a short `command`, and a note's lead with its first word. */
const PROSE_WORD = /\S*`[^`]{1,30}`\S*|(?:\(or |\(?default: )?\S+/g;
const SHELL_WORD = /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|\S)+/g;
const SHELL_OPERATOR = /^(?:&&|\|\|?|&)$|;$/;
const INDENT = '  ';

function fill(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines.splice(-1, 1, `${last} ${word}`);
    else lines.push(word);
  }
  return lines;
}

/** Fills each line of the text to the width; an indented line is kept as it is. */
export function wrap(text: string, width: number): string[] {
  return text
    .split('\n')
    .flatMap((line) => (line.startsWith(' ') ? [line] : fill(line.match(PROSE_WORD) ?? [''], width)));
}

/** Breaks a shell line so that it still runs: after an operator if that is enough, else with a backslash. */
export function wrapShell(line: string, width: number): string[] {
  if (line.length <= width || line.includes('\n')) return line.split('\n');
  const commands: string[][] = [[]];
  for (const word of line.match(SHELL_WORD) ?? []) {
    commands.at(-1)?.push(word);
    if (SHELL_OPERATOR.test(word)) commands.push([]);
  }
  const room = width - INDENT.length;
  return commands
    .flatMap((words) =>
      fill(words, words.join(' ').length <= room ? room : room - ' \\'.length).map((text, index, all) =>
        index < all.length - 1 ? `${text} \\` : text,
      ),
    )
    .map((text, index) => (index === 0 ? text : INDENT + text));
}
