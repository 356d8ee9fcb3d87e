import { contentKey, isIdentical, type Entry } from './entry.ts';

/** One step from one state of a book to another. */
export interface Change {
  readonly action: 'add' | 'update' | 'delete';
  readonly book: string;
  readonly index: number | null;
  readonly before: Entry | null;
  readonly after: Entry | null;
}

export interface SlotChange extends Change {
  readonly index: number;
}

/** The step that gives a slot a new entry, or with null empties it. */
export function changeSlot(
  book: string,
  index: number,
  before: Entry | null,
  after: Entry | null,
): SlotChange {
  return { ...makeChange(book, before, after && { ...after, book, index }), index };
}

export function makeChange(book: string, before: Entry | null, after: Entry | null): Change {
  const action = before && after ? 'update' : after ? 'add' : 'delete';
  return { action, book, index: after?.index ?? before?.index ?? null, before, after };
}

/** Entries that can be taken out one at a time, by what they hold. */
export class EntryPool<T extends Entry> {
  private readonly byContent = new Map<string, T[]>();

  constructor(entries: readonly T[]) {
    for (const entry of entries.toReversed()) {
      const key = contentKey(entry);
      const alike = this.byContent.get(key);
      if (alike) alike.push(entry);
      else this.byContent.set(key, [entry]);
    }
  }

  take(like: Entry): T | undefined {
    return this.byContent.get(contentKey(like))?.pop();
  }
}

/** What turns one book into the other. Slots count only where both entries have one. */
export function compareBooks(book: string, before: readonly Entry[], after: readonly Entry[]): Change[] {
  const oldOnes = new Set(before);
  const newOnes = new Set(after);
  const bySlot = new Map(before.map((entry) => [entry.index, entry]));
  const pairOff = (old: Entry | undefined, entry: Entry): void =>
    void (old && oldOnes.delete(old) && newOnes.delete(entry));
  const inSlotOf = (entry: Entry): Entry | undefined =>
    entry.index === null ? undefined : bySlot.get(entry.index);
  for (const entry of after) {
    const old = inSlotOf(entry);
    if (old && isIdentical(old, entry)) pairOff(old, entry);
  }
  const unplaced = new EntryPool([...oldOnes].filter(({ index }) => index === null));
  for (const entry of newOnes) pairOff(unplaced.take(entry), entry);
  const rest = new EntryPool([...oldOnes]);
  for (const entry of newOnes) if (entry.index === null) pairOff(rest.take(entry), entry);
  const changes = [...newOnes].map((entry) => {
    const old = inSlotOf(entry);
    return makeChange(book, old && oldOnes.delete(old) ? old : null, entry);
  });
  return [...[...oldOnes].map((old) => makeChange(book, old, null)), ...changes].sort(
    (a, b) => (a.index ?? Number.MAX_SAFE_INTEGER) - (b.index ?? Number.MAX_SAFE_INTEGER),
  );
}
