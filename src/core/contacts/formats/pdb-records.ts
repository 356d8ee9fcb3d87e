// The record list and the records of AddressDB. palm-pdb's own record classes notice no truncation,
// and take several times the time and memory that a large book is allowed.
import { PalmError } from '../../error.ts';

const HEADER_SIZE = 76;
export const MOST_RECORDS = 0xffff;
const LIST_START = HEADER_SIZE + 2;
const LIST_ENTRY_SIZE = 8;
/** Four bytes of phone labels, four that say which fields follow, and the offset of the company. */
const RECORD_HEAD_SIZE = 9;
const FIELD_COUNT = 19;
const DELETED = 0x80;

export interface AddressRecord {
  /** The label of each of the five phone fields, four bits each, the first lowest. */
  readonly phoneLabels: number;
  /** By field number, as bytes, one to a character. */
  readonly fields: readonly (string | undefined)[];
}

export function cutShort(part: string): PalmError {
  return new PalmError('bad-file', `the Palm database is cut short or damaged in ${part}`);
}

/** The records, numbered from 1, without those that were deleted on the handheld. */
export function* readRecords(file: Buffer): Generator<AddressRecord & { readonly number: number }> {
  const total = file.readUInt16BE(HEADER_SIZE);
  const listEnd = LIST_START + total * LIST_ENTRY_SIZE;
  if (file.length < listEnd) throw cutShort('its list of records');
  for (let number = 1, listed = LIST_START; number <= total; number++, listed += LIST_ENTRY_SIZE) {
    const start = file.readUInt32BE(listed);
    const end = number < total ? file.readUInt32BE(listed + LIST_ENTRY_SIZE) : file.length;
    if (start < listEnd || start > end || end > file.length) throw cutShort(`record ${number}`);
    if (file.readUInt8(listed + 4) & DELETED) continue;
    if (end - start < RECORD_HEAD_SIZE) throw cutShort(`record ${number}`);
    const present = file.readUInt32BE(start + 4);
    const texts = file.toString('latin1', start + RECORD_HEAD_SIZE, end).split('\0');
    const fields: (string | undefined)[] = [];
    let taken = 0;
    for (let field = 0; field < FIELD_COUNT; field++)
      fields.push(present & (1 << field) ? texts[taken++] : undefined);
    // Each field ends with a zero, so one more piece must be left.
    if (taken >= texts.length) throw cutShort(`record ${number}`);
    yield { number, phoneLabels: file.readUInt32BE(start), fields };
  }
}

/** Where the application's block goes: after the list and its two bytes of padding. */
export function appInfoOffset(recordCount: number): number {
  return LIST_START + recordCount * LIST_ENTRY_SIZE + 2;
}

/** The whole file. The header's last four bytes, the link to a further list, stay zero. */
export function assemble(header: Buffer, appInfo: Buffer, records: readonly AddressRecord[]): Buffer {
  const front = Buffer.alloc(appInfoOffset(records.length));
  header.copy(front);
  front.writeUInt16BE(records.length, HEADER_SIZE);
  let offset = front.length + appInfo.length;
  const bodies = records.map(({ phoneLabels, fields }, at) => {
    const texts = fields.map((text) => (text ? `${text}\0` : '')).join('');
    const body = Buffer.from('\0'.repeat(RECORD_HEAD_SIZE) + texts, 'latin1');
    body.writeUInt32BE(phoneLabels);
    body.writeUInt32BE(
      fields.reduce((present, text, field) => (text ? present | (1 << field) : present), 0),
      4,
    );
    front.writeUInt32BE(offset, LIST_START + at * LIST_ENTRY_SIZE);
    front.writeUIntBE(at + 1, LIST_START + at * LIST_ENTRY_SIZE + 5, 3);
    offset += body.length;
    return body;
  });
  return Buffer.concat([front, appInfo, ...bodies]);
}
