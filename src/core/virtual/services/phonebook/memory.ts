// What the virtual phone's books hold, and how large they are.
import { defineSection, type Modem } from '../../service.ts';

export interface StoredEntry {
  index: number;
  number: string;
  type: number;
  name: string;
  hidden?: boolean;
  group?: string;
  secondNumber?: string;
  secondType?: number;
  secondName?: string;
  email?: string;
}

export interface Shape {
  readonly slots: number;
  readonly nameLength: number;
  readonly access: 'write' | 'pin2' | 'erase' | 'read';
  /** A SIM counts a name in bytes, the phone in characters. */
  readonly onSim: boolean;
  /** The room for each further text, in a book that has them. */
  readonly detailLength?: number;
}

export const NUMBER_LENGTH = 40;

const SHAPES = {
  SM: { slots: 250, nameLength: 30, access: 'write', onSim: true },
  ME: { slots: 500, nameLength: 40, access: 'write', onSim: false, detailLength: 60 },
  ON: { slots: 4, nameLength: 30, access: 'write', onSim: true },
  FD: { slots: 20, nameLength: 30, access: 'pin2', onSim: true },
  EN: { slots: 5, nameLength: 30, access: 'read', onSim: true },
  DC: { slots: 20, nameLength: 40, access: 'erase', onSim: false },
  RC: { slots: 20, nameLength: 40, access: 'erase', onSim: false },
  MC: { slots: 20, nameLength: 40, access: 'erase', onSim: false },
  LD: { slots: 10, nameLength: 30, access: 'erase', onSim: true },
} as const satisfies Record<string, Shape>;

export type BookCode = keyof typeof SHAPES;
export const BOOK_CODES = Object.keys(SHAPES) as BookCode[];

function stored(index: number, name: string, number: string): StoredEntry {
  return { index, number, type: number.startsWith('+') ? 145 : 129, name };
}

/** Invented people, with numbers from the ranges that are kept for fiction. Each book is in order of index. */
export const PHONEBOOK = defineSection<Record<BookCode, StoredEntry[]>>('phonebook', () => ({
  SM: [
    stored(1, 'Ada Moss', '+447700900101'),
    stored(2, 'Björn Åkesson', '+447700900102'),
    stored(3, 'Zoë Lefèvre', '+447700900103'),
    stored(4, 'Иван Орлов', '+447700900104'),
    stored(5, 'Ελένη Δήμου', '+447700900105'),
    stored(6, '田中花子', '+447700900106'),
    stored(7, 'ليلى حداد', '+447700900107'),
    stored(8, 'मीरा जोशी', '+447700900108'),
    stored(12, "O'Hara, Ben", '02079460109'),
    stored(20, 'Balance', '*100#'),
  ],
  ME: [
    { ...stored(1, 'Carmen Núñez', '+12025550110'), email: 'carmen@example.org', group: 'Work' },
    { ...stored(2, 'Dara Quill', '+12025550111'), secondNumber: '+12025550112', secondType: 145 },
    stored(3, '김하늘', '+12025550113'),
  ],
  ON: [stored(1, 'My number', '+447700900000')],
  FD: [stored(1, 'Ada Moss', '+447700900101')],
  EN: [stored(1, '', '112'), stored(2, '', '911'), stored(3, '', '999')],
  DC: [stored(1, 'Ada Moss', '+447700900101')],
  RC: [stored(1, 'Иван Орлов', '+447700900104')],
  MC: [stored(1, '', '+447700900199')],
  LD: [stored(1, 'Ada Moss', '+447700900101')],
}));

export function shapeOf(modem: Modem, book: BookCode): Shape {
  const shape = SHAPES[book];
  if (book !== 'SM') return shape;
  const slots = Number(modem.quirk('sim-slots')) || shape.slots;
  return { ...shape, slots, nameLength: Number(modem.quirk('sim-name-length')) || shape.nameLength };
}

export function entriesOf(modem: Modem, book: BookCode): StoredEntry[] {
  const { slots } = shapeOf(modem, book);
  return modem.state(PHONEBOOK)[book].filter(({ index }) => index <= slots);
}

/** Fills a slot, or with null empties it. */
export function store(modem: Modem, book: BookCode, index: number, entry: StoredEntry | null): void {
  const books = modem.state(PHONEBOOK);
  const others = books[book].filter((other) => other.index !== index);
  books[book] = entry ? [...others, entry].sort((a, b) => a.index - b.index) : others;
}

/** The name under which the SIM or the phone knows a number; empty for a stranger. */
export function nameOfNumber(modem: Modem, number: string): string {
  const contacts = [...entriesOf(modem, 'SM'), ...entriesOf(modem, 'ME')];
  return (number !== '' && contacts.find((entry) => entry.number === number)?.name) || '';
}

/** Puts a call at the head of its list, and drops the oldest from a full one. A dialled call goes to LD too. */
export function logCall(modem: Modem, list: 'DC' | 'RC' | 'MC', number: string): void {
  const books = modem.state(PHONEBOOK);
  for (const book of list === 'DC' ? (['DC', 'LD'] as const) : [list]) {
    const calls = [stored(0, nameOfNumber(modem, number), number), ...books[book]];
    books[book] = calls.slice(0, SHAPES[book].slots).map((call, at) => ({ ...call, index: at + 1 }));
  }
}
