// Restricted SIM access: 3GPP TS 27.007, 8.18, with the commands of ETSI TS 102 221, 11.1.
import type { Arguments } from '../arguments.ts';
import { cme, syntaxError, type Modem, type Service } from '../service.ts';
import { FILES, type CardFile } from './sim-files/contents.ts';
import { isUnlocked, SIM } from './sim.ts';
import { byteHex, wrap } from './toolkit/objects.ts';

const [READ_BINARY, READ_RECORD, GET_RESPONSE] = [176, 178, 192];
const ABSOLUTE_RECORD = 4;
const NO_SIM = 10;

/** The status words of a UICC, and of a GSM SIM (3GPP TS 51.011, 9.4). */
const FAILURES = {
  missing: ['106,130', '148,4'],
  forbidden: ['105,130', '152,4'],
  structure: ['105,129', '148,8'],
  noRecord: ['106,131', '148,2'],
  range: ['107,0', '148,2'],
  length: ['103,0', '103,0'],
};

const word = (value: number): string => byteHex(value >> 8) + byteHex(value & 0xff);

function describe(id: string, { structure }: CardFile, content: string[], isGsm: boolean): string {
  const [size, recordSize] = [content.join('').length / 2, (content[0]?.length ?? 0) / 2];
  if (isGsm) {
    const layout = { transparent: '00', linear: '01', cyclic: '03' }[structure];
    // TS 51.011, 9.2.1.
    return `0000${word(size)}${id}040011FF440102${layout}${byteHex(structure === 'transparent' ? 0 : recordSize)}`;
  }
  const records = `21${word(recordSize)}${byteHex(content.length)}`;
  const descriptor = { transparent: '4121', linear: `42${records}`, cyclic: `46${records}` }[structure];
  return wrap('62', wrap('82', descriptor) + wrap('83', id) + wrap('8A', '05') + wrap('80', word(size)));
}

function find(modem: Modem, id: string, path: string, isGsm: boolean): CardFile | undefined {
  const file = FILES[id];
  const folders = file?.folders.filter((folder) => !(isGsm && folder === '7FFF')) ?? [];
  if (path !== '') return folders.includes(path.toUpperCase().replace(/^3F00/, '')) ? file : undefined;
  const found =
    modem.quirk('crsm-path') === null ? folders.some((folder) => folder.length <= 4) : folders.includes('');
  return found ? file : undefined;
}

function access(modem: Modem, args: Arguments): string {
  const [command, id] = [args.int(0), word(args.int(1, 0, 0xffff))];
  if (![READ_BINARY, READ_RECORD, GET_RESPONSE].includes(command)) throw syntaxError();
  const mayOmit = command === GET_RESPONSE && modem.quirk('crsm-long') === null;
  const [p1 = 0, p2 = 0, length = 0] = [2, 3, 4].map((at) => args.int(at, 0, 255, mayOmit ? 0 : undefined));
  if (!modem.state(SIM).inserted) throw cme(NO_SIM);
  const isGsm = modem.quirk('gsm-sim') !== null;
  const fail = (cause: keyof typeof FAILURES): string => `+CRSM: ${FAILURES[cause][Number(isGsm)]}`;
  const give = (hex: string): string => `+CRSM: 144,0,"${hex}"`;
  const file = find(modem, id, args.string(6, ''), isGsm);
  if (!file) return fail('missing');
  const content = file.content(modem);
  if (command === GET_RESPONSE) return give(describe(id, file, content, isGsm));
  if (file.access === 'never' || (!file.access && !isUnlocked(modem))) return fail('forbidden');
  if ((command === READ_BINARY) !== (file.structure === 'transparent')) return fail('structure');
  if (command === READ_RECORD) {
    const record = p2 === ABSOLUTE_RECORD ? content[p1 - 1] : undefined;
    return record === undefined
      ? fail('noRecord')
      : record.length === length * 2
        ? give(record)
        : fail('length');
  }
  const rest = content.join('').slice((p1 * 256 + p2) * 2);
  if (rest === '') return fail('range');
  return length * 2 > rest.length ? fail('length') : give(rest.slice(0, (length || 256) * 2));
}

export const SIM_FILES_SERVICES: readonly Service[] = [
  {
    commands: { '+CRSM': { set: access } },
    quirks: {
      'gsm-sim': 'holds a 2G SIM, which describes its files in the older form',
      'crsm-long': 'refuses +CRSM=192 without its three parameters',
      'crsm-path': 'finds a SIM file only by its path',
    },
  },
];
