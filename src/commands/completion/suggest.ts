// What can stand in place of the last word of an unfinished command line.
import type { Command, Parameter } from '../../cli/command.ts';
import { GLOBAL_OPTIONS, INFORMATION_OPTIONS } from '../../cli/global-options.ts';
import { resolveCommand } from '../../cli/resolve.ts';
import { PalmError } from '../../core/error.ts';
import { listSerialDevices } from '../../core/expansion/serial-devices.ts';
import { readProfiles } from '../../core/store/profiles.ts';
import { escapeControls } from '../../core/text/escape.ts';

export interface Suggestion {
  readonly value: string;
  readonly description: string | null;
}

export interface Suggestions {
  /** Whether the shell should add the names of files. */
  readonly files: boolean;
  /** Whole words: after `--parity=`, `--parity=odd`. */
  readonly values: readonly Suggestion[];
}

interface Position {
  /** The option whose value comes next. */
  readonly pending: Parameter | undefined;
  readonly positionals: number;
  /** Whether `--` has ended the options. */
  readonly literal: boolean;
}

/** `words` follow "palm", and the last one is being typed. */
export async function suggest(root: Command, words: readonly string[]): Promise<Suggestions> {
  const typed = words.at(-1) ?? '';
  const { command, rest } = await resolveCommand(root, words.slice(0, -1));
  const options = [command.options ?? {}, GLOBAL_OPTIONS, INFORMATION_OPTIONS].flatMap<Parameter>(
    Object.values,
  );
  const { files, values } = await offer(command, options, positionAfter(rest, options), typed);
  const fits = ({ value }: Suggestion): boolean =>
    value.toLowerCase().startsWith(typed.toLowerCase()) &&
    (/^-\w$/.test(typed) ? value.startsWith(typed) : escapeControls(value) === value);
  return { files, values: values.filter(fits) };
}

async function offer(
  command: Command,
  options: readonly Parameter[],
  { pending, positionals, literal }: Position,
  typed: string,
): Promise<Suggestions> {
  if (pending) return valuesOf(pending, typed);
  const [, flag, start] = /^(--[\w-]+)=(.*)$/s.exec(typed) ?? [];
  if (!literal && flag !== undefined) {
    const { files, values } = await valuesOf(optionWithValue(options, flag), start ?? '');
    return { files, values: values.map((each) => ({ ...each, value: `${flag}=${each.value}` })) };
  }
  if (!literal && /^-(?!\d)/.test(typed)) {
    const values = options.flatMap((each) =>
      flagsOf(each).map((value) => ({ value, description: each.description })),
    );
    return { files: false, values };
  }
  const declared = Object.values(command.arguments ?? {});
  const variadic = declared.find(({ syntax }) => syntax.includes('...'));
  const { files, values } = await valuesOf(declared[positionals] ?? variadic, typed);
  const names = (positionals === 0 && !literal ? (command.commands ?? []) : []).flatMap(
    ({ name, alias, summary }) =>
      (alias ? [name, alias] : [name]).map((value) => ({ value, description: summary })),
  );
  return { files, values: [...names, ...values] };
}

function flagsOf({ syntax }: Parameter): string[] {
  return syntax.split(/[, ]+/).filter((word) => word.startsWith('-'));
}

function optionWithValue(options: readonly Parameter[], flag: string): Parameter | undefined {
  return options.find((each) => each.syntax.includes('<') && flagsOf(each).includes(flag));
}

function positionAfter(words: readonly string[], options: readonly Parameter[]): Position {
  let pending: Parameter | undefined;
  let positionals = 0;
  let literal = false;
  for (const word of words) {
    if (pending) pending = undefined;
    else if (literal || !/^-\D/.test(word)) positionals++;
    else if (word === '--') literal = true;
    else pending = optionWithValue(options, word.replace(/^-q+(?=\w$)/, '-'));
  }
  return { pending, positionals, literal };
}

async function valuesOf(parameter: Parameter | undefined, typed: string): Promise<Suggestions> {
  const { complete, choices = [] } = parameter ?? {};
  const values: Suggestion[] = choices.map((value) => ({ value, description: null }));
  try {
    if (complete === 'profile') values.push(...profiles());
    if (complete === 'port') values.push(...(await ports()));
  } catch (error) {
    // An error in the middle of a command line helps nobody; the command itself reports it.
    if (!(error instanceof PalmError)) throw error;
  }
  return { files: complete === 'file' || (complete === 'port' && /^[./~]/.test(typed)), values };
}

function profiles(): Suggestion[] {
  return readProfiles(() => undefined).profiles.map(({ name, settings: { port } }) => ({
    value: name,
    description: port === undefined ? null : String(port),
  }));
}

/** No device is opened. */
async function ports(): Promise<Suggestion[]> {
  const devices = (await listSerialDevices()).map(({ path, usb }) => ({
    value: path,
    description: usb?.product ?? null,
  }));
  return [...devices, { value: 'virtual', description: 'the virtual phone' }];
}
