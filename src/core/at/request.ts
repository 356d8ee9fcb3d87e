import { PalmError } from '../error.ts';
import { commandLabel } from './errors.ts';
import { parseFields, type Fields } from './fields.ts';
import { hasNoValues } from './lines.ts';

export interface Request {
  /** How long to wait for the result, in milliseconds; 5 s unless given. The user's --timeout beats it. */
  readonly timeout?: number;
  /** What the reply's lines begin with, where that is not the command's own name. */
  readonly prefixes?: readonly string[];
  /** Take lines with any prefix, except the codes known to be unsolicited. */
  readonly anyPrefix?: boolean;
  /** Tells an unsolicited code from a reply that has the same prefix. */
  readonly isUnsolicited?: (line: string) => boolean;
  /** Makes this a listing: called for each line, and each prefixed line restarts the time-out. */
  readonly onLine?: (line: string) => void;
  /** A line after which some modems leave out the OK. */
  readonly mayEndOn?: RegExp;
  /** Sent at the `> ` prompt, followed by Ctrl-Z. */
  readonly body?: string;
  /** Runs just before the body goes out. If it throws, the prompt is left with ESC and nothing is sent. */
  readonly beforeBody?: () => void | Promise<void>;
  /** Whether this successful final line turns the link into a byte stream, which the reply then carries. */
  readonly thenStream?: (final: string) => boolean;
  readonly signal?: AbortSignal;
}

export interface Unsolicited {
  readonly line: string;
  /** The second line of `+CMT`, `+CDS` and `+CBM`. */
  readonly body: string | null;
}

export class Reply {
  constructor(
    readonly command: string,
    /** Everything that answered the command, without echoes, unsolicited codes and the final line. */
    readonly lines: readonly string[],
    readonly final: string,
    /** Those of the lines that carry the reply's prefix. */
    private readonly prefixed: readonly string[],
  ) {}

  get ok(): boolean {
    return this.final === 'OK' || this.final.startsWith('CONNECT');
  }

  get rows(): Fields[] {
    return this.prefixed.map(parseFields);
  }

  /** The one line that was asked for. Some modems leave its prefix out. */
  get row(): Fields {
    const line = this.prefixed.at(-1) ?? this.lines.at(-1);
    if (line !== undefined) return parseFields(line);
    throw this.unreadable();
  }

  /** The error for a reply that makes no sense. */
  unreadable(): PalmError {
    const label = commandLabel(this.command);
    const shown = this.lines.join(' ').slice(0, 120);
    if (shown) return new PalmError('bad-reply', `cannot read the reply to ${label}: ${shown}`);
    // Some phones say OK to whatever they lack. A command with values may have had its effect all the same.
    const code = hasNoValues(this.command) ? 'unsupported' : 'bad-reply';
    return new PalmError(code, `the phone answered ${label} with no value`);
  }
}
