// The values of a set command, read strictly (V.250, 5.4.2): what a real modem might refuse, this refuses.
import { syntaxError } from './service.ts';

interface Value {
  readonly text: string;
  readonly quoted: boolean;
}

export class Arguments {
  private readonly values: Value[] = [];

  /** `source` is all that followed the `=`. */
  constructor(readonly source: string) {
    const next = / *(?:"([^"]*)"|([^",]*)) *(,|$)/y;
    for (let more = true; more;) {
      const match = next.exec(source);
      if (!match) throw syntaxError();
      const [, string, bare = '', separator] = match;
      const text = string?.replace(/\\([\dA-F]{2})/gi, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      );
      this.values.push({ text: text ?? bare.trim(), quoted: string !== undefined });
      more = separator === ',';
    }
  }

  get length(): number {
    return this.values.length;
  }

  has(index: number): boolean {
    const value = this.values[index];
    return value !== undefined && (value.quoted || value.text !== '');
  }

  isQuoted(index: number): boolean {
    return this.values[index]?.quoted ?? false;
  }

  /** A number in a range. Without a fallback it must be there. */
  int(index: number, least = 0, most = Number.MAX_SAFE_INTEGER, fallback?: number): number {
    if (!this.has(index) && fallback !== undefined) return fallback;
    const text = this.bare(index);
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) throw syntaxError();
    return Number(text);
  }

  /** A quoted string. Without a fallback it must be there. */
  string(index: number, fallback?: string): string {
    if (!this.has(index) && fallback !== undefined) return fallback;
    if (!this.isQuoted(index)) throw syntaxError();
    return this.values[index]?.text ?? '';
  }

  /** A value that must come without quotes. */
  bare(index: number): string {
    if (!this.has(index) || this.isQuoted(index)) throw syntaxError();
    return this.values[index]?.text ?? '';
  }
}
