// Chooses the encoding of a content and cuts it into the user data of its parts.
import { PalmError } from '../error.ts';
import { ESCAPE, toSeptets } from '../text/gsm-alphabet.ts';
import { toUcs2 } from '../text/ucs2.ts';
import type { Encoding } from './coding-scheme.ts';
import { partElement, portsElement, tableElements, type HeaderElement, type Ports } from './header.ts';
import { alphabetOf, tableChoices } from './language.ts';
import { bodyCapacity, type UserData } from './user-data.ts';

/** The header counts parts in one octet. */
export const MAX_PARTS = 255;

export interface Content {
  /** A text, or bytes to go as 8-bit data. */
  readonly content: string | Uint8Array;
  /** Left out, a text goes in gsm7 whenever it fits that alphabet, else in ucs2. As 8bit it is UTF-8. */
  readonly encoding?: Encoding;
  /** Allows this language's shift tables, which not every phone can read. */
  readonly language?: string;
  readonly ports?: Ports;
  readonly portBits?: 8 | 16;
  /** The reference that ties the parts together, up to 65535. Left out, one is chosen. */
  readonly partRef?: number;
  /** Further elements, for every part. */
  readonly header?: readonly HeaderElement[];
}

export interface Split {
  readonly encoding: Encoding;
  readonly parts: readonly UserData[];
}

interface Candidate extends UserData {
  readonly encoding: Encoding;
}

const references = { last: Math.floor(Math.random() * 256) };

/** Counts on from a random start, so that messages of one run never share a reference by chance. */
const nextRef = (): number => (references.last = (references.last + 1) % 256);

function describeMisfit(text: string, language: string | null): PalmError {
  const fits = (character: string): boolean =>
    tableChoices(language).some((tables) => toSeptets(character, alphabetOf(tables)));
  const misfit = [...new Set(text)].find((character) => !fits(character));
  const point = misfit?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  const what = misfit ? `"${misfit}" (U+${point})` : 'this mix of characters';
  return new PalmError('bad-input', `the GSM 7-bit alphabet lacks ${what}`, {
    hint: 'Leave the encoding to palm, or use ucs2.',
  });
}

function candidates({ content, encoding, language }: Content): Candidate[] {
  if (typeof content !== 'string' || encoding === '8bit') {
    if ((encoding ?? '8bit') !== '8bit') throw new PalmError('usage', `binary data cannot go as ${encoding}`);
    return [{ encoding: '8bit', header: [], body: Buffer.from(content) }];
  }
  const asUcs2 = (): Candidate[] => [{ encoding: 'ucs2', header: [], body: toUcs2(content) }];
  if (encoding === 'ucs2') return asUcs2();
  const fitting = tableChoices(language ?? null).flatMap((tables): Candidate[] => {
    const septets = toSeptets(content, alphabetOf(tables));
    return septets ? [{ encoding: 'gsm7', header: tableElements(tables), body: Buffer.from(septets) }] : [];
  });
  if (fitting.length > 0) return fitting;
  if (encoding === 'gsm7') throw describeMisfit(content, language ?? null);
  return asUcs2();
}

/** How many bytes before `end` are the first half of a character: an escape, or a high surrogate. */
function overhang({ encoding, body }: Candidate, end: number): number {
  if (encoding === 'gsm7') return body[end - 1] === ESCAPE ? 1 : 0;
  return encoding === 'ucs2' && ((body[end - 2] ?? 0) & 0xfc) === 0xd8 ? 2 : 0;
}

function cut(candidate: Candidate, shared: readonly HeaderElement[], ref: number): Split {
  const { encoding, body } = candidate;
  const header = [...shared, ...candidate.header];
  if (body.length <= bodyCapacity(encoding, header)) return { encoding, parts: [{ header, body }] };
  const room = bodyCapacity(encoding, [...header, partElement({ ref, index: 1, count: 1 })]);
  if (room < 4) throw new PalmError('too-large', 'the header leaves no room for the text');
  const bodies: Buffer[] = [];
  for (let start = 0; start < body.length;) {
    const end = start + room >= body.length ? body.length : start + room - overhang(candidate, start + room);
    bodies.push(body.subarray(start, end));
    start = end;
  }
  const parts = bodies.map((piece, index) => ({
    header: [...header, partElement({ ref, index: index + 1, count: bodies.length })],
    body: piece,
  }));
  return { encoding, parts };
}

/** Of the ways to encode the content, the one with the fewest parts. */
export function splitContent(content: Content): Split {
  const tooLong = (): PalmError =>
    new PalmError('too-large', `the message needs more than ${MAX_PARTS} parts, which is the limit of SMS`);
  if (content.content.length > MAX_PARTS * bodyCapacity('gsm7', [])) throw tooLong();
  const { ports, portBits, header = [] } = content;
  const shared = ports ? [portsElement(ports, portBits), ...header] : header;
  const ref = content.partRef ?? nextRef();
  const best = candidates(content)
    .map((candidate) => cut(candidate, shared, ref))
    .reduce((kept, other) => (other.parts.length < kept.parts.length ? other : kept));
  if (best.parts.length > MAX_PARTS) throw tooLong();
  return best;
}
