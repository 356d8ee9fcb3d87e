// Writing slots with +CPBW (3GPP TS 27.007, 8.14). Every write is read back.
import { bookKind } from '../../contacts/books.ts';
import type { SlotChange } from '../../contacts/diff.ts';
import { contentKey, describeEntry, TEXT_DETAILS, type Entry } from '../../contacts/entry.ts';
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import { toSeptets } from '../../text/gsm-alphabet.ts';
import { useCharset } from '../charset-selection.ts';
import { CHARSETS, type Charset } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { checkableSpellings } from './escapes.ts';
import { readBook, readSlots, type ReadBook } from './read.ts';
import { BOOK_TIMEOUT, selectBook, unlockBook } from './selection.ts';
import { noteNumbersInHex, numbersInHex, numbersSeenInHex, useBookCharset } from './text.ts';

/** How many slots are written before they are read back. */
const BATCH = 25;
/** A phone that fails this many slots is given no more. */
const MOST_FAILURES = 10;
const NARROW_SETS = [CHARSETS.IRA, CHARSETS.GSM, CHARSETS['UTF-8'], CHARSETS['8859-1']];

export interface WriteFailure {
  readonly change: SlotChange;
  readonly error: PalmError;
}

/** What has become of the changes so far. It is the caller's, so that it outlives a lost link. */
export interface WriteLog {
  readonly done: SlotChange[];
  readonly failed: WriteFailure[];
  /** Whether the phone has taken any write, read back or not. */
  touched: boolean;
}

export function checkWritable(book: string): void {
  const { writable, description } = bookKind(book);
  if (!writable)
    throw new PalmError('not-allowed', `${book} is read-only (${description})`, {
      hint: '`palm phb books` shows which books can be written.',
    });
}

/** Makes the changes. A slot that the phone will not take is put back, and after that nothing is deleted. */
export async function writeChanges(
  phone: Phone,
  book: ReadBook,
  changes: readonly SlotChange[],
  log: WriteLog,
): Promise<void> {
  await selectBook(phone, book.book);
  const writer = new Writer(phone, book, changes.length);
  const failedBefore = log.failed.length;
  // With no names to read, a phone that only claims UCS2 is found out by one written as ASCII and read as UCS2.
  const isPlain = ({ after }: SlotChange): boolean =>
    /^(?=.*[G-Zg-z])[A-Za-z\d .-]+$/.test(after?.name ?? '');
  const probe = book.entries.some(({ name }) => name) ? undefined : changes.find(isPlain);
  if (probe) await writer.writeBatch([probe], log, true);
  for (const deleting of [false, true]) {
    const steps = changes.filter((change) => change !== probe && (change.after === null) === deleting);
    for (let at = 0; at < steps.length && log.failed.length - failedBefore < MOST_FAILURES; at += BATCH) {
      await writer.writeBatch(steps.slice(at, at + BATCH), log);
    }
    if (log.failed.length > failedBefore) return;
  }
}

/** Empties a book, such as a call list, and returns what it held. Lists close up, so the last slot goes first. */
export async function clearBook(phone: Phone, book: string): Promise<readonly Entry[]> {
  const { entries } = await readBook(phone, book);
  for (const { index } of entries.toReversed()) await sendUnlocked(phone, book, () => erase(phone, index));
  const left = entries.length === 0 ? [] : (await readBook(phone, book)).entries;
  if (left.length > 0)
    throw new PalmError('verify-failed', `the phone kept ${left.length} of the entries of ${book}`);
  return entries;
}

function erase(phone: Phone, index: number): Promise<unknown> {
  return phone.send(`AT+CPBW=${index}`, { timeout: BOOK_TIMEOUT });
}

async function sendUnlocked(phone: Phone, book: string, send: () => Promise<unknown>): Promise<void> {
  try {
    await send();
  } catch (error) {
    // Some phones say only "not allowed" where they mean PIN2.
    const locked = hasCode(error, 'pin2-required') || (book === 'FD' && hasCode(error, 'not-allowed'));
    if (!locked || phone.known.has('PIN2 entered')) throw error;
    await unlockBook(phone, book);
    phone.known.set('PIN2 entered', true);
    await send();
  }
}

/** Null when the set lacks a character of the entry. */
function writeCommand(index: number, entry: Entry, charset: Charset, hexNumbers: boolean): string | null {
  const number = (digits: string): string | null =>
    (hexNumbers ? CHARSETS.UCS2 : CHARSETS.IRA).literal(digits);
  const text = (value: string | null): string | null => (value === null ? '' : charset.literal(value));
  const fields = [
    ...[index, number(entry.number), entry.type, text(entry.name), text(entry.group)],
    ...(entry.secondNumber === null ? ['', ''] : [number(entry.secondNumber), entry.secondType]),
    ...[
      text(entry.secondName),
      text(entry.email),
      text(entry.sipUri),
      text(entry.telUri),
      entry.hidden ? 1 : '',
    ],
  ];
  return fields.includes(null) ? null : `AT+CPBW=${fields.join().replace(/,+$/, '')}`;
}

function holds(held: Entry | null, wanted: Entry | null): boolean {
  return held && wanted ? contentKey(held) === contentKey(wanted) : held === wanted;
}

class Writer {
  private sent = 0;

  constructor(
    private readonly phone: Phone,
    private readonly book: ReadBook,
    private readonly total: number,
  ) {}

