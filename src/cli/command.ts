// How a command is declared. Parsing, help, man pages and completion all come from the declaration.
import type { Context } from './context.ts';

export interface ParameterConfig {
  /** Checks and converts the text; throws a PalmError when it is wrong. */
  readonly parse?: (text: string) => unknown;
  /** The fixed values, matched in any case. Beside `parse` they are only offered, not enforced. */
  readonly choices?: readonly string[];
  /** The text that stands in when the parameter is left out. */
  readonly default?: string;
  /** The option may be given several times, and yields an array. */
  readonly repeat?: true;
  /** The option must be given. */
  readonly required?: true;
  /** The environment variable that stands in for the option. */
  readonly variable?: string;
  /** What the shell should offer for the value. */
  readonly complete?: 'file' | 'profile' | 'port';
}

export interface Parameter<T = unknown> extends ParameterConfig {
  /** In commander's notation: `-o, --output <file>`, `<number>`, `[ports...]`. */
  readonly syntax: string;
  readonly description: string;
  /** Never set; it carries the type of the parsed value. */
  readonly value?: T;
}

type Parsed<C> = C extends { parse: (text: string) => infer T }
  ? T
  : C extends { choices: readonly (infer T)[] }
    ? T
    : string;
type Optional<C> = C extends { default: string } | { required: true } ? Parsed<C> : Parsed<C> | undefined;
type OptionValue<S, C> = S extends `${string}<${string}`
  ? C extends { repeat: true }
    ? Parsed<C>[]
    : Optional<C>
  : boolean;
type ArgumentValue<S, C> = S extends `${string}...${string}`
  ? Parsed<C>[]
  : S extends `<${string}`
    ? Parsed<C>
    : Optional<C>;

export function option<S extends string, const C extends ParameterConfig = Record<never, never>>(
  syntax: S,
  description: string,
  config?: C,
): Parameter<OptionValue<S, NoInfer<C>>> {
  return { syntax, description, ...config };
}

export function argument<S extends string, const C extends ParameterConfig = Record<never, never>>(
  syntax: S,
  description: string,
  config?: C,
): Parameter<ArgumentValue<S, NoInfer<C>>> {
  return { syntax, description, ...config };
}

export type Parameters = Readonly<Record<string, Parameter>>;
export type Values<P> = { readonly [K in keyof P]: P[K] extends Parameter<infer T> ? T : never };

export interface Example {
  readonly about: string;
  /** A shell line that runs as it stands, with PALM_PORT=virtual. */
  readonly command: string;
  /** Why a test cannot run the line: it needs hardware, a terminal or a file, or never ends. */
  readonly untested?: string;
}

interface Declaration<A, O> {
  readonly name: string;
  readonly alias?: string;
  /** One line, capitalised, with no full stop. */
  readonly summary: string;
  /** What help adds below the summary. */
  readonly description?: string;
  readonly arguments?: A;
  readonly options?: O;
  readonly examples: readonly Example[];
  readonly commands?: readonly CommandEntry[];
  /** Absent in a group. Returning a number sets the exit code without an error message. */
  run?(context: Context, input: Values<A> & Values<O>): void | number | Promise<void | number>;
}

export type Command = Declaration<Parameters, Parameters>;

/** What a file of commands exports by default when its parent lists it lazily. */
export type CommandBody = Omit<Command, 'name' | 'alias' | 'summary'>;

/** A command whose code is loaded only when it is named, which keeps start-up short. */
export interface LazyCommand extends Pick<Command, 'name' | 'alias' | 'summary'> {
  load(): Promise<{ default: CommandBody }>;
}

export type CommandEntry = Command | LazyCommand;

type None = Record<never, never>;

export function defineCommand<A extends Parameters = None, O extends Parameters = None>(
  declaration: Declaration<A, O>,
): Command {
  return declaration;
}

/** Declares the part of a lazy command that its parent does not. */
export function defineBody<A extends Parameters = None, O extends Parameters = None>(
  declaration: Omit<Declaration<A, O>, 'name' | 'alias' | 'summary'>,
): CommandBody {
  return declaration;
}

export async function loadCommand(entry: CommandEntry): Promise<Command> {
  if (!('load' in entry)) return entry;
  return { name: entry.name, alias: entry.alias, summary: entry.summary, ...(await entry.load()).default };
}
