// palm's own backup, and the array of entries that `palm phb list --json` prints.
import { safeJson } from '../../text/escape.ts';
import { badKey, checkEnvelope, isJsonObject, parseJson, type JsonObject } from '../../text/json-document.ts';
import { isBookCode } from '../books.ts';
import type { Collector, Contact } from '../collector.ts';
import { isAddressType, TEXT_DETAILS, type Book } from '../entry.ts';

const BACKUP = { name: 'palm-phonebook', version: 1 } as const;
const TEXT_KEYS = ['book', 'name', 'number', 'secondNumber', ...TEXT_DETAILS];

export function readJson(text: string, collector: Collector): void {
  const value = parseJson(text);
  if (Array.isArray(value)) return readEntries(value, null, collector);
  checkEnvelope(value, { ...BACKUP, read: ({ books }) => readBooks(books, collector) });
}

function readBooks(books: unknown, collector: Collector): void {
  if (!Array.isArray(books)) throw badKey('books', 'an array');
  for (const [at, item] of books.entries()) {
    const { book, capacity, entries }: JsonObject = isJsonObject(item) ? item : {};
    if (typeof book !== 'string' || !isBookCode(book))
      throw badKey(`books[${at}].book`, 'a code such as "SM"');
    if (!Array.isArray(entries)) throw badKey(`books[${at}].entries`, 'an array');
    collector.declareBook(book, Number.isInteger(capacity) ? (capacity as number) : null);
    readEntries(entries, book, collector);
  }
}

function readEntries(entries: readonly unknown[], book: string | null, collector: Collector): void {
  for (const [at, item] of entries.entries()) {
    const where = `${book === null ? '' : `${book} `}entry ${at + 1}`;
    const fault = findFault(item);
    if (fault !== null) {
      collector.reject(where, fault, book);
      continue;
    }
    const contact = item as JsonObject & Contact & { readonly number?: string | null };
    collector.add(
      where,
      Object.assign(contact, { book: book ?? contact.book, numbers: [contact.number ?? ''] }),
    );
  }
}

function findFault(item: unknown): string | null {
  if (!isJsonObject(item) || !('name' in item && 'number' in item))
    return 'an entry must be an object with a "name" and a "number"';
  const notText = TEXT_KEYS.find((key) => typeof (item[key] ?? '') !== 'string');
  if (notText) return `"${notText}" must be a string`;
  const notType = ['type', 'secondType'].find((key) => !isAddressType(item[key] ?? 129));
  if (notType) return `"${notType}" must be a number from 128 to 255`;
  if (typeof (item.index ?? 0) === 'object') return '"index" must be a number';
  return typeof (item.hidden ?? false) === 'boolean' ? null : '"hidden" must be true or false';
}

/** One entry on each line, so that two backups compare well with diff. */
export function writeJson(books: readonly Book[]): string {
  const lines = (items: readonly string[]): string => (items.length === 0 ? '' : `\n${items.join(',\n')}\n`);
  const written = books.map(({ book, capacity, entries }) => {
    const rows = entries.map((entry) => `  ${safeJson(entry)}`);
    return `{"book":"${book}","capacity":${capacity},"entries":[${lines(rows)}]}`;
  });
  return `{"format":"${BACKUP.name}","version":${BACKUP.version},"books":[${lines(written)}]}\n`;
}
