// The Palm Address Book, AddressDB.pdb. Custom fields keep what it has no place for.
import {
  AddressAppInfo,
  AddressCountry,
  AddressDatabase,
  AddressFieldType as Field,
  Category,
  DatabaseHdrType,
  PhoneNumberType as Label,
} from 'palm-pdb';
import { PalmError } from '../../error.ts';
import { loadCodec, type Codec } from '../../text/decode.ts';
import { numberType } from '../../text/dial-number.ts';
import { joinName, type Collector, type Contact } from '../collector.ts';
import type { Book, Entry } from '../entry.ts';
import { problemsError, type Problem } from '../problem.ts';
import { loadValueDecoder } from './mixed-text.ts';
import {
  appInfoOffset,
  assemble,
  cutShort,
  MOST_RECORDS,
  readRecords,
  type AddressRecord,
} from './pdb-records.ts';

const VERSION = 1;
const WESTERN = 'windows-1252';
const PHONE_FIELDS = [Field.PHONE_1, Field.PHONE_2, Field.PHONE_3, Field.PHONE_4, Field.PHONE_5];
const ALL_BUT_SECOND = PHONE_FIELDS.filter((field) => field !== Field.PHONE_2);
const WRITTEN_LABELS = [Label.MAIN, Label.OTHER, Label.WORK, Label.HOME, Label.EMAIL];
/** In our files the first custom field holds the slot, the second the details, and the fourth's label the encoding. */
const SLOT_LABEL = /^palm (\d+) slot$/;
const DETAILS = ['secondName', 'group', 'sipUri', 'telUri'] as const;
const APP_INFO_SIZE = 638;
const LATIN1 = { encoding: 'latin1' };

export async function readPdb(
  bytes: Buffer,
  encoding: string | undefined,
  collector: Collector,
): Promise<void> {
  const appInfo = readAppInfo(bytes);
  const version = Number(SLOT_LABEL.exec(appInfo?.fields[Field.CUSTOM_1]?.label ?? '')?.[1] ?? 0);
  if (version > VERSION) {
    const message = `palm's AddressDB version ${version} is newer than this palm, which reads up to version ${VERSION}`;
    throw new PalmError('newer-format', message);
  }
  const own = version > 0 ? appInfo?.fields[Field.CUSTOM_4]?.label : undefined;
  const stated = own || (encoding ?? (appInfo?.country === AddressCountry.JAPAN ? 'shift_jis' : undefined));
  const used: number[] = [Field.LAST_NAME, Field.FIRST_NAME, Field.COMPANY, ...PHONE_FIELDS];
  if (version > 0) used.push(Field.CUSTOM_1, Field.CUSTOM_2);
  const decode = await loadValueDecoder(stated);
  for (const record of readRecords(bytes)) {
    const where = `record ${record.number}`;
    const fields = record.fields.map((text, field) =>
      text && used.includes(field) ? decode(text, where) : undefined,
    );
    const decoded = { phoneLabels: record.phoneLabels, fields };
    collector.add(where, fields[Field.CUSTOM_1] ? toOwnContact(decoded) : toContact(decoded));
  }
}

function readAppInfo(bytes: Buffer): AddressAppInfo | null {
  if (bytes.length < appInfoOffset(0) - 2) throw cutShort('its header');
  const { appInfoId } = DatabaseHdrType.from(bytes, LATIN1);
  if (appInfoId === 0) return null;
  if (appInfoId + APP_INFO_SIZE - 2 > bytes.length) throw cutShort('its labels');
  const block = Buffer.alloc(APP_INFO_SIZE);
  bytes.copy(block, 0, appInfoId);
  return AddressAppInfo.from(block, LATIN1);
}

function toContact({ phoneLabels, fields }: AddressRecord, phoneFields = PHONE_FIELDS): Contact {
  // A Japanese name is followed by U+0001 and its reading.
  const written = (field: Field): string | undefined => fields[field]?.replace(/\x01.*/s, '');
  const numbers: string[] = [];
  let email: string | undefined;
  for (const field of phoneFields) {
    const text = fields[field];
    if (text === undefined) continue;
    if (((phoneLabels >> (4 * (field - Field.PHONE_1))) & 15) === Number(Label.EMAIL)) email ??= text;
    else numbers.push(text);
  }
  const name = joinName([written(Field.FIRST_NAME), written(Field.LAST_NAME)], written(Field.COMPANY));
  return { name, numbers, email, freeText: true };
}

