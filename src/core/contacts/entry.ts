// One slot of a phone book, with the fields of +CPBR (3GPP TS 27.007, 8.12).
import { NUMBER_INTERNATIONAL, NUMBER_UNKNOWN, withPlus } from '../text/dial-number.ts';
import { count } from '../text/words.ts';

/** The text that a USIM or a phone may keep beside the name and the number. */
export const TEXT_DETAILS = ['secondName', 'email', 'group', 'sipUri', 'telUri'] as const;
export type TextDetail = (typeof TEXT_DETAILS)[number];

export interface Entry extends Readonly<Record<TextDetail, string | null>> {
  readonly book: string;
  /** The phone's own slot number; null for an entry from a file that has none. */
  readonly index: number | null;
  readonly name: string;
  /** Empty in a slot that holds only a name. */
  readonly number: string;
  /** The type of address: 129, 145 and so on. */
  readonly type: number;
  readonly secondNumber: string | null;
  readonly secondType: number | null;
  readonly hidden: boolean;
}

/** An entry that has its slot. */
export interface PlacedEntry extends Entry {
  readonly index: number;
}

export type EntryFields = { readonly [K in keyof Entry]?: Entry[K] | null } & Pick<Entry, 'book'>;

export interface Book {
  readonly book: string;
  /** The number of slots, where it is known. */
  readonly capacity: number | null;
  readonly entries: readonly Entry[];
}

/**
 * Fills in what is left out, and makes each number agree with its type, so that equal entries look equal.
 * The types and the details may come from a second object, which spares large files a merge for each entry.
 */
export function makeEntry(fields: EntryFields, details: Omit<EntryFields, 'book' | 'index'> = fields): Entry {
  const [number, type] = agree(fields.number ?? '', details.type);
  const second = fields.secondNumber ? agree(fields.secondNumber, details.secondType) : null;
  return {
    book: fields.book,
    index: fields.index ?? null,
    name: fields.name ?? '',
    number,
    type,
    secondNumber: second?.[0] ?? null,
    secondType: second?.[1] ?? null,
    secondName: details.secondName || null,
    email: details.email || null,
    group: details.group || null,
    sipUri: details.sipUri || null,
    telUri: details.telUri || null,
    hidden: details.hidden ?? false,
  };
}

function agree(number: string, givenType: number | null | undefined): [string, number] {
  const type = isAddressType(givenType) && number !== '' ? givenType : NUMBER_UNKNOWN;
  const international = withPlus('1', type) !== '1';
  if (number.startsWith('+')) return [number, international ? type : NUMBER_INTERNATIONAL];
  // No country code begins with 0, so there the type is what is wrong.
  if (international && number.startsWith('0')) return [number, NUMBER_UNKNOWN];
  return [withPlus(number, type), type];
}

export function isAddressType(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 128 && (value as number) <= 255;
}

/** Equal for entries that hold the same, wherever they are and whatever their types of address. */
export function contentKey(entry: Entry): string {
  const details = TEXT_DETAILS.map((detail) => entry[detail]);
  return JSON.stringify([entry.name, entry.number, entry.secondNumber, entry.hidden, details]);
}

export function isIdentical(a: Entry, b: Entry): boolean {
  return a.type === b.type && a.secondType === b.secondType && contentKey(a) === contentKey(b);
}

/** `"Ada Moss" +447700900123`, for messages. */
export function describeEntry({ name, number }: Pick<Entry, 'name' | 'number'>): string {
  return `"${name}" ${number}`.trimEnd();
}

export function countEntries(amount: number): string {
  return count(amount, 'entry', 'entries');
}
