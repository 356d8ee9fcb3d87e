// Whether an entry fits a book, and what it becomes if it is cut to fit.
import { toSeptets } from '../text/gsm-alphabet.ts';
import { bookKind } from './books.ts';
import { TEXT_DETAILS, type Entry, type TextDetail } from './entry.ts';
import { isStorableNumber, whyNotNumber } from './number.ts';

/** What +CPBR=? reports. A length is null where the phone does not say. */
export interface BookLimits {
  readonly book: string;
  readonly first: number;
  readonly last: number;
  readonly nameLength: number | null;
  readonly numberLength: number | null;
  /** The room for each detail that the book has; null for a book of names and numbers only. */
  readonly details: Readonly<Partial<Record<TextDetail, number>>> | null;
}

export interface Destination extends BookLimits {
  /** Whether one of the phone's character sets can carry the text. */
  canExpress(text: string): boolean;
}

export interface Misfit {
  readonly message: string;
  /** Whether `cutToFit` mends it. */
  readonly cuttable: boolean;
}

const LABELS: Readonly<Record<TextDetail | 'name', string>> = {
  name: 'name',
  secondName: 'second name',
  email: 'e-mail address',
  group: 'group',
  sipUri: 'SIP URI',
  telUri: 'tel URI',
};

/** A zero ends a name in most firmware, FFFF is a SIM's padding, and half a surrogate pair is no character. */
const UNSTORABLE = /[\0\uffff\p{Surrogate}]/u;

export function capacityOf({ first, last }: BookLimits): number {
  return Math.max(0, last - first + 1);
}

/** On a SIM, a byte for each GSM septet, or else a marker and two bytes a character (ETSI TS 102 221, annex A). */
function roomNeeded(text: string, book: string): number {
  if (!bookKind(book).onSim) return text.length;
  return toSeptets(text)?.length ?? 1 + 2 * text.length;
}

function roomFor(field: TextDetail | 'name', limits: BookLimits): number {
  return field === 'name' ? (limits.nameLength ?? Infinity) : (limits.details?.[field] ?? 0);
}

export function findMisfits(entry: Entry, destination: Destination): Misfit[] {
  const { book, numberLength, details } = destination;
  const misfits: Misfit[] = [];
  const report = (cuttable: boolean, message: string): void => void misfits.push({ message, cuttable });
  for (const field of ['name', ...TEXT_DETAILS] as const) {
    const text = entry[field];
    if (!text) continue;
    const [room, needed] = [roomFor(field, destination), roomNeeded(text, book)];
    const subject = `the ${LABELS[field]} "${text}"`;
    if (room === 0) report(true, `${book} has no field for ${subject}`);
    else if (UNSTORABLE.test(text) || !destination.canExpress(text)) {
      report(field !== 'name', `${subject} cannot be written in the phone's character sets`);
    } else if (needed > room) report(true, `${subject} is too long: ${describeRoom(text, room, book)}`);
  }
  for (const number of [entry.number, entry.secondNumber]) {
    if (!number) continue;
    const digits = number.replace(/^\+/, '').length;
    if (!isStorableNumber(number)) report(false, whyNotNumber(number));
    else if (digits > (numberLength ?? Infinity)) {
      report(false, `the number ${number} has ${digits} digits, and ${book} holds ${numberLength}`);
    }
  }
  if (entry.hidden && !details) report(true, `${book} cannot hide an entry`);
  return misfits;
}

function describeRoom(text: string, room: number, book: string): string {
  if (bookKind(book).onSim && toSeptets(text) === null) {
    return `${text.length} characters, and ${book} holds ${(room - 1) >> 1} when any is outside the GSM alphabet`;
  }
  const doubled = roomNeeded(text, book) > text.length ? ' (each of ^{}[]~|\\€ counts twice)' : '';
  return `${roomNeeded(text, book)} characters${doubled}, and ${book} holds ${room}`;
}

/** The entry without the details that do not fit: half an address is worth nothing. */
export function dropUnfitDetails(entry: Entry, destination: Destination): Entry {
  const fits = (field: TextDetail, text: string): boolean =>
    roomNeeded(text, destination.book) <= roomFor(field, destination) &&
    !UNSTORABLE.test(text) &&
    destination.canExpress(text);
  const unfit = TEXT_DETAILS.filter((field) => entry[field] !== null && !fits(field, entry[field]));
  const unhidden = entry.hidden && !destination.details;
  if (unfit.length === 0 && !unhidden) return entry;
  return {
    ...entry,
    ...Object.fromEntries(unfit.map((field) => [field, null])),
    hidden: entry.hidden && !unhidden,
  };
}

/** The entry with its name cut between two whole characters, and without the details that do not fit. */
export function cutToFit(entry: Entry, destination: Destination): Entry {
  const room = roomFor('name', destination);
  let name = entry.name;
  if (roomNeeded(name, destination.book) > room) {
    name = '';
    for (const { segment } of new Intl.Segmenter().segment(entry.name.slice(0, room + 32))) {
      if (roomNeeded(name + segment, destination.book) > room) break;
      name += segment;
    }
    name = name.trimEnd();
  }
  return { ...dropUnfitDetails(entry, destination), name };
}
