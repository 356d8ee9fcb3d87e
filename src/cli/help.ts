import type { Command, Parameter } from './command.ts';
import { GLOBAL_OPTIONS } from './global-options.ts';
import type { Style } from './style.ts';

const WIDTH = 80;
const WIDEST_TERM = 28;

/** The ways to call a command, one a line. */
export function usageLines(command: Command, fullName: string): string[] {
  const positionals = Object.values(command.arguments ?? {}).map(({ syntax }) => syntax);
  return [
    ...(command.run ? [[fullName, '[options]', ...positionals].join(' ')] : []),
    ...(command.commands ? [`${fullName} <command> [options]`] : []),
  ];
}

/** A parameter's description, with its fixed values, default and variable. */
export function describeParameter(parameter: Parameter): string {
  const notes = [
    parameter.choices && !parameter.parse && parameter.choices.join(', '),
    parameter.default !== undefined && `default: ${parameter.default}`,
    parameter.required && 'required',
    parameter.repeat && 'repeatable',
    parameter.variable && `or ${parameter.variable}`,
  ].filter(Boolean);
  return notes.length > 0 ? `${parameter.description} (${notes.join('; ')})` : parameter.description;
}

export function renderHelp(command: Command, fullName: string, style: Style): string {
  const section = (title: string, lines: readonly string[]): string =>
    lines.length > 0 ? [style.bold(title), ...lines].join('\n') : '';
  const parameters = (all: Command['options']): string[] =>
    definitions(Object.values(all ?? {}).map((each) => [each.syntax, describeParameter(each)]));
  const commands = (command.commands ?? []).map(({ name, alias, summary }): [string, string] => [
    alias ? `${name}, ${alias}` : name,
    summary,
  ]);
  const examples = command.examples.flatMap(({ about, command: line }) => [
    style.dim(`  # ${about}`),
    `  $ ${line}`,
  ]);
  const flags = Object.values(GLOBAL_OPTIONS).map(({ syntax }) => /--[\w-]+/.exec(syntax)?.[0]);
  const globals = fullName.includes(' ')
    ? wrap(`${flags.join(', ')}: see \`palm --help\``, WIDTH - 2).map((line) => `  ${line}`)
    : parameters({
        ...GLOBAL_OPTIONS,
        help: { syntax: '-h, --help', description: 'show help for a command' },
        version: { syntax: '-V, --version', description: 'show the version' },
      });
  const blocks = [
    wrap(command.summary, WIDTH).join('\n'),
    wrap(command.description ?? '', WIDTH).join('\n'),
    section(
      'Usage:',
      usageLines(command, fullName).map((line) => `  ${line}`),
    ),
    section('Commands:', definitions(commands)),
    section('Arguments:', parameters(command.arguments)),
    section('Options:', parameters(command.options)),
    section('Global options:', globals),
    section('Examples:', examples),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function definitions(rows: readonly (readonly [string, string])[]): string[] {
  const column = Math.min(WIDEST_TERM, Math.max(0, ...rows.map(([term]) => term.length))) + 4;
  return rows.flatMap(([term, text]) => {
    const lines = wrap(text, WIDTH - column).map((line) => ' '.repeat(column) + line);
    if (term.length + 4 > column) return [`  ${term}`, ...lines];
    return [`  ${term}`.padEnd(column) + (lines[0] ?? '').trimStart(), ...lines.slice(1)];
  });
}

/** Fills each line of the text to the width; an indented line is kept as it is. */
function wrap(text: string, width: number): string[] {
  const filled = new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, 'g');
  return text.split('\n').flatMap((line) => (line.startsWith(' ') ? [line] : (line.match(filled) ?? [''])));
}
