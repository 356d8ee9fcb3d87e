import { ERROR_TABLE, type ErrorCode, type ExitCode } from './error-table.ts';

export interface ErrorDetails {
  readonly hint?: string | null;
  readonly palm?: string | null;
  /** The modem's own final line, such as `+CME ERROR: 11`. */
  readonly device?: string | null;
  readonly cause?: unknown;
}

export interface ErrorJson {
  readonly code: ErrorCode;
  readonly message: string;
  readonly hint: string | null;
  readonly palm: string | null;
  readonly device: string | null;
}

/** The one error type that the core throws. */
export class PalmError extends Error {
  readonly code: ErrorCode;
  readonly hint: string | null;
  readonly palm: string | null;
  readonly device: string | null;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, { cause: details.cause });
    this.code = code;
    this.hint = details.hint ?? ERROR_TABLE[code].hint;
    this.palm = details.palm ?? ERROR_TABLE[code].palm;
    this.device = details.device ?? null;
  }

  get exit(): ExitCode {
    return ERROR_TABLE[this.code].exit;
  }

  /** The same error, its message led by what was being done. */
  within(activity: string): PalmError {
    return new PalmError(this.code, `${activity}: ${this.message}`, { ...this.toJSON(), cause: this });
  }

  toJSON(): ErrorJson {
    return { code: this.code, message: this.message, hint: this.hint, palm: this.palm, device: this.device };
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is PalmError {
  return error instanceof PalmError && codes.includes(error.code);
}

/** Whether the phone answered with an error, as against falling silent or going away. */
export function isRefusal(error: unknown): error is PalmError & { readonly device: string } {
  return error instanceof PalmError && error.device !== null;
}

export function toPalmError(error: unknown): PalmError {
  if (error instanceof PalmError) return error;
  // Node's own abortable calls wrap the signal's reason.
  if (error instanceof Error && error.cause instanceof PalmError) return error.cause;
  return new PalmError('internal', describeSystemError(error), { cause: error });
}

/** The `ENOENT`-style code of a system call's error. */
export function systemCode(error: unknown): string | null {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : null;
}

/** A system error in words, without Node's code, call name and path. */
export function describeSystemError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