function toOwnContact(record: AddressRecord): Contact {
  const { fields } = record;
  const [book, index] = fields[Field.CUSTOM_1]?.split(' ') ?? [];
  const details = fields[Field.CUSTOM_2] ? new URLSearchParams(fields[Field.CUSTOM_2]) : undefined;
  // The record may have been edited on the handheld since.
  const { name, numbers, email } = toContact(record, ALL_BUT_SECOND);
  return {
    book,
    index,
    name: fields[Field.FIRST_NAME] ? name : (fields[Field.LAST_NAME] ?? name),
    numbers,
    type: Number(details?.get('type')),
    secondNumber: fields[Field.PHONE_2],
    secondType: Number(details?.get('secondType')),
    secondName: details?.get('secondName'),
    email,
    group: details?.get('group'),
    sipUri: details?.get('sipUri'),
    telUri: details?.get('telUri'),
    hidden: details?.has('hidden'),
    freeText: true,
  };
}

export async function writePdb(books: readonly Book[], encoding = WESTERN): Promise<Buffer> {
  const entries = books.flatMap((book) => book.entries);
  if (entries.length > MOST_RECORDS) {
    throw new PalmError('too-large', `a Palm database holds ${MOST_RECORDS} entries, not ${entries.length}`);
  }
  const codec = await loadCodec(encoding);
  if (codec.encode('A').toString('latin1') !== 'A') {
    throw new PalmError('usage', `a Palm database cannot be written in ${encoding}`);
  }
  const problems: Problem[] = [];
  const records = entries.map((entry, order) =>
    toRecord(entry, (text) => {
      const bytes = encodeExactly(text, codec);
      const where = entry.index === null ? `entry ${order + 1}` : `${entry.book} ${entry.index}`;
      if (bytes === null)
        problems.push({ where, order, message: `"${text}" cannot be written in ${encoding}` });
      return bytes ?? '';
    }),
  );
  if (problems.length > 0) {
    const hint =
      "Name the handheld's encoding with --pdb-encoding, such as shift_jis; utf-8 keeps every name.";
    throw problemsError('the Palm database', problems, hint);
  }
  return assemble(writeHeader(records.length), writeAppInfo(encoding), records);
}

function encodeExactly(text: string, codec: Codec): string | null {
  if (/^[\x01-\x7f]*$/.test(text)) return text;
  const bytes = codec.encode(text);
  return !text.includes('\0') && codec.decode(bytes) === text ? bytes.toString('latin1') : null;
}

function toRecord(entry: Entry, encode: (text: string) => string): AddressRecord {
  const { number, type, secondNumber, secondType } = entry;
  const details = DETAILS.flatMap((key) =>
    entry[key] === null ? [] : [[key, entry[key]] as [string, string]],
  );
  if (type !== numberType(number)) details.push(['type', String(type)]);
  if (secondNumber && secondType !== numberType(secondNumber))
    details.push(['secondType', String(secondType)]);
  if (entry.hidden) details.push(['hidden', '1']);
  const fields: string[] = [];
  fields[Field.LAST_NAME] = encode(entry.name);
  fields[Field.PHONE_1] = encode(number);
  fields[Field.PHONE_2] = encode(secondNumber ?? '');
  fields[Field.PHONE_5] = encode(entry.email ?? '');
  fields[Field.CUSTOM_1] = `${entry.book} ${entry.index ?? ''}`.trim();
  if (details.length > 0) fields[Field.CUSTOM_2] = new URLSearchParams(details).toString();
  return { phoneLabels: WRITTEN_LABELS.reduce((bits, label, at) => bits | (label << (4 * at)), 0), fields };
}

function writeHeader(recordCount: number): Buffer {
  const { header } = new AddressDatabase();
  // A fixed date keeps the bytes of an unchanged book the same; Palm OS refuses a date of zero.
  header.creationDate.value = header.modificationDate.value = new Date(Date.UTC(2000, 0, 1));
  header.appInfoId = appInfoOffset(recordCount);
  header.uniqueIdSeed = recordCount + 1;
  return header.serialize(LATIN1);
}

function writeAppInfo(encoding: string): Buffer {
  const labels = [
    ...['Last name', 'First name', 'Company', 'Work', 'Home', 'Fax', 'Other', 'E-mail'],
    ...['Address', 'City', 'State', 'Zip Code', 'Country', 'Title'],
    ...[`palm ${VERSION} slot`, 'Details', 'Custom 3', encoding.length < 16 ? encoding : ''],
    ...['Note', 'Main', 'Pager', 'Mobile'],
  ];
  const appInfo = new AddressAppInfo();
  appInfo.categories = [Category.with({ label: 'Unfiled' })];
  appInfo.lastUniqId = 15;
  appInfo.fields = labels.map((label, type) => ({ type, label, isRenamed: false }));
  return appInfo.serialize(LATIN1);
}
