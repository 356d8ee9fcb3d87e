// Finds the parts that belong to one message. References are reused, so time decides between rivals.
import { tryDecodePdu } from './decode.ts';
import type { Part } from './header.ts';
import type { Pdu } from './pdu.ts';

/** Parts that the centre took further apart than this are of different messages. */
const PART_WINDOW = 3_600_000;

interface Piece<T> {
  readonly item: T;
  readonly position: number;
  readonly part: Part;
  readonly time: number | null;
  /** Equal for a part that the network delivered twice. */
  readonly identity: string;
  siblings: Piece<T>[];
}

/** Equal for all parts of a message; null for a message of one part. */
export function siblingKey({ type, number, part }: Pdu): string | null {
  return part && part.count > 1 ? JSON.stringify([type, number, part.ref, part.count]) : null;
}

/** How unlikely it is that two pieces, in order of time, are siblings. Senders go in order of index. */
function distance<T>(earlier: Piece<T>, later: Piece<T>): number {
  const gap = earlier.time === null || later.time === null ? 0 : later.time - earlier.time;
  if (gap > PART_WINDOW || earlier.part.index === later.part.index) return Infinity;
  if (earlier.part.index < later.part.index) return gap;
  return gap === 0 ? 1 : gap * 4 + 30_000;
}

/** Links the nearest pieces first, wherever that puts no index in a message twice. */
function link<T>(pieces: readonly Piece<T>[]): Piece<T>[][] {
  const inTime = pieces.toSorted((a, b) => (a.time ?? 0) - (b.time ?? 0));
  const pairs = inTime.flatMap((earlier, at) =>
    inTime
      .slice(at + 1, at + 1 + Math.min(earlier.part.count * 8, 512))
      .map((later, between) => ({ earlier, later, between, cost: distance(earlier, later) }))
      .filter(({ cost }) => cost < Infinity),
  );
  for (const { earlier, later } of pairs.sort((a, b) => a.cost - b.cost || a.between - b.between)) {
    if (earlier.siblings === later.siblings) continue;
    const merged = [...earlier.siblings, ...later.siblings];
    if (new Set(merged.map(({ part }) => part.index)).size < merged.length) continue;
    for (const piece of merged) piece.siblings = merged;
  }
  return [...new Set(pieces.map(({ siblings }) => siblings))];
}

/** A stray repeat of a part joins the message of its original; a whole second copy stands alone. */
function groupRivals<T>(pieces: readonly Piece<T>[]): Piece<T>[][] {
  const originals = new Map<string, Piece<T>>();
  const repeats: Piece<T>[] = [];
  for (const piece of pieces) {
    if (piece.time !== null && originals.has(piece.identity)) repeats.push(piece);
    else originals.set(piece.time === null ? String(piece.position) : piece.identity, piece);
  }
  const groups = link([...originals.values()]);
  for (const copy of link(repeats)) {
    if (copy.length === copy[0]?.part.count) groups.push(copy);
    else for (const piece of copy) originals.get(piece.identity)?.siblings.push(piece);
  }
  return groups;
}

/** Sorts items into messages: each in order of part, and all in the order of their first item. */
export function groupParts<T extends { readonly pdu: string }>(items: readonly T[]): T[][] {
  const groups: { first: number; items: T[] }[] = [];
  const rivals = new Map<string, Piece<T>[]>();
  items.forEach((item, position) => {
    const pdu = tryDecodePdu(item.pdu);
    const key = pdu && siblingKey(pdu);
    if (!key || !pdu.part) return void groups.push({ first: position, items: [item] });
    const piece: Piece<T> = {
      item,
      position,
      part: pdu.part,
      time: pdu.time === null ? null : Date.parse(pdu.time),
      identity: JSON.stringify([pdu.part.index, pdu.time, pdu.text, pdu.data]),
      siblings: [],
    };
    piece.siblings.push(piece);
    if (!rivals.get(key)?.push(piece)) rivals.set(key, [piece]);
  });
  for (const pieces of [...rivals.values()].flatMap(groupRivals)) {
    groups.push({
      first: Math.min(...pieces.map(({ position }) => position)),
      items: pieces.toSorted((a, b) => a.part.index - b.part.index).map(({ item }) => item),
    });
  }
  return groups.sort((a, b) => a.first - b.first).map((group) => group.items);
}
