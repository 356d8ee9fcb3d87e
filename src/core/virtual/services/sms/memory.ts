// The message stores of the SIM and the phone, and which of them are selected.
import { cms, defineSection, type Modem } from '../../service.ts';
import { EXTRA_MESSAGES, startingMessages, type Kept } from './starting-messages.ts';

export const STORE_NAMES = ['SM', 'ME', 'SR'] as const;
export type StoreName = (typeof STORE_NAMES)[number];

export interface Cell {
  /** From 1, whatever number the phone shows. */
  readonly place: number;
  stat: number;
  readonly pdu: string;
}

export interface Store {
  capacity: number;
  /** In order of place. */
  cells: Cell[];
}

export const MESSAGES = defineSection('messages', () => {
  const { SM, ME } = startingMessages();
  const store = (capacity: number, kept: readonly Kept[]): Store => ({
    capacity,
    cells: kept.map((each, at) => ({ place: at + 1, ...each })),
  });
  return {
    stores: { SM: store(50, SM), ME: store(200, ME), SR: store(50, []) },
    /** The stores for reading, writing and receiving; null until one is chosen. */
    selected: null as StoreName[] | null,
    /** The quirks whose messages have been added. */
    extras: [] as string[],
  };
});

export const ROLE = { read: 0, write: 1, receive: 2 } as const;

export function selectedStore(modem: Modem, role: number): StoreName {
  const usual = role === ROLE.receive && modem.quirk('mail-to-me') !== null ? 'ME' : 'SM';
  return modem.state(MESSAGES).selected?.[role] ?? usual;
}

export function storeNamed(modem: Modem, name: StoreName): Store {
  return modem.state(MESSAGES).stores[name];
}

/** The index by which AT commands know a place. */
export function indexOf(modem: Modem, name: StoreName, place: number): number {
  const first = modem.quirk('sms-first-index');
  if (first === null) return place;
  return Number(first) === 0 || name === 'ME' ? place - 1 + Number(first) : place;
}

/** Undefined for an empty place; an index outside the store is an error. */
export function cellAt(modem: Modem, name: StoreName, index: number): Cell | undefined {
  const { capacity, cells } = storeNamed(modem, name);
  const place = index - indexOf(modem, name, 1) + 1;
  if (place < 1 || place > capacity) throw cms(321);
  return cells.find((cell) => cell.place === place);
}

/** Uses the first free place, and gives its index; null when the store is full. */
export function keep(modem: Modem, name: StoreName, kept: Kept): number | null {
  const { capacity, cells } = storeNamed(modem, name);
  if (cells.length >= capacity) return null;
  const gap = cells.findIndex(({ place }, at) => place !== at + 1);
  const place = (gap < 0 ? cells.length : gap) + 1;
  cells.splice(place - 1, 0, { place, ...kept });
  return indexOf(modem, name, place);
}

export function addExtraMessages(modem: Modem): void {
  for (const [quirk, make] of Object.entries(EXTRA_MESSAGES)) {
    if (modem.quirk(quirk) === null || modem.state(MESSAGES).extras.includes(quirk)) continue;
    modem.state(MESSAGES).extras.push(quirk);
    for (const kept of make()) keep(modem, 'SM', kept);
  }
}
