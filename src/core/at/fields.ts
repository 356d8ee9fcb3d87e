// The values of a reply line (V.250, 5.7.3), read loosely: modems pad, omit and misquote them.

interface Field {
  readonly text: string;
  readonly quoted: boolean;
  /** What stood between brackets. */
  readonly group: Fields | null;
}

/** A quote ends a string only before a separator, so that a name may hold one. */
const QUOTED = /"(.*?)(?:"\s*(?=[,)]|$)|$)/sy;
const BARE_IN_GROUP = /[^,)]*/y;
const BARE = /[^,]*/y;
const DEEPEST_GROUP = 8;

export class Fields {
  constructor(private readonly fields: readonly Field[]) {}

  get length(): number {
    return this.fields.length;
  }

  /** The text without its quotes; null when the field is missing. A negative index counts from the end. */
  text(index: number): string | null {
    const field = this.fields.at(index);
    return field && (field.quoted || field.text !== '') ? field.text : null;
  }

  isQuoted(index: number): boolean {
    return this.fields.at(index)?.quoted ?? false;
  }

  int(index: number): number | null {
    const text = this.text(index)?.trim() ?? '';
    return /^[-+]?\d+$/.test(text) ? Number(text) : null;
  }

  hex(index: number): number | null {
    const text = this.text(index)?.trim() ?? '';
    return /^(0x)?[\da-f]+$/i.test(text) ? parseInt(text, 16) : null;
  }

  /** The fields between brackets. A lone value counts as a list of one. */
  group(index: number): Fields {
    const field = this.fields.at(index);
    return field?.group ?? new Fields(field && this.text(index) !== null ? [field] : []);
  }

  isGroup(index: number): boolean {
    return Boolean(this.fields.at(index)?.group);
  }

  /** Every value, those in brackets included. */
  texts(): string[] {
    return this.fields.flatMap(({ text, group }) => group?.texts() ?? (text === '' ? [] : [text]));
  }

  /** The least and the most of `(1-250)`, `1-250` or `(0,2-4)`; null for `()`. */
  range(index: number): readonly [least: number, most: number] | null {
    const ends = this.spans(index).flat();
    return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : null;
  }

  /** Whether a list such as `(0,2-4)` has the value. */
  allows(index: number, value: number): boolean {
    return this.spans(index).some(([least, most]) => value >= least && value <= most);
  }

  private spans(index: number): [number, number][] {
    return this.group(index)
      .texts()
      .flatMap((text) => {
        const [, least, most] = /^(\d+)(?:\s*-\s*(\d+))?$/.exec(text.trim()) ?? [];
        return least === undefined ? [] : [[Number(least), Number(most ?? least)]];
      });
  }
}

/** The line without its `+CPBR:`. */
export function stripPrefix(line: string): string {
  return line.replace(/^[+^*#%$_!@][A-Z][\w ]*:\s*/i, '');
}

export function parseFields(line: string): Fields {
  const text = stripPrefix(line);
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const readField = (depth: number): Field => {
    while (text[at] === ' ') at++;
    if (text[at] === '(' && depth < DEEPEST_GROUP) {
      at++;
      return { text: '', quoted: false, group: readList(depth + 1) };
    }
    const quoted = take(QUOTED);
    const value = quoted ? quoted[1] : take(depth > 0 ? BARE_IN_GROUP : BARE)?.[0].trim();
    return { text: value ?? '', quoted: quoted !== null, group: null };
  };
  const readList = (depth: number): Fields => {
    const fields: Field[] = [];
    do {
      fields.push(readField(depth));
      // Skips what strays between a field and its separator.
      take(depth > 0 ? BARE_IN_GROUP : BARE);
    } while (text[at++] === ',');
    return new Fields(fields);
  };
  return text === '' ? new Fields([]) : readList(0);
}
