// Palm's card and volume notifications. sysfs announces nothing to a plain process, so it is polled.
import { localIso } from '../date/iso.ts';
import { delay } from '../timing.ts';
import type { Volume } from './disks.ts';
import type { Card, MediaType, Slot } from './slot.ts';
import { listSlots } from './slots.ts';

export interface ExpansionEvent {
  readonly event: 'inserted' | 'removed' | 'mounted' | 'unmounted';
  readonly time: string;
  readonly slot: string;
  readonly mediaType: MediaType;
  readonly card: Card;
  /** Null when a card comes or goes. */
  readonly volume: Volume | null;
}

export interface WatchOptions {
  readonly signal: AbortSignal;
  /** In milliseconds. */
  readonly interval?: number;
  /** Begin with an event for each card and volume that is there already. */
  readonly existing?: boolean;
}

const DEFAULT_INTERVAL = 1000;

/** Runs until the signal is aborted, and then throws its reason. */
export async function* watchExpansion(options: WatchOptions): AsyncGenerator<ExpansionEvent, never> {
  const { signal, interval = DEFAULT_INTERVAL, existing } = options;
  let before: Slot[] | null = existing ? [] : null;
  for (;;) {
    const after = await listSlots();
    if (before) yield* changesBetween(before, after, localIso());
    before = after;
    await delay(interval, signal);
  }
}

/** In the order in which they must have happened: unmounted, removed, inserted, mounted. */
export function changesBetween(
  before: readonly Slot[],
  after: readonly Slot[],
  time: string,
): ExpansionEvent[] {
  const onlyIn = (
    these: readonly Slot[],
    those: readonly Slot[],
    event: ExpansionEvent['event'],
  ): ExpansionEvent[] =>
    these.flatMap(({ slot, mediaType, card }): ExpansionEvent[] => {
      if (card === null) return [];
      const same = those.find((other) => other.slot === slot && isSameCard(card, other.card))?.card;
      const base = { event, time, slot, mediaType, card };
      if (event === 'inserted' || event === 'removed') return same ? [] : [{ ...base, volume: null }];
      const isShared = (volume: Volume): boolean =>
        same?.volumes.some(
          (other) => other.device === volume.device && other.mountPoint === volume.mountPoint,
        ) ?? false;
      return card.volumes.filter((volume) => !isShared(volume)).map((volume) => ({ ...base, volume }));
    });
  return [
    ...onlyIn(before, after, 'unmounted'),
    ...onlyIn(before, after, 'removed'),
    ...onlyIn(after, before, 'inserted'),
    ...onlyIn(after, before, 'mounted'),
  ];
}

/** A reader gives every card its own id, so the size tells them apart. A card's disk appears after the card. */
function isSameCard(card: Card, other: Card | null): boolean {
  if (other === null || card.uniqueId !== other.uniqueId || card.product !== other.product) return false;
  return card.bytes === other.bytes || card.bytes === null || other.bytes === null;
}
