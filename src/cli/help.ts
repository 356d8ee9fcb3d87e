import type { Command, Parameter } from './command.ts';
import { GLOBAL_OPTIONS, INFORMATION_OPTIONS } from './global-options.ts';
import type { Style } from './style.ts';
import { wrap, wrapShell } from './wrap.ts';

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

/** A command's description, less the line breaks that fall inside a sentence. */
export function describeCommand({ description = '' }: Command): string {
  return description.replace(/(?<=^\S.*[^.:\n])\n(?=\S)/gm, ' ');
}

/** A parameter's description, with its fixed values, default and variable in one pair of brackets. */
export function describeParameter(parameter: Parameter): string {
  const [, description = parameter.description, fallback = parameter.default] =
    /^(.*) \(default: ([^()]*)\)$/.exec(parameter.description) ?? [];
  const notes = [
    parameter.choices && !parameter.parse && parameter.choices.join(', '),
    fallback !== undefined && `default: ${fallback}`,
    parameter.required && 'required',
    parameter.repeat && 'repeatable',
    parameter.variable && `or ${parameter.variable}`,
  ].filter(Boolean);
  return notes.length > 0 ? `${description} (${notes.join('; ')})` : description;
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
    ...wrap(about, WIDTH - 4).map((text) => style.dim(`  # ${text}`)),
    ...wrapShell(line, WIDTH - 4).map((text, index) => `  ${index === 0 ? '$' : ' '} ${text}`),
  ]);
  const flags = Object.values(GLOBAL_OPTIONS).map(({ syntax }) => /--[\w-]+/.exec(syntax)?.[0]);
  const globals = fullName.includes(' ')
    ? wrap(`${flags.join(', ')}: see \`palm --help\``, WIDTH - 2).map((line) => `  ${line}`)
    : parameters({ ...GLOBAL_OPTIONS, ...INFORMATION_OPTIONS });
  const blocks = [
    wrap(command.summary, WIDTH).join('\n'),
    wrap(describeCommand(command), WIDTH).join('\n'),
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