  async writeBatch(changes: readonly SlotChange[], log: WriteLog, narrowFirst = false): Promise<void> {
    const { book } = this.book;
    const fullest = await useBookCharset(this.phone);
    const steps = changes.map((change) => ({
      change,
      sets: this.setsFor(change.after, fullest, narrowFirst),
    }));
    const refusals = new Map<SlotChange, PalmError | null>();
    // Grouped by character set, to switch as seldom as possible.
    for (const { change, sets } of steps.toSorted((a, b) =>
      (a.sets[0]?.name ?? '').localeCompare(b.sets[0]?.name ?? ''),
    )) {
      const refusal = await this.write(change.index, change.after, sets);
      refusals.set(change, refusal);
      log.touched ||= refusal === null;
      this.phone.progress({ stage: `Writing ${book}`, done: ++this.sent, total: this.total });
    }
    const indexes = changes.map(({ index }) => index);
    const found = await readSlots(this.phone, book, indexes, changes[0]?.after ? changes.length : null);
    for (const { change, sets } of steps) {
      const held = found.find(({ index }) => index === change.index) ?? null;
      const error = await this.settle(change, sets, held, refusals.get(change) ?? null);
      if (error) log.failed.push({ change, error });
      else log.done.push(change);
    }
  }

  /** Tries the sets that are left until the slot holds what it should; failing that, puts back what it held. */
  private async settle(
    { index, before, after }: SlotChange,
    sets: Charset[],
    firstHeld: Entry | null,
    firstRefusal: PalmError | null,
  ): Promise<PalmError | null> {
    const held = await this.writeUntilHeld(index, after, sets, firstHeld);
    if (holds(held, after)) return null;
    const gave = held ? describeEntry(held) : 'an empty slot';
    const error =
      firstRefusal ?? new PalmError('verify-failed', `the phone said OK, but then gave back ${gave}`);
    if (!before) {
      if (held) await this.write(index, null, []);
      return error;
    }
    const oldSets = this.setsFor(before, await useBookCharset(this.phone));
    const isRestored = holds(await this.writeUntilHeld(index, before, oldSets, held), before);
    return isRestored ? error : error.within(`${describeEntry(before)} could not be put back`);
  }

  /** Returns what the slot holds in the end. */
  private async writeUntilHeld(
    index: number,
    wanted: Entry | null,
    sets: Charset[],
    heldNow: Entry | null,
  ): Promise<Entry | null> {
    let held = heldNow;
    while (!holds(held, wanted) && sets.length > 0) {
      await this.write(index, wanted, sets);
      held = (await readSlots(this.phone, this.book.book, [index]))[0] ?? null;
    }
    return held;
  }

  /**
   * The character sets to try, in order. Under UCS2 many modems store even a plain name at two bytes a
   * character, so one that would not fit that way goes first in a narrow set that needs no escapes.
   */
  private setsFor(entry: Entry | null, fullest: Charset, narrowFirst = false): Charset[] {
    if (!entry) return [];
    const texts = [entry.name, ...TEXT_DETAILS.flatMap((detail) => entry[detail] ?? [])];
    if (fullest.name !== 'UCS2' || this.phone.options.charset) return checkableSpellings(fullest, texts);
    const able = NARROW_SETS.filter((set) => texts.every((text) => set.literal(text) !== null));
    const plain = able.filter((set) => texts.every((text) => !set.literal(text)?.includes('\\')));
    const isTight =
      1 + 2 * entry.name.length > (this.book.nameLength ?? Infinity) && toSeptets(entry.name) !== null;
    return [...new Set([...(isTight || narrowFirst ? plain : []), fullest, ...able])];
  }

  /** Takes sets off the list until the phone accepts the entry in one. Returns its refusal if it never does. */
  private async write(index: number, entry: Entry | null, sets: Charset[]): Promise<PalmError | null> {
    let refusal: PalmError | null = null;
    do {
      const charset = sets.shift();
      if (charset && (await useCharset(this.phone, [charset.name])).name !== charset.name) continue;
      try {
        await sendUnlocked(this.phone, this.book.book, () =>
          entry && charset ? this.sendEntry(index, entry, charset) : erase(this.phone, index),
        );
        return null;
      } catch (error) {
        const ofThisEntry = hasCode(error, 'invalid-text') || (isRefusal(error) && error.exit !== 5);
        if (!ofThisEntry) throw error;
        refusal ??= error;
      }
    } while (sets.length > 0);
    return refusal;
  }

  private async sendEntry(index: number, entry: Entry, charset: Charset): Promise<void> {
    const { phone } = this;
    // Entering PIN2 changes the set.
    await useCharset(phone, [charset.name]);
    const send = async (hexNumbers: boolean): Promise<void> => {
      const command = writeCommand(index, entry, charset, hexNumbers);
      if (command === null)
        throw new PalmError('invalid-text', `${charset.name} cannot carry ${describeEntry(entry)}`);
      await phone.send(command, { timeout: BOOK_TIMEOUT });
    };
    const inHex = charset.name === 'UCS2' && (await numbersInHex(phone));
    try {
      await send(inHex);
    } catch (error) {
      // Where the number itself may be at fault, its hex could be taken for a number and stored.
      const harmless = inHex || (entry.secondNumber === null && /^\+?\d{1,20}$/.test(entry.number));
      const unproven = charset.name === 'UCS2' && numbersSeenInHex(phone) === undefined;
      if (!unproven || !harmless || !hasCode(error, 'refused', 'invalid-number', 'invalid-text')) throw error;
      await send(!inHex).catch((again: unknown) =>
        Promise.reject(isRefusal(again) ? error : (again as Error)),
      );
      noteNumbersInHex(phone, !inHex);
    }
  }
}
