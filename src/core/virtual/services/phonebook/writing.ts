// Writing and deleting phone book entries: 3GPP TS 27.007, 8.14.
import { toSeptets } from '../../../text/gsm-alphabet.ts';
import type { Arguments } from '../../arguments.ts';
import { cme, type Modem, type Service } from '../../service.ts';
import { selectedCharset, textIn, wordIn } from '../charset.ts';
import { requirePin2 } from '../sim.ts';
import { entriesOf, NUMBER_LENGTH, shapeOf, store, type Shape, type StoredEntry } from './memory.ts';
import { slotRange, textLengths } from './reading.ts';
import { selectedBook } from './selection.ts';

/** A number as a SIM keeps it: the + is part of the type. */
function numberAt(modem: Modem, args: Arguments, at: number): { number: string; type: number } {
  const given = wordIn(modem, args.string(at, ''));
  const digits = given.replace(/^\+/, '');
  if (!/^[\d*#+?pw,;]*$/i.test(digits)) throw cme(27);
  if (digits.length > NUMBER_LENGTH) throw cme(26);
  const type = args.int(at + 1, 128, 255, given === digits ? 129 : 145);
  if ((type & 0x70) === 0x10) return { number: /^\d/.test(digits) ? `+${digits}` : given, type };
  return { number: given, type: given === digits ? type : 145 };
}

/** A SIM holds a name as GSM septets, or else as 0x80 and UCS2 (ETSI TS 102 221, annex A). */
function fitName(modem: Modem, name: string, shape: Shape): string {
  const alwaysWide = modem.quirk('cpbw-always-ucs2') !== null && selectedCharset(modem) === 'UCS2';
  const size = (text: string): number =>
    shape.onSim ? ((alwaysWide ? null : toSeptets(text)?.length) ?? 1 + 2 * text.length) : text.length;
  const cutAt = modem.quirk('cpbw-cuts');
  const room = Number(cutAt) || shape.nameLength;
  if (size(name) > room && cutAt === null) throw cme(24);
  let kept = name;
  while (size(kept) > room) kept = kept.slice(0, -1);
  return kept;
}

function details(modem: Modem, args: Arguments, room: number): Partial<StoredEntry> {
  const text = (at: number): string | undefined => {
    const value = textIn(modem, args.string(at, ''));
    if (value.length > room) throw cme(24);
    return value || undefined;
  };
  const second = numberAt(modem, args, 5);
  if (args.string(9, '') || args.string(10, '')) throw cme(4);
  return {
    group: text(4),
    ...(second.number ? { secondNumber: second.number, secondType: second.type } : {}),
    secondName: text(7),
    email: text(8),
    hidden: args.int(11, 0, 1, 0) === 1 || undefined,
  };
}

function write(modem: Modem, args: Arguments): string | void {
  const book = selectedBook(modem);
  const shape = shapeOf(modem, book);
  const erasing = args.length === 1;
  if (shape.access === 'read' || (shape.access === 'erase' && !erasing)) throw cme(3);
  if (shape.access === 'pin2') requirePin2(modem);
  const taken = new Set(entriesOf(modem, book).map(({ index }) => index));
  let index = 1;
  if (erasing || args.has(0)) index = args.int(0);
  else while (taken.has(index)) index++;
  if (index < 1 || index > shape.slots) throw cme(args.has(0) ? 21 : 20);
  if (args.length > 4 && !shape.detailLength) throw cme(4);
  const entry = {
    index,
    ...numberAt(modem, args, 1),
    name: fitName(modem, textIn(modem, args.string(3, '')), shape),
    ...(args.length > 4 ? details(modem, args, shape.detailLength ?? 0) : {}),
  };
  if (modem.quirk('cpbw-forgets') !== null) return;
  store(modem, book, index, entry.number === '' && entry.name === '' && args.length <= 4 ? null : entry);
  if (!args.has(0)) return `+CPBW: ${index}`;
}

export const BOOK_WRITING: Service = {
  commands: {
    '+CPBW': {
      needsSim: 'CME',
      set: write,
      test: (modem) => `+CPBW: ${slotRange(modem)},${NUMBER_LENGTH},(128-255),${textLengths(modem)}`,
    },
  },
  quirks: {
    'cpbw-always-ucs2': 'under UCS2, gives even a plain name two bytes a character',
    'cpbw-cuts': 'cuts a long name without a word, or any name at =N bytes',
    'cpbw-forgets': 'says OK to a phone book write and does nothing',
  },
};
