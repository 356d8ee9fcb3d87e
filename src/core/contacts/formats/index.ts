// Tells the formats apart, and loads only the one that is needed.
import { isUtf8 } from 'node:buffer';
import { PalmError } from '../../error.ts';
import { decodeText, loadCodec, markedEncoding } from '../../text/decode.ts';
import { Collector, type ContactFile } from '../collector.ts';
import type { Book } from '../entry.ts';
import { readJson, writeJson } from './json.ts';

export const WRITTEN_FORMATS = ['json', 'csv', 'vcf', 'pdb'] as const;
export type WrittenFormat = (typeof WRITTEN_FORMATS)[number];
type Format = WrittenFormat | 'gammu';

export interface WriteOptions {
  readonly excel?: boolean;
  readonly pdbEncoding?: string;
}

const EXTENSIONS: Readonly<Record<string, Format>> = {
  json: 'json',
  csv: 'csv',
  vcf: 'vcf',
  vcard: 'vcf',
  pdb: 'pdb',
  backup: 'gammu',
};

export function formatOfName(fileName: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1]?.toLowerCase() ?? '';
  return Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined;
}

/** The start of the text, good enough to tell a format by, whatever its encoding. */
async function peek(bytes: Buffer, encoding?: string): Promise<string> {
  const codec = await loadCodec(markedEncoding(bytes) ?? encoding ?? 'utf-8');
  return codec.decode(bytes.subarray(0, 4096)).replace(/^[\s\ufeff]+/, '');
}

/** The content decides. The name only says which reader gets to complain about a file that shows nothing. */
async function detect(bytes: Buffer, fileName: string, encoding?: string): Promise<Format | null> {
  const kind = bytes.toString('latin1', 60, 68);
  if (kind === 'DATAaddr') return 'pdb';
  const start = await peek(bytes, encoding);
  if (start === '' && bytes.length <= 4096) return null;
  if (/^BEGIN:\s*V/i.test(start) || 'BEGIN:VCARD'.startsWith(start)) return 'vcf';
  if (/^\[(Backup|(SIM|Phone)PBK\d*)\]|^; This file format was designed for Gammu/im.test(start))
    return 'gammu';
  if (/^(\{\s*("|\}|$)|\[\s*([{\]]|$))/.test(start)) return 'json';
  if (/^(PK\x03\x04|\ufffd+\x11)/.test(start)) {
    throw new PalmError('bad-file', 'this is a workbook or an archive', { hint: 'Save the sheet as CSV.' });
  }
  const named = formatOfName(fileName);
  if (named === 'pdb' || start.startsWith('AddressDB\0')) {
    if (bytes.length < 78) return 'pdb';
    throw new PalmError('bad-file', `not a Palm Address Book: its type is "${kind}", not "DATAaddr"`, {
      hint: 'The handheld keeps its contacts in AddressDB.pdb too.',
    });
  }
  if (start.includes('\0'))
    throw new PalmError('bad-file', 'it has zero bytes, so it is not text, nor is it a Palm Address Book');
  return named === 'json' || named === 'vcf' ? named : 'csv';
}

/** Null for a file with nothing in it at all. */
export async function readContactFile(
  bytes: Buffer,
  fileName: string,
  encoding?: string,
): Promise<ContactFile | null> {
  const format = await detect(bytes, fileName, encoding);
  if (format === null) return null;
  const collector = new Collector();
  if (format === 'json') readJson(await decodeText(bytes, isUtf8(bytes) ? undefined : encoding), collector);
  else if (format === 'csv') (await import('./csv.ts')).readCsv(await decodeText(bytes, encoding), collector);
  else if (format === 'vcf') await (await import('./vcard.ts')).readVcards(bytes, encoding, collector);
  else if (format === 'pdb') await (await import('./pdb.ts')).readPdb(bytes, encoding, collector);
  else await (await import('./gammu.ts')).readGammu(bytes, encoding, collector);
  return collector.finish();
}

export async function writeContactFile(
  books: readonly Book[],
  format: WrittenFormat,
  { excel = false, pdbEncoding }: WriteOptions = {},
): Promise<string | Buffer> {
  if (format === 'json') return writeJson(books);
  if (format === 'csv') return (await import('./csv.ts')).writeCsv(books, excel);
  if (format === 'vcf') return (await import('./vcard.ts')).writeVcards(books);
  return (await import('./pdb.ts')).writePdb(books, pdbEncoding);
}
