// Bytes as people type and read them.
import { PalmError } from '../error.ts';

const ESCAPES: Readonly<Record<string, string>> = {
  r: '\r',
  n: '\n',
  t: '\t',
  e: '\x1b',
  0: '\0',
  '\\': '\\',
};
const ROW = 16;

/** UTF-8, with \r, \n, \t, \e, \0, \\ and \xHH. */
export function parseEscapes(text: string): Buffer {
  const bytes = Buffer.from(text).toString('latin1');
  const plain = bytes.replace(/\\(x[\da-fA-F]{2}|.?)/gs, (_, code: string) => {
    const byte = code.length === 3 ? String.fromCharCode(parseInt(code.slice(1), 16)) : ESCAPES[code];
    if (byte !== undefined) return byte;
    throw new PalmError('bad-input', `\\${code} is not an escape`, {
      hint: 'The escapes are \\r, \\n, \\t, \\e, \\0, \\xHH, and \\\\ for a backslash.',
    });
  });
  return Buffer.from(plain, 'latin1');
}

/** Pairs of digits, which spaces, colons, commas or 0x may set apart. */
export function parseHexBytes(text: string): Buffer {
  const groups = text.split(/[\s:,]+/).map((group) => group.replace(/^0x/i, ''));
  const wrong = groups.find((group) => group.length % 2 === 1 || /[^\da-f]/i.test(group));
  if (wrong === undefined) return Buffer.from(groups.join(''), 'hex');
  throw new PalmError('bad-input', `"${wrong.slice(0, 40)}" is not pairs of hex digits`);
}

/** The layout of `hexdump -C`, for bytes that arrive in pieces. */
export class HexDump {
  private rest: Buffer = Buffer.alloc(0);
  private offset = 0;

  /** The rows that are now whole. */
  push(chunk: Buffer): string {
    let rows = '';
    this.rest = Buffer.concat([this.rest, chunk]);
    while (this.rest.length >= ROW) rows += this.takeRow();
    return rows;
  }

  /** The row that is not. */
  flush(): string {
    return this.rest.length > 0 ? this.takeRow() : '';
  }

  private takeRow(): string {
    const row = this.rest.subarray(0, ROW);
    const pairs = row
      .toString('hex')
      .replace(/../g, '$& ')
      .replace(/^.{24}/, '$& ');
    const text = row.toString('latin1').replace(/[^ -~]/g, '.');
    const address = this.offset.toString(16).padStart(8, '0');
    this.rest = this.rest.subarray(ROW);
    this.offset += row.length;
    return `${address}  ${pairs.padEnd(50)}|${text}|\n`;
  }
}
