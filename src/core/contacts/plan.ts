// Works out an import before anything is written. A plan depends only on the book as it is and the source,
// so after an interruption the next plan is what was left of the last.
import { count } from '../text/words.ts';
import type { SourceBook, SourcedEntry } from './collector.ts';
import { compareBooks, EntryPool, changeSlot, type Change, type SlotChange } from './diff.ts';
import { describeEntry, isIdentical, makeEntry, type Entry, type PlacedEntry } from './entry.ts';
import { capacityOf, cutToFit, dropUnfitDetails, findMisfits, type Destination } from './fit.ts';
import type { Problem } from './problem.ts';

export interface PlanOptions {
  /** Make the book equal to the source, instead of adding what it lacks. */
  readonly replace?: boolean;
  readonly truncate?: boolean;
  readonly ignoreSlots?: boolean;
}

export interface Plan {
  readonly book: string;
  /** Writes come before deletions, so that an interruption leaves more on the phone, not less. */
  readonly changes: readonly SlotChange[];
  /** How many of the source's entries are there already. */
  readonly unchanged: number;
  /** The entries that the plan leaves out. */
  readonly problems: readonly Problem[];
  /** What is cut from the entries that it writes. */
  readonly cuts: readonly Problem[];
  /** How many entries that it writes lose details that the book has no room for. */
  readonly withoutDetails: number;
}

export function planImport(
  current: readonly PlacedEntry[],
  source: SourceBook,
  destination: Destination,
  options: PlanOptions = {},
): Plan {
  const planner = new Planner(current, destination, options, [...source.problems]);
  const wanted = source.entries.flatMap((item) => adapt(item, destination, options));
  return options.replace ? planner.replace(wanted) : planner.merge(wanted);
}

/** How a source differs from a book. Details that an import would not be asked to keep do not count. */
export function compareWithBook(
  current: readonly PlacedEntry[],
  source: SourceBook,
  destination: Destination,
  options: PlanOptions = {},
): Change[] {
  const wanted = source.entries
    .flatMap((item) => adapt(item, destination, options))
    .map(({ entry }) => (entry.index === null ? dropUnfitDetails(entry, destination) : entry));
  return compareBooks(destination.book, current, wanted);
}

/** A second number becomes an entry of its own where the book has no field for it. */
function adapt(item: SourcedEntry, { book, details }: Destination, options: PlanOptions): SourcedEntry[] {
  const entry = { ...item.entry, book, index: options.ignoreSlots ? null : item.entry.index };
  if (entry.secondNumber === null || details) return [{ ...item, entry }];
  const second = makeEntry({ book, name: entry.name, number: entry.secondNumber, type: entry.secondType });
  return [
    { ...item, entry: { ...entry, secondNumber: null, secondType: null } },
    { ...item, entry: second },
  ];
}

/** One key for each of an entry's numbers. Case and spacing make no new contact. */
function contactKeys({ name, number, secondNumber }: Entry): string[] {
  const who = name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();
  return [number, ...(secondNumber ? [secondNumber] : [])].map((each) => `${each.toLowerCase()} ${who}`);
}

/** An entry as it would be written, with what that costs. */
interface Fitted extends SourcedEntry {
  readonly cuts: readonly string[];
  readonly faults: readonly string[];
  readonly losesDetails: boolean;
}

class Planner {
  private readonly held: Map<number, PlacedEntry>;
  /** The slots that the plan has decided about. */
  private readonly settled = new Set<number>();
  private readonly writes: SlotChange[] = [];
  private readonly cuts: Problem[] = [];
  private unchanged = 0;
  private withoutDetails = 0;

  constructor(
    private readonly current: readonly PlacedEntry[],
    private readonly destination: Destination,
    private readonly options: PlanOptions,
    private readonly problems: Problem[],
  ) {
    this.held = new Map(current.map((entry) => [entry.index, entry]));
  }

  merge(wanted: readonly SourcedEntry[]): Plan {
    for (const { index } of this.current) this.settled.add(index);
    const known = new Set(this.current.flatMap(contactKeys));
    const homeless: Fitted[] = [];
    for (const item of wanted) {
      const fitted = this.fit({ ...item, entry: withoutKnownNumbers(item.entry, known) });
      const keys = contactKeys(fitted.entry);
      const isKnown = (key: string): boolean => known.has(key);
      if (contactKeys(item.entry).every(isKnown) || keys.every(isKnown)) this.unchanged++;
      else if (this.accept(fitted)) {
        for (const key of keys) known.add(key);
        const { index } = fitted.entry;
        if (index !== null && this.isInRange(index) && !this.settled.has(index)) this.write(fitted, index);
        else homeless.push(fitted);
      }
    }
    this.placeAnywhere(homeless);
    return this.finish([]);
  }

