// Finds the command that a command line names, loading only the code on the way to it.
import { loadCommand, type Command, type CommandEntry } from './command.ts';
import { GLOBAL_OPTIONS } from './global-options.ts';

export interface Resolved {
  readonly command: Command;
  /** "palm sms send", in canonical names. */
  readonly fullName: string;
  /** The command line without the names of the commands. */
  readonly rest: readonly string[];
}

const FLAGS_WITH_VALUE = Object.values(GLOBAL_OPTIONS)
  .filter(({ syntax }) => syntax.includes('<'))
  .flatMap(({ syntax }) => syntax.split(/[, ]+/).slice(0, -1));

export function findEntry(parent: Command, word: string): CommandEntry | undefined {
  return parent.commands?.find(({ name, alias }) => word === name || word === alias);
}

export async function resolveCommand(root: Command, words: readonly string[]): Promise<Resolved> {
  let command = root;
  const names = [root.name];
  const rest: string[] = [];
  let index = 0;
  for (; index < words.length && command.commands; index++) {
    const word = words[index] ?? '';
    const entry = findEntry(command, word);
    if (entry) {
      command = await loadCommand(entry);
      names.push(command.name);
    } else if (word === 'help' && !command.arguments) {
      rest.unshift('--help');
    } else if (word.startsWith('-') && word !== '--') {
      rest.push(word);
      if (takesValue(command, word)) rest.push(...words.slice(index + 1, ++index + 1));
    } else {
      break;
    }
  }
  return { command, fullName: names.join(' '), rest: [...rest, ...words.slice(index)] };
}

function takesValue(command: Command, word: string): boolean {
  // In a bundle such as -qp, the last letter is the one that may take a value.
  const flag = /^-q+p$/.test(word) ? '-p' : word;
  return (
    FLAGS_WITH_VALUE.includes(flag) ||
    Object.values(command.options ?? {}).some(
      ({ syntax }) => syntax.includes('<') && syntax.split(/[, ]+/).includes(flag),
    )
  );
}
