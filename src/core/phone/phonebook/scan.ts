// Reading slots with +CPBR (3GPP TS 27.007, 8.12): by ranges where that works, else by smaller ones.
import { parseCodedError } from '../../at/errors.ts';
import type { Fields } from '../../at/fields.ts';
import { hasCode, isRefusal, type PalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { endsInsideString, looksDamaged, parseEntryLine } from './entry-line.ts';
import { BOOK_TIMEOUT } from './selection.ts';

export type Span = readonly [first: number, last: number];

/** The widest is small enough for a cancel to find the phone ready soon. */
const WIDTHS = [100, 10, 1];
const WIDEST = 'widest +CPBR range';
/** After this many slots in a row that the phone refuses, the rest would fare no better. */
const MOST_REFUSALS = 300;

export interface ScanResult {
  /** In order of index, each index once. */
  readonly rows: readonly Fields[];
  /** The last refusal of a single slot that did not plainly mean "empty". */
  readonly doubt: PalmError | null;
}

export interface ScanOptions {
  /** How many entries there should be; null when that is not known. */
  readonly expected: number | null;
  readonly onProgress?: (found: number, slot: number) => void;
}

export async function scanSlots(
  phone: Phone,
  spans: readonly Span[],
  options: ScanOptions,
): Promise<ScanResult> {
  const scan = new Scan(phone, spans, options);
  // An entry may come after its OK.
  const stopListening = phone.channel.onUnsolicited(({ line }) => scan.take(line));
  try {
    return await scan.run();
  } finally {
    stopListening();
  }
}

function meansEmpty(error: PalmError): boolean {
  return parseCodedError(error.device ?? '')?.number === -1 || hasCode(error, 'not-found', 'invalid-index');
}

function* pieces([first, last]: Span, width: number): Generator<Span> {
  for (let start = first; start <= last; start += width) yield [start, Math.min(start + width - 1, last)];
}

class Scan {
  private readonly rows = new Map<number, Fields>();
  /** Slots that came as a line with nothing in it, or that were asked for alone. */
  private readonly settled = new Set<number>();
  /** The lines of rows that may have lost bytes. */
  private readonly suspects = new Map<number, string>();
  private doubt: PalmError | null = null;
  private refusals = 0;

  constructor(
    private readonly phone: Phone,
    private readonly spans: readonly Span[],
    private readonly options: ScanOptions,
  ) {}

  take(line: string): void {
    if (!line.startsWith('+CPBR')) return;
    const row = parseEntryLine(line);
    const index = row.int(0);
    if (index === null || !this.spans.some(([first, last]) => index >= first && index <= last)) return;
    this.settled.add(index);
    const filled = [1, 3, 6, 9].some((at) => !/^(FFFF)*$/i.test(row.text(at) ?? ''));
    if (filled && !this.rows.has(index)) {
      this.rows.set(index, row);
      if (looksDamaged(line, row)) this.suspects.set(index, line);
      else this.suspects.delete(index);
    }
    this.options.onProgress?.(this.rows.size, index);
  }

  async run(): Promise<ScanResult> {
    let pending = this.spans;
    for (const width of WIDTHS) {
      // The first pass covers every slot, in case the phone counts too few.
      const first = pending === this.spans && width > 1;
      const failed: Span[] = [];
      for (const piece of pending.flatMap((span) => [...pieces(span, width)])) {
        if (first || !this.isComplete) failed.push(...(await this.readPiece(piece)));
      }
      pending = failed;
    }
    await this.collectLateEntries();
    if (this.options.expected !== null && !this.isComplete) {
      for (const piece of this.spans.flatMap((span) => [...pieces(span, 1)])) {
        if (!this.isComplete) await this.readPiece(piece);
      }
      await this.collectLateEntries();
    }
    const { doubt } = this;
    if (this.suspects.size > 0) await this.rereadSuspects();
    return { rows: [...this.rows].sort(([a], [b]) => a - b).map(([, row]) => row), doubt };
  }

  /** A long reply can overrun a line with no flow control; one slot's does not. */
  private async rereadSuspects(): Promise<void> {
    const firstReadings = [...this.rows].filter(([index]) => this.suspects.has(index));
    for (const [index] of firstReadings) {
      this.rows.delete(index);
      this.settled.delete(index);
      await this.readSlot(index);
    }
    await this.phone.attempt('AT');
    for (const [index, row] of firstReadings) if (!this.rows.has(index)) this.rows.set(index, row);
    for (const [index, line] of this.suspects) {
      if (endsInsideString(line)) this.phone.warn(`the phone's line for slot ${index} is cut short`);
    }
  }

  private get isComplete(): boolean {
    return this.rows.size >= (this.options.expected ?? Infinity);
  }

  private async collectLateEntries(): Promise<void> {
    if (!this.isComplete) await this.phone.attempt('AT');
  }

  /** Returns what is left to be read in smaller pieces. */
  private async readPiece([first, last]: Span): Promise<Span[]> {
    if (first === last) return this.readSlot(first).then(() => []);
    if (last - first >= ((this.phone.known.get(WIDEST) as number | undefined) ?? Infinity))
      return [[first, last]];
    try {
      await this.send(`${first},${last}`, last);
    } catch (error) {
      if (hasCode(error, 'timeout')) this.phone.known.set(WIDEST, 1);
      else if (!isRefusal(error) || error.exit === 5) throw error;
      return [[first, last]];
    }
    // With no count to check against, a range is asked for again from where its entries stopped.
    let highest = last;
    while (highest >= first && !this.settled.has(highest)) highest--;
    const mayBeCut = this.options.expected === null && highest >= first && highest < last;
    return mayBeCut ? this.readPiece([highest + 1, last]) : [];
  }

  private async readSlot(index: number): Promise<void> {
    if (this.settled.has(index) || this.refusals >= MOST_REFUSALS) return;
    try {
      await this.send(String(index), index);
      this.settled.add(index);
      this.refusals = 0;
    } catch (error) {
      if (!isRefusal(error) || error.exit === 5) throw error;
      if (meansEmpty(error)) this.settled.add(index);
      else [this.doubt, this.refusals] = [error, this.refusals + 1];
    }
  }

  private async send(slots: string, last: number): Promise<void> {
    await this.phone.send(`AT+CPBR=${slots}`, { timeout: BOOK_TIMEOUT, onLine: (line) => this.take(line) });
    this.options.onProgress?.(this.rows.size, last);
  }
}
