// palm(1) and a page for each group, from the declarations of the commands.
import { loadCommand, type Command, type Parameters } from '../../src/cli/command.ts';
import { GLOBAL_OPTIONS, INFORMATION_OPTIONS } from '../../src/cli/global-options.ts';
import { describeCommand, describeParameter, usageLines } from '../../src/cli/help.ts';
import { walkCommands, type NamedCommand } from '../../src/cli/tree.ts';
import { wrapShell } from '../../src/cli/wrap.ts';
import { EXIT_CODES } from '../../src/core/error-table.ts';
import { concerns, ENVIRONMENT, FILES, INTRODUCTION, type Topic } from './reference.ts';
import { definition, escapeRoff, paragraphs, prose, section, syntax, unfilled } from './roff.ts';

export interface Page {
  /** "palm-sms". */
  readonly name: string;
  /** All that follows the title line. */
  readonly body: string;
}

/** What is left of an 80-column terminal after the margins and the indent of an example. */
const EXAMPLE_WIDTH = 68;

export async function manPages(root: Command): Promise<Page[]> {
  const groups = await Promise.all((root.commands ?? []).map(loadCommand));
  return [mainPage(root), ...(await Promise.all(groups.map((group) => groupPage(root, group))))];
}

export function titleLine({ name }: Page, date: string): string {
  return `.TH ${name.toUpperCase()} 1 ${date} palm "palm manual"\n`;
}

function mainPage(root: Command): Page {
  const groups = root.commands ?? [];
  const commands = groups.flatMap(({ name, alias, summary }) =>
    definition(alias ? `${name}, ${alias}` : name, `${summary}. See \`${root.name}-${name}\`(1).`),
  );
  return page(root.name, root.summary, [
    ...section('.SH', 'SYNOPSIS', usage({ command: root, fullName: root.name })),
    ...section('.SH', 'DESCRIPTION', paragraphs(INTRODUCTION)),
    ...section('.SH', 'COMMANDS', commands),
    ...section('.SH', 'OPTIONS', [
      ...prose('Every command takes these, before or after its name.'),
      ...parameters({ ...GLOBAL_OPTIONS, ...INFORMATION_OPTIONS }),
    ]),
    ...closingSections(root, () => true),
  ]);
}

async function groupPage(root: Command, group: Command): Promise<Page> {
  const all = await walkCommands(group, `${root.name} ${group.name}`);
  const synopsis = all.filter(({ command }) => 'run' in command);
  const subsections = all.slice(1).flatMap((named) => {
    const { command, fullName } = named;
    const alias = command.alias ? ` Also named \`${command.alias}\`.` : '';
    return section('.SS', fullName, [
      ...usage(named),
      ...paragraphs(`${command.summary}.${alias}\n${describeCommand(command)}`),
      ...parameters(command.arguments, command.options),
      ...examples(command),
    ]);
  });
  const alias = group.alias ? ` \`${root.name} ${group.alias}\` is the same command.` : '';
  return page(`${root.name}-${group.name}`, group.summary, [
    ...section('.SH', 'SYNOPSIS', synopsis.length > 0 ? unfilled(synopsis.map(callOf)) : []),
    ...section('.SH', 'DESCRIPTION', paragraphs(`${group.summary}.${alias}\n${describeCommand(group)}`)),
    ...section('.SH', 'OPTIONS', [
      ...prose(`The global options, such as \`--port\` and \`--json\`, are in \`${root.name}\`(1).`),
      ...parameters(group.arguments, group.options),
    ]),
    ...section('.SH', 'COMMANDS', subsections),
    ...closingSections(group, (topic) => concerns(topic, group.name)),
    ...section('.SH', 'SEE ALSO', prose(`\`${root.name}\`(1)`)),
  ]);
}

function page(name: string, summary: string, sections: readonly string[]): Page {
  // Hyphenation would split flags and variables.
  const lines = ['.nh', '.ad l', ...section('.SH', 'NAME', prose(`${name} - ${summary}`)), ...sections];
  return { name, body: `${lines.join('\n')}\n` };
}

function closingSections(command: Command, isListed: (topic: Topic) => boolean): string[] {
  const topics = (all: readonly Topic[]): string[] =>
    all.filter(isListed).flatMap(({ term, text }) => definition(term, text));
  const exits = Object.entries(EXIT_CODES).flatMap(([code, meaning]) => definition(code, meaning));
  return [
    ...section('.SH', 'ENVIRONMENT', topics(ENVIRONMENT)),
    ...section('.SH', 'FILES', topics(FILES)),
    ...section('.SH', 'EXIT STATUS', exits),
    ...section('.SH', 'EXAMPLES', examples(command)),
  ];
}

function callOf({ command, fullName }: NamedCommand): string {
  return syntax(usageLines(command, fullName)[0] ?? fullName);
}

function usage({ command, fullName }: NamedCommand): string[] {
  return unfilled(usageLines(command, fullName).map(syntax));
}

function parameters(...groups: (Parameters | undefined)[]): string[] {
  return groups
    .flatMap((group) => Object.values(group ?? {}))
    .flatMap((parameter) => definition(parameter.syntax, describeParameter(parameter)));
}

function examples(command: Command): string[] {
  return command.examples.flatMap(({ about, command: line }) => [
    ...paragraphs(`${about}:`),
    '.RS 2',
    ...unfilled(wrapShell(line, EXAMPLE_WIDTH).map(escapeRoff)),
    '.RE',
  ]);
}
