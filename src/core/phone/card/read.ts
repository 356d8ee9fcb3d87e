// Finds a file on the card and reads it: Palm's TelCardGetFile.
import { hasCode, isRefusal, PalmError, toPalmError } from '../../error.ts';
import { count } from '../../text/words.ts';
import type { Phone } from '../phone.ts';
import { askCard, GET_RESPONSE, READ_BINARY, READ_RECORD, type Address } from './access.ts';
import { MASTER_FILE, pathOf, type CardFile } from './catalogue.ts';
import { parseHeader, type FileHeader } from './header.ts';

const ABSOLUTE_RECORD = 4;
/** Small enough for the line buffer of any modem. */
const CHUNK = 128;
/** Huawei, ZTE, Sierra and SIMCom want the long form; some take only the size of a 2G header. */
const HEADER_FORMS = [[], [0, 0, 255], [0, 0, 15]];

export interface OpenFile extends FileHeader {
  readonly address: Address;
  /** Null where the modem found the file by its id, and it could be in several places. */
  readonly path: string | null;
}

export function labelOf({ name, id, folders: [folder = ''], byId }: CardFile): string {
  return name ?? (byId ? id : pathOf(folder, id));
}

/** The standard leaves the master file out of a path, and many modems want it in. */
function placesOf({ id, folders, byId }: CardFile): Pick<OpenFile, 'address' | 'path'>[] {
  const [only = '', other] = folders;
  const byPath = folders.flatMap((folder) =>
    [folder, MASTER_FILE + folder]
      .filter(Boolean)
      .map((path) => ({ address: { id, path }, path: pathOf(folder, id) })),
  );
  const alone = { address: { id, path: null }, path: other === undefined ? pathOf(only, id) : null };
  return byId ? [alone, ...byPath] : byPath;
}

async function headerAt(phone: Phone, address: Address): Promise<FileHeader> {
  let failure: unknown;
  // The path comes after the parameters, so it cannot go in the short form.
  for (const form of HEADER_FORMS.slice(address.path === null ? 0 : 1)) {
    try {
      const header = parseHeader(await askCard(phone, GET_RESPONSE, address, form));
      if (header) return header;
      failure = new PalmError('bad-reply', 'the SIM describes it in a form that palm cannot read');
    } catch (error) {
      if (!isRefusal(error) || error.exit === 5 || error.code === 'not-found') throw error;
      failure = error;
    }
  }
  throw failure;
}

export async function openFile(phone: Phone, file: CardFile): Promise<OpenFile> {
  const failures: PalmError[] = [];
  for (const place of placesOf(file)) {
    try {
      return { ...(await headerAt(phone, place.address)), ...place };
    } catch (error) {
      if (!hasCode(error, 'bad-reply') && (!isRefusal(error) || error.exit === 5)) throw error;
      failures.push(error);
      if (error.code === 'unsupported' && !(await phone.supports('+CRSM'))) throw error;
    }
  }
  // What the card said tells more than a form that the modem did not take.
  const fromCard = failures.filter(({ device }) => device === null || device.startsWith('+CRSM'));
  throw toPalmError(fromCard.find(({ code }) => code !== 'not-found') ?? fromCard[0] ?? failures[0]);
}

export async function readBytes(phone: Phone, file: OpenFile, offset = 0, length?: number): Promise<Buffer> {
  const size = file.size ?? 0;
  const end = length === undefined ? size : offset + length;
  if (end > size || offset > size)
    throw new PalmError('out-of-range', `the file has only ${count(size, 'byte')}`);
  const chunks: Buffer[] = [];
  for (let at = offset; at < end;) {
    // With its top bit set, an offset would name another file.
    if (at > 0x7fff) throw new PalmError('unsupported', 'a file can be read only up to 32768 bytes');
    phone.progress({ stage: 'Reading', done: at - offset, total: end - offset });
    const wanted = Math.min(CHUNK, end - at);
    const chunk = (await askCard(phone, READ_BINARY, file.address, [at >> 8, at & 0xff, wanted])).subarray(
      0,
      wanted,
    );
    if (chunk.length === 0) throw new PalmError('bad-reply', `the SIM gave no data at byte ${at}`);
    chunks.push(chunk);
    at += chunk.length;
  }
  return Buffer.concat(chunks);
}

/** All the records, or only the one with this number. In a cyclic file, record 1 is the newest. */
export async function readRecords(phone: Phone, file: OpenFile, only?: number): Promise<Map<number, Buffer>> {
  const [size, total] = [file.recordSize ?? 0, file.recordCount ?? 0];
  if (only !== undefined && only > total)
    throw new PalmError('out-of-range', `the file has only ${count(total, 'record')}`);
  const records = new Map<number, Buffer>();
  for (let number = only ?? 1; number <= (only ?? total); number++) {
    phone.progress({ stage: 'Reading', done: number, total });
    const record = await askCard(phone, READ_RECORD, file.address, [number, ABSOLUTE_RECORD, size]);
    if (record.length < size)
      throw new PalmError(
        'bad-reply',
        `the SIM gave ${record.length} of the ${size} bytes of record ${number}`,
      );
    records.set(number, record.subarray(0, size));
  }
  return records;
}
