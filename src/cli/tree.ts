import { loadCommand, type Command } from './command.ts';

export interface NamedCommand {
  readonly command: Command;
  /** "palm sms send". */
  readonly fullName: string;
}

/** A command and all that are below it, each parent before its children. */
export async function walkCommands(command: Command, fullName = command.name): Promise<NamedCommand[]> {
  const found = [{ command, fullName }];
  for (const entry of command.commands ?? []) {
    found.push(...(await walkCommands(await loadCommand(entry), `${fullName} ${entry.name}`)));
  }
  return found;
}
