import { PalmError } from '../error.ts';

export type JsonObject = Record<string, unknown>;

export interface DocumentFormat<T> {
  /** The value of the `format` key. */
  readonly name: string;
  /** The version that is written, and the newest that is read. */
  readonly version: number;
  /** Checks the other keys, migrating from an older version. Throws `bad-file`, naming the key. */
  read(content: JsonObject, version: number): T;
}

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    const lineAt = (_: string, at: string): string =>
      `in line ${text.slice(0, Number(at)).split('\n').length}`;
    // Where V8 gives no position, it quotes the text around the fault, line ends and all.
    const reason = (error as Error).message
      .replace(/(?:in JSON )?at position (\d+).*/, lineAt)
      .replace(/, (.*) is not valid JSON$/s, ' near $1')
      .replace(/\s+/g, ' ');
    throw new PalmError('bad-file', `not valid JSON, or cut short (${reason})`);
  }
}

/** The error for a key that holds the wrong kind of value. */
export function badKey(key: string, expected: string): PalmError {
  return new PalmError('bad-file', `"${key}" must be ${expected}`);
}

export function checkEnvelope<T>(value: unknown, format: DocumentFormat<T>): T {
  if (!isJsonObject(value) || value.format !== format.name) {
    throw new PalmError('bad-file', `not a ${format.name} file: "format" must be "${format.name}"`);
  }
  const { version } = value;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw badKey('version', 'a whole number from 1');
  }
  if (version > format.version) {
    throw new PalmError(
      'newer-format',
      `${format.name} version ${version} is newer than this palm, which reads up to version ${format.version}`,
    );
  }
  const content = Object.entries(value).filter(([key]) => key !== 'format' && key !== 'version');
  return format.read(Object.fromEntries(content), version);
}
