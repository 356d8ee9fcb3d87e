// Reads a command line against a declaration, with commander.
import { Command as Parser, CommanderError, Option } from 'commander';
import { PalmError } from '../core/error.ts';
import type { Parameter, Parameters } from './command.ts';
import { GLOBAL_OPTIONS, INFORMATION_OPTIONS, type GlobalOptions } from './global-options.ts';
import type { Resolved } from './resolve.ts';
import { oneOf } from './values.ts';

export type Parsed =
  | { readonly action: 'help' | 'version' | 'incomplete' }
  | {
      readonly action: 'run';
      readonly input: Record<string, unknown>;
      readonly globals: GlobalOptions;
      /** The global options that came from a flag, not from a variable. */
      readonly flagged: ReadonlySet<string>;
    };

type Raw = string | string[] | boolean | undefined;

export function parseCommandLine({ command, fullName, rest }: Resolved): Parsed {
  const parser = new Parser(fullName).exitOverride().helpCommand(false).helpOption(false);
  parser.configureOutput({ writeErr: () => undefined });
  const readOptions = addOptions(parser, command.options ?? {});
  const readGlobals = addOptions(parser, GLOBAL_OPTIONS);
  addOptions(parser, INFORMATION_OPTIONS);
  const positionals = Object.entries(command.arguments ?? {});
  for (const [, { syntax }] of positionals) parser.argument(syntax);
  // A group gets its commands as stubs, so that commander can suggest one for a mistyped name.
  for (const { name, alias } of command.run ? [] : (command.commands ?? [])) {
    parser.command(name).aliases(alias ? [alias] : []);
  }

  let failure: CommanderError | undefined;
  try {
    parser.parse(rest.map(shield), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    failure = error;
  }
  if (parser.getOptionValue('help')) return { action: 'help' };
  if (parser.getOptionValue('version')) return { action: 'version' };
  const [stray] = parser.args;
  if (failure?.code === 'commander.excessArguments' && command.commands && !command.arguments && stray)
    failure = new CommanderError(failure.exitCode, 'commander.unknownCommand', `unknown command '${stray}'`);
  if (failure && failure.code !== 'commander.help') throw usageError(failure, fullName);
  if (!command.run) return { action: 'incomplete' };

  const input = convertAll(command.options ?? {}, readOptions());
  positionals.forEach(([key, parameter], index) => {
    input[key] = convert(parameter, parser.processedArgs[index] as Raw);
  });
  const rawGlobals = readGlobals();
  return {
    action: 'run',
    input,
    globals: convertAll(GLOBAL_OPTIONS, rawGlobals) as GlobalOptions,
    flagged: new Set(Object.keys(rawGlobals).filter((key) => rawGlobals[key] !== undefined)),
  };
}

/** Declares options, and returns the function that fetches their text after parsing. */
function addOptions(parser: Parser, parameters: Parameters): () => Record<string, Raw> {
  const declared = Object.entries(parameters).map(([key, parameter]) => {
    const option = new Option(parameter.syntax).makeOptionMandatory(parameter.required ?? false);
    if (parameter.repeat) option.argParser((text, earlier: string[] = []) => [...earlier, text]);
    parser.addOption(option);
    return { key, option };
  });
  const read = (option: Option): Raw => {
    const raw = parser.getOptionValue(option.attributeName()) as Raw;
    return option.required ? raw : raw === !option.negate;
  };
  return () => Object.fromEntries(declared.map(({ key, option }) => [key, read(option)]));
}

function convertAll(parameters: Parameters, raw: Record<string, Raw>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(parameters).map(([key, each]) => [key, convert(each, raw[key])]));
}

/** No option starts with a digit, so -05:00 and -3d are values. A NUL, which no argument can hold, tells commander. */
function shield(word: string): string {
  return /^-\d/.test(word) ? `\0${word}` : word;
}

function unshield(text: string): string {
  return text.replaceAll('\0', '');
}

function convert(parameter: Parameter, shielded: Raw): unknown {
  const raw =
    typeof shielded === 'string'
      ? unshield(shielded)
      : Array.isArray(shielded)
        ? shielded.map(unshield)
        : shielded;
  const fromVariable = parameter.variable ? process.env[parameter.variable] || undefined : undefined;
  const given = raw ?? fromVariable ?? parameter.default ?? (parameter.repeat && []);
  const parse = parameter.parse ?? (parameter.choices && oneOf(parameter.choices));
  if (given === undefined || typeof given === 'boolean' || !parse) return given;
  try {
    return Array.isArray(given) ? given.map((text) => parse(text)) : parse(given);
  } catch (error) {
    const flag = /--[\w-]+/.exec(parameter.syntax)?.[0];
    throw error instanceof PalmError && flag ? error.within(flag) : error;
  }
}

function usageError(failure: CommanderError, fullName: string): PalmError {
  const [message = '', suggestion] = unshield(failure.message)
    .replace(/^error: /, '')
    .split('\n');
  const advice = suggestion ? `${suggestion.slice(1, -1)} ` : '';
  // A value after "=", or a number in the place of a command, may be a secret.
  const shown = message.replace(/('--[\w-]+)=.*'/, "$1'").replace(/^(unknown command) '\d+'/, '$1: a number');
  return new PalmError('usage', shown, {
    hint: `${advice}See \`${fullName} --help\`.`,
  });
}
