// The virtual SIM's files, made from the rest of its state: 3GPP TS 31.102, 4, and TS 51.011, 10.
import type { Modem } from '../../service.ts';
import { entriesOf, shapeOf, type BookCode } from '../phonebook/memory.ts';
import { SIM } from '../sim.ts';
import { addressField, alphaField, byteHex, swappedDigits } from '../toolkit/objects.ts';

export interface CardFile {
  /** The directories below the master file that hold it. */
  readonly folders: readonly string[];
  readonly structure: 'transparent' | 'linear' | 'cyclic';
  /** Who may read it; with none given, whoever has entered the PIN. */
  readonly access?: 'always' | 'never';
  /** In hex: the records, or the one body of a transparent file. */
  content(modem: Modem): string[];
}

const [ROOT, TELECOM, APPLICATION] = [[''], ['7F10'], ['7FFF', '7F20']];
const NAME_BYTES = 30;
const NUMBER_BYTES = 11;

const fill = (hex: string, bytes: number): string => hex.slice(0, bytes * 2).padEnd(bytes * 2, 'F');

function transparent(
  folders: string[],
  body: (modem: Modem) => string,
  access?: 'always' | 'never',
): CardFile {
  return { folders, structure: 'transparent', access, content: (modem) => [body(modem)] };
}

/** TS 51.011, 10.5.1: a name, the number's length, the number, and two links that are unused here. */
function numbers(book: BookCode, structure: 'linear' | 'cyclic', folders = TELECOM): CardFile {
  const content = (modem: Modem): string[] =>
    Array.from({ length: shapeOf(modem, book).slots }, (_, place) => {
      const entry = entriesOf(modem, book).find(({ index }) => index === place + 1);
      const address = addressField(entry?.number.replace(/[^\d*#+]/g, 'C') ?? '').slice(0, NUMBER_BYTES * 2);
      const record = entry
        ? fill(alphaField(entry.name), NAME_BYTES) + byteHex(address.length / 2) + address
        : '';
      return fill(record, NAME_BYTES + NUMBER_BYTES + 3);
    });
  return { folders, structure, content };
}

export const FILES: Readonly<Record<string, CardFile>> = {
  '2FE2': transparent(ROOT, (modem) => fill(swappedDigits(modem.state(SIM).iccid), 10), 'always'),
  '2F05': transparent(ROOT, () => '656E6465FFFF', 'always'),
  // The half octet before the digits says that their count is odd.
  '6F07': transparent(APPLICATION, (modem) => `08${swappedDigits(`9${modem.state(SIM).imsi}`)}`),
  '6F46': transparent(APPLICATION, () => fill(`01${alphaField('Palmtel')}`, 17), 'always'),
  '6FAD': transparent(APPLICATION, () => '00000002', 'always'),
  '6F78': transparent(APPLICATION, () => '0010'),
  '6F7B': transparent(APPLICATION, () => fill('00F130', 12)),
  // Larger than one read can fetch.
  '6F60': transparent(APPLICATION, () => '00F1104000' + '00F1200080' + 'FFFFFF0000'.repeat(58)),
  '6F39': { folders: APPLICATION, structure: 'cyclic', content: () => ['00002A', '000011', '000000'] },
  '6F3A': numbers('SM', 'linear'),
  '6F3B': numbers('FD', 'linear', ['7FFF', ...TELECOM]),
  '6F40': numbers('ON', 'linear', ['7FFF', ...TELECOM]),
  '6F44': numbers('LD', 'cyclic'),
  // An operator's own file, which only a path finds.
  '4F01': transparent(['7F665F30'], () => 'C0FFEE'),
  '4F02': transparent(['7F665F30'], () => '00', 'never'),
};
