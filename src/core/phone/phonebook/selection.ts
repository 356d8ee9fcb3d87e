// Selecting a phone book for a session, and putting the phone's own choice back: 3GPP TS 27.007, 8.11.
import { bookKind, isBookCode } from '../../contacts/books.ts';
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import { listWords } from '../../text/words.ts';
import { sendWithWords, useCharset } from '../charset-selection.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { needSim, readSimState } from '../sim.ts';

/** A SIM can take this long to read or write a record. */
export const BOOK_TIMEOUT = 40_000;
const SELECTED = 'phone book';
const STATUS_HANGS = '+CPBS? hangs';

export interface BookStatus {
  readonly book: string | null;
  readonly used: number | null;
  readonly total: number | null;
}

const UNKNOWN: BookStatus = { book: null, used: null, total: null };

/** The phone's own memory may work without a SIM. */
async function needSimFor(phone: Phone, onSim: boolean): Promise<void> {
  try {
    await needSim(phone);
  } catch (error) {
    if (onSim || !hasCode(error, 'sim-missing')) throw error;
  }
}

/** The codes of the books that the phone lists. */
export function listBooks(phone: Phone): Promise<readonly string[]> {
  return phone.remember('phone books', async () => {
    await needSimFor(phone, false);
    const { rows } = await phone.send('AT+CPBS=?');
    const codes = rows.flatMap((row) => row.texts()).map((code) => decodeIfUcs2Hex(code).toUpperCase());
    return [...new Set(codes.filter(isBookCode))];
  });
}

/** What the phone says of the selected book. Some say nothing outside SM, and are asked that only once. */
export async function readStatus(phone: Phone): Promise<BookStatus> {
  if (phone.known.has(STATUS_HANGS) && phone.known.get(SELECTED) !== 'SM') return UNKNOWN;
  try {
    const row = (await phone.send('AT+CPBS?')).rows.at(-1);
    const book = decodeIfUcs2Hex(row?.text(0) ?? '').toUpperCase();
    return { book: isBookCode(book) ? book : null, used: row?.int(1) ?? null, total: row?.int(2) ?? null };
  } catch (error) {
    if (hasCode(error, 'timeout')) phone.known.set(STATUS_HANGS, true);
    else if (!isRefusal(error) || error.exit === 5) throw error;
    return UNKNOWN;
  }
}

export async function selectBook(phone: Phone, book: string): Promise<BookStatus> {
  await needSimFor(phone, bookKind(book).onSim);
  const found = phone.known.has(SELECTED) ? null : await readStatus(phone);
  if (found) phone.known.set(SELECTED, found.book);
  const before = phone.known.get(SELECTED) as string | null;
  const apply = (): Promise<void> => select(phone, book);
  if (before === book) phone.record('the phone book', { apply, restore: null });
  else await phone.change('the phone book', { apply, restore: before ? () => select(phone, before) : null });
  const status = found?.book === book ? found : await readStatus(phone);
  if (status.book === null || status.book === book) return status;
  phone.known.set(SELECTED, status.book);
  throw new PalmError('unsupported', `asked for the book ${book}, the phone selected ${status.book}`);
}

async function select(phone: Phone, book: string): Promise<void> {
  const send = (): Promise<unknown> =>
    sendWithWords(phone, (word) => `AT+CPBS=${word(book)}`, { timeout: BOOK_TIMEOUT });
  try {
    await send();
  } catch (error) {
    if (hasCode(error, 'pin2-required')) await unlockBook(phone, book).then(send);
    else throw isRefusal(error) && error.exit !== 5 ? await explainRefusal(phone, book, error) : error;
  }
  phone.known.set(SELECTED, book);
}

async function explainRefusal(phone: Phone, book: string, error: PalmError): Promise<PalmError> {
  const books = await listBooks(phone);
  if (books.length === 0 || books.includes(book)) return error;
  return new PalmError('unsupported', `the phone has no book ${book}, only ${listWords(books, 'and')}`, {
    device: error.device,
  });
}

/** Enters PIN2: through +CPIN where the SIM is asking for it, else as the password of +CPBS. */
export async function unlockBook(phone: Phone, book: string): Promise<void> {
  const { enterPin2 } = await import('../pin-entry.ts');
  const state = await readSimState(phone);
  if (state === 'puk2-required') throw new PalmError(state, `${book} is behind PIN2, which is blocked`);
  // Under UCS2 a modem might read the digits as hex, and spend an attempt on the wrong code.
  await useCharset(phone, ['IRA', 'GSM', '8859-1', 'UTF-8']);
  await enterPin2(phone, (pin2) =>
    state === 'pin2-required' ? `AT+CPIN="${pin2}"` : `AT+CPBS="${book}","${pin2}"`,
  );
}