  replace(wanted: readonly SourcedEntry[]): Plan {
    for (const item of wanted) if (item.entry.index !== null) this.restoreSlot(item, item.entry.index);
    const pool = new EntryPool(this.current.filter(({ index }) => !this.settled.has(index)));
    const homeless: Fitted[] = [];
    for (const item of wanted.filter(({ entry }) => entry.index === null)) {
      const fitted = this.fit(item);
      const kept = pool.take(item.entry) ?? pool.take(fitted.entry);
      if (kept) this.keep(kept.index);
      else if (this.accept(fitted)) homeless.push(fitted);
    }
    this.placeAnywhere(homeless);
    return this.finish(this.current.filter(({ index }) => !this.settled.has(index)));
  }

  private restoreSlot(item: SourcedEntry, index: number): void {
    const { book, first, last } = this.destination;
    const held = this.held.get(index);
    const fitted = this.fit(item);
    if (this.settled.has(index)) this.report(item, `slot ${index} is given twice`);
    else if (held && (isIdentical(held, item.entry) || isIdentical(held, fitted.entry))) this.keep(index);
    else if (!this.isInRange(index)) {
      this.accept({
        ...fitted,
        faults: [`${book} has no slot ${index}, only ${first} to ${last}`, ...fitted.faults],
      });
    } else if (this.accept(fitted)) this.write(fitted, index);
  }

  /** Only the restoring of a slot promises its details; other files hold much that no SIM has room for. */
  private fit(item: SourcedEntry): Fitted {
    const exact = this.options.replace && item.entry.index !== null;
    const entry = exact ? item.entry : dropUnfitDetails(item.entry, this.destination);
    const misfits = findMisfits(entry, this.destination);
    const cuts = misfits.filter(({ cuttable }) => cuttable && this.options.truncate);
    return {
      ...item,
      entry: cuts.length > 0 ? cutToFit(entry, this.destination) : entry,
      cuts: cuts.map(({ message }) => message),
      faults: misfits.filter((misfit) => !cuts.includes(misfit)).map(({ message }) => message),
      losesDetails: entry !== item.entry,
    };
  }

  private accept(fitted: Fitted): boolean {
    for (const fault of fitted.faults) this.report(fitted, fault);
    return fitted.faults.length === 0;
  }

  private placeAnywhere(homeless: readonly Fitted[]): void {
    const { book, first, last } = this.destination;
    const capacity = capacityOf(this.destination);
    const needed = this.settled.size + homeless.length;
    let index = first;
    for (const fitted of homeless) {
      while (this.settled.has(index)) index++;
      if (index <= last) this.write(fitted, index);
      else {
        const why = `too many entries, ${needed} for the ${count(capacity, 'slot')} of ${book}`;
        this.report(fitted, `no room for ${describeEntry(fitted.entry)}: ${why}`);
      }
    }
  }

  private isInRange(index: number): boolean {
    return index >= this.destination.first && index <= this.destination.last;
  }

  private keep(index: number): void {
    this.settled.add(index);
    this.unchanged++;
  }

  private write({ entry, where, order, cuts, losesDetails }: Fitted, index: number): void {
    this.settled.add(index);
    this.writes.push(changeSlot(entry.book, index, this.held.get(index) ?? null, entry));
    for (const message of cuts) this.cuts.push({ where, order, message });
    if (losesDetails) this.withoutDetails++;
  }

  private report({ where, order }: SourcedEntry, message: string): void {
    this.problems.push({ where, order, message });
  }

  private finish(doomed: readonly PlacedEntry[]): Plan {
    const { book } = this.destination;
    const { unchanged, problems, cuts, withoutDetails } = this;
    const deletions = doomed.map((entry) => changeSlot(book, entry.index, entry, null));
    const changes = [...this.writes.sort((a, b) => a.index - b.index), ...deletions];
    return { book, changes, unchanged, problems, cuts, withoutDetails };
  }
}

/** Of an entry with two numbers of which the book has one, only the other is missing. */
function withoutKnownNumbers(entry: Entry, known: ReadonlySet<string>): Entry {
  const [main = '', second] = contactKeys(entry);
  if (second === undefined || known.has(main) === known.has(second)) return entry;
  const single = { ...entry, secondNumber: null, secondType: null };
  return known.has(second)
    ? single
    : makeEntry({ ...single, number: entry.secondNumber, type: entry.secondType });
}
