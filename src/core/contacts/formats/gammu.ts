// Gammu's backup, gammu-backup(5): an INI file with a section for each contact.
import { PalmError } from '../../error.ts';
import { fromUcs2 } from '../../text/ucs2.ts';
import { joinName, type Collector, type Contact } from '../collector.ts';
import { loadValueDecoder, openMixedText } from './mixed-text.ts';

interface Section {
  readonly title: string;
  /** By key, in lower case. */
  readonly values: Map<string, string>;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r' };

export async function readGammu(
  bytes: Buffer,
  encoding: string | undefined,
  collector: Collector,
): Promise<void> {
  const { text, raw } = await openMixedText(bytes, encoding);
  // Gammu opens its files with this remark and closes them with a checksum, which an edit makes wrong.
  if (/^; This file format was designed for Gammu/.test(text) && !/^\[Checksum\]/im.test(text)) {
    throw new PalmError('bad-file', 'the Gammu backup has no [Checksum] at its end, so it is cut short', {
      hint: 'If you took that section out yourself, put back a last line "[Checksum]".',
    });
  }
  const decode = raw ? await loadValueDecoder(encoding) : null;
  for (const { title, values } of sections(text)) {
    const memory = /^(SIM|Phone)PBK/i.exec(title)?.[1];
    if (!memory) continue;
    const fields: [type: string, text: string][] = [];
    for (const [key, type] of values) {
      const stem = /^(entry\d+)type$/.exec(key)?.[1];
      if (!stem || !/^(number|email)|name$|^company$/i.test(type)) continue;
      const hex = values.get(`${stem}textunicode`);
      const quoted = /^"(.*)"$/s.exec(values.get(`${stem}text`) ?? '')?.[1];
      if (hex !== undefined && /^([\dA-F]{4})*$/i.test(hex))
        fields.push([type, fromUcs2(Buffer.from(hex, 'hex'))]);
      else if (hex === undefined && quoted !== undefined) {
        const decoded = decode ? decode(quoted, `[${title}]`) : quoted;
        fields.push([
          type,
          decoded.replace(/\\([nr\\,;])/g, (_, letter: string) => ESCAPES[letter] ?? letter),
        ]);
      } else throw new PalmError('bad-file', `the ${type} of [${title}] is cut short or damaged`);
    }
    const book = memory.toUpperCase() === 'SIM' ? 'SM' : 'ME';
    collector.add(`[${title}]`, {
      ...toContact(fields),
      book,
      index: Number(values.get('location')) || null,
    });
  }
}

function* sections(text: string): Generator<Section> {
  let section: Section | undefined;
  for (const [line] of text.matchAll(/[^\r\n]+/g)) {
    const title = /^\s*\[(.*)\]\s*$/.exec(line)?.[1];
    const equals = line.indexOf('=');
    if (title !== undefined) {
      if (section) yield section;
      section = { title, values: new Map() };
    } else if (equals > 0) {
      section?.values.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
    }
  }
  if (section) yield section;
}

function toContact(fields: readonly (readonly [type: string, text: string])[]): Contact {
  const first = (wanted: string): string | undefined =>
    fields.find(([type]) => type.toLowerCase() === wanted)?.[1];
  const parts = [first('firstname'), first('secondname'), first('lastname')];
  return {
    name: first('name') || joinName(parts, first('formalname'), first('company'), first('nickname')),
    numbers: fields.filter(([type]) => /^number/i.test(type)).map(([, text]) => text),
    email: first('email'),
    freeText: true,
    foreign: true,
  };
}
