// vCards in and out. The X-PALM properties keep what a vCard has no place for.
import { PalmError } from '../../error.ts';
import { numberType } from '../../text/dial-number.ts';
import { toHex } from '../../text/ucs2.ts';
import { joinName, type Collector, type Contact } from '../collector.ts';
import type { Book, Entry } from '../entry.ts';
import { loadValueDecoder, openMixedText, type ValueDecoder } from './mixed-text.ts';
import {
  contentLines,
  escapeText,
  foldLine,
  fromQuotedPrintable,
  isQuotedPrintable,
  splitComponents,
  unescapeText,
} from './vcard-lines.ts';

const VERSION = 1;
const SECOND_NUMBER = ';TYPE=X-PALM-SECOND';
const READ = /^(FN|N|TEL|EMAIL|X-PALM-.*|X-GAMMU-(MEMORY|LOCATION))$/;
/** A vCard's text cannot hold these, so such a value, or one with outer spaces, is also percent-encoded. */
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f]/g;
const TEXT_PROPERTIES = {
  name: 'FN',
  email: 'EMAIL',
  secondName: 'X-PALM-SECOND-NAME',
  group: 'X-PALM-GROUP',
  sipUri: 'X-PALM-SIP-URI',
  telUri: 'X-PALM-TEL-URI',
} as const;
const TEXT_FIELDS = Object.entries(TEXT_PROPERTIES) as [keyof typeof TEXT_PROPERTIES, string][];

interface Card {
  readonly where: string;
  readonly numbers: string[];
  /** The first value of each property, still escaped. */
  readonly values: Map<string, string>;
}

export async function readVcards(
  bytes: Buffer,
  encoding: string | undefined,
  collector: Collector,
): Promise<void> {
  const { text, raw } = await openMixedText(bytes, encoding);
  const decoders = new Map<string | undefined, ValueDecoder>();
  let card: Card | null = null;
  let cards = 0;
  let nested = 0;
  let previous: string | null = null;
  for (const { line, name, parameters, value } of contentLines(text)) {
    const edge = (name === 'BEGIN' || name === 'END') && /^\s*VCARD[\s\x1a]*$/i.test(value) ? name : null;
    if (!card) {
      if (edge !== 'BEGIN') throw damaged(`line ${line} is outside any BEGIN:VCARD and END:VCARD`);
      card = { where: `card ${++cards} (line ${line})`, numbers: [], values: new Map() };
    } else if (edge === 'BEGIN') {
      // In 2.1 an agent's card stands inside its owner's.
      if (previous !== 'AGENT') throw damaged(`${card.where} has no END:VCARD`);
      nested++;
    } else if (edge === 'END' && nested > 0) nested--;
    else if (edge === 'END') {
      collector.add(card.where, toContact(card));
      card = null;
    } else if (nested === 0 && name !== null && READ.test(name)) {
      let decoded = value;
      if (raw || isQuotedPrintable(parameters)) {
        const charset = /;CHARSET="?([^";]+)/.exec(parameters)?.[1] ?? (raw ? encoding : undefined);
        const decode = decoders.get(charset) ?? (await loadValueDecoder(charset));
        decoders.set(charset, decode);
        decoded = decode(
          isQuotedPrintable(parameters) ? fromQuotedPrintable(value, raw) : value,
          `line ${line}`,
        );
      }
      note(card, name, parameters, decoded);
    }
    previous = name;
  }
  if (card) throw damaged(`${card.where} has no END:VCARD`);
}

function damaged(fault: string): PalmError {
  return new PalmError('bad-file', `${fault}: the file is cut short or damaged`);
}

function note(card: Card, name: string, parameters: string, value: string): void {
  if (name === 'TEL' && !parameters.includes(SECOND_NUMBER)) card.numbers.push(unescapeText(value));
  else if (value !== '' && !card.values.has(name)) card.values.set(name, value);
}

function toContact({ numbers, values }: Card): Contact {
  const text = (property: string): string | undefined => {
    const value = values.get(property);
    return value && unescapeText(value.trim());
  };
  const exact = (property: string): string | undefined => {
    const encoded = values.has(property) ? values.get(`X-PALM-EXACT-${property}`) : undefined;
    return encoded ? Buffer.from(encoded.replaceAll('%', ''), 'hex').toString() : text(property);
  };
  const version = Number(text('X-PALM-VERSION'));
  if (version > VERSION) {
    const message = `palm's vCard version ${version} is newer than this palm, which reads up to version ${VERSION}`;
    throw new PalmError('newer-format', message);
  }
  const structuredName = (): string => {
    const [family, given, middle] = splitComponents(values.get('N') ?? '');
    return joinName([given, middle, family]);
  };
  return {
    book: text('X-PALM-BOOK') ?? text('X-GAMMU-MEMORY'),
    index: text('X-PALM-INDEX') ?? text('X-GAMMU-LOCATION'),
    name: exact('FN') || structuredName(),
    numbers,
    type: Number(text('X-PALM-TYPE')),
    secondNumber: text('TEL'),
    secondType: Number(text('X-PALM-SECOND-TYPE')),
    secondName: exact(TEXT_PROPERTIES.secondName),
    email: exact(TEXT_PROPERTIES.email),
    group: exact(TEXT_PROPERTIES.group),
    sipUri: exact(TEXT_PROPERTIES.sipUri),
    telUri: exact(TEXT_PROPERTIES.telUri),
    hidden: values.has('X-PALM-HIDDEN'),
    freeText: true,
    foreign: !values.has('X-PALM-BOOK'),
  };
}

export function writeVcards(books: readonly Book[]): string {
  return books.flatMap(({ entries }) => entries.map(writeCard)).join('');
}

function writeCard(entry: Entry): string {
  const plain = (text: string): string => escapeText(text.replace(CONTROLS, ' '));
  const lines = ['BEGIN:VCARD', 'VERSION:3.0', `N:;${plain(entry.name)};;;`];
  for (const [field, property] of TEXT_FIELDS) {
    const text = entry[field];
    if (text === null) continue;
    lines.push(`${property}:${plain(text)}`);
    if (text.search(CONTROLS) >= 0 || text !== text.trim())
      lines.push(`X-PALM-EXACT-${property}:${percentEncode(text)}`);
  }
  const { number, type, secondNumber, secondType } = entry;
  if (number) lines.push(`TEL:${plain(number)}`);
  if (secondNumber) lines.push(`TEL${SECOND_NUMBER}:${plain(secondNumber)}`);
  lines.push(`X-PALM-VERSION:${VERSION}`, `X-PALM-BOOK:${entry.book}`);
  if (entry.index !== null) lines.push(`X-PALM-INDEX:${entry.index}`);
  if (type !== numberType(number)) lines.push(`X-PALM-TYPE:${type}`);
  if (secondNumber && secondType !== numberType(secondNumber)) lines.push(`X-PALM-SECOND-TYPE:${secondType}`);
  if (entry.hidden) lines.push('X-PALM-HIDDEN:1');
  lines.push('END:VCARD', '');
  return lines.map(foldLine).join('\r\n');
}

function percentEncode(text: string): string {
  return toHex(Buffer.from(text)).replace(/../g, '%$&');
}
