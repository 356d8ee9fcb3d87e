// What a card says of a file: ETSI TS 102 221, 11.1.1.3, or for a 2G SIM, 3GPP TS 51.011, 9.2.1.
import { hasCode } from '../../error.ts';
import { DataObjects, readValue } from '../../toolkit/tlv.ts';

export interface FileHeader {
  readonly structure: 'transparent' | 'linear' | 'cyclic' | 'directory' | 'other';
  readonly size: number | null;
  readonly recordSize: number | null;
  readonly recordCount: number | null;
}

type Structure = FileHeader['structure'];

const CONTROL_PARAMETERS = 0x62;
/** 80 and 82, without the top bit, which `DataObjects` takes off. */
const [FILE_SIZE, DESCRIPTOR] = [0x00, 0x02];
const UICC_STRUCTURES: Readonly<Record<number, Structure>> = {
  1: 'transparent',
  2: 'linear',
  6: 'cyclic',
  0x38: 'directory',
};
const GSM_STRUCTURES: Readonly<Record<number, Structure>> = { 0: 'transparent', 1: 'linear', 3: 'cyclic' };
const GSM_ELEMENTARY_FILE = 4;

function header(structure: Structure, size: number | null, recordSize: number, count?: number): FileHeader {
  if (structure !== 'linear' && structure !== 'cyclic')
    return { structure, size, recordSize: null, recordCount: null };
  const recordCount = count ?? (recordSize > 0 ? Math.floor((size ?? 0) / recordSize) : 0);
  return { structure, size: size ?? recordSize * recordCount, recordSize, recordCount };
}

function uiccHeader(bytes: Buffer): FileHeader | null {
  const objects = new DataObjects(readValue(bytes, 1).value);
  const [kind, , high = 0, low = 0, count] = objects.first(DESCRIPTOR) ?? [];
  if (kind === undefined) return null;
  const size = objects.read(FILE_SIZE, (value) => value.reduce((total, byte) => total * 256 + byte, 0));
  // Bit 7 says only that the file is shareable, and bit 4 of a plain file that it is internal.
  const structure =
    UICC_STRUCTURES[kind & 0x3f] ?? ((kind & 0x30) === 0 ? UICC_STRUCTURES[kind & 0x07] : null);
  return header(structure ?? 'other', size, high * 256 + low, count);
}

/** Null when the bytes are neither form. */
export function parseHeader(bytes: Buffer): FileHeader | null {
  try {
    if (bytes[0] === CONTROL_PARAMETERS) return uiccHeader(bytes);
  } catch (error) {
    if (hasCode(error, 'bad-pdu')) return null;
    throw error;
  }
  if (bytes.length < 14) return null;
  if (bytes[6] !== GSM_ELEMENTARY_FILE) return header('directory', null, 0);
  return header(GSM_STRUCTURES[bytes.readUInt8(13)] ?? 'other', bytes.readUInt16BE(2), bytes[14] ?? 0);
}
