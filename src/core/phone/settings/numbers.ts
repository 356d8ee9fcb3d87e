// The numbers that a phone keeps as settings: 3GPP TS 27.007, 7.1 and 8.33, and TS 27.005, 3.3.1.
import { makeChange } from '../../contacts/diff.ts';
import { makeEntry } from '../../contacts/entry.ts';
import { hasCode, PalmError } from '../../error.ts';
import { sameNumber } from '../../sms/address.ts';
import { numberType } from '../../text/dial-number.ts';
import { numberAt } from '../calls/list.ts';
import { sendWithWords, useCharset } from '../charset-selection.ts';
import { readCentre, writeCentre } from '../messages/centre.ts';
import type { Phone } from '../phone.ts';
import { readBook } from '../phonebook/read.ts';
import { writeChanges, type WriteLog } from '../phonebook/write.ts';
import { needSim } from '../sim.ts';

export interface OwnNumber {
  readonly number: string;
  readonly name: string | null;
  readonly service: 'voice' | 'data' | 'fax' | null;
}

export interface Voicemail {
  readonly enabled: boolean;
  readonly number: string | null;
}

export interface Centre {
  readonly number: string | null;
  /** What it was before it was set. */
  readonly replaced: string | null;
}

/** By the <service> of +CNUM. */
const SERVICES = ['data', 'data', 'data', 'data', 'voice', 'fax'] as const;

/** Sets the SMS centre, if one is given, and reads it back. */
export async function exchangeCentre(phone: Phone, wanted?: string): Promise<Centre> {
  await needSim(phone);
  const before = await readCentre(phone);
  if (wanted === undefined) {
    // Asked again, so that the error is the phone's own.
    if (before === null) throw (await phone.send('AT+CSCA?')).unreadable();
    return { number: before || null, replaced: null };
  }
  await writeCentre(phone, wanted);
  const number = await readCentre(phone);
  if (number && sameNumber(number, wanted)) return { number, replaced: before || null };
  throw new PalmError('verify-failed', `the phone said OK, but its SMS centre is ${number || 'not set'}`);
}

export async function readOwnNumbers(phone: Phone): Promise<OwnNumber[]> {
  await needSim(phone);
  const charset = await useCharset(phone);
  try {
    return (await phone.send('AT+CNUM')).rows.flatMap((row) => {
      const number = numberAt(row, 1);
      const name = charset.decode(row.text(0) ?? '') || null;
      return number === null ? [] : { number, name, service: SERVICES[row.int(4) ?? -1] ?? null };
    });
  } catch (error) {
    if (hasCode(error, 'not-found')) return [];
    if (!hasCode(error, 'unsupported')) throw error;
    const { entries } = await readBook(phone, 'ON');
    return entries.map(({ number, name }) => ({ number, name: name || null, service: null }));
  }
}

/** Fills a slot of the ON book, the first unless one is named, and returns the number that it replaced. */
export async function writeOwnNumber(
  phone: Phone,
  { number, name, index }: { readonly number: string; readonly name?: string; readonly index?: number },
): Promise<{ readonly index: number; readonly replaced: string | null }> {
  const book = await readBook(phone, 'ON');
  const slot = index ?? book.first;
  if (slot < book.first || slot > book.last) {
    throw new PalmError(
      'out-of-range',
      `the own numbers have the slots ${book.first} to ${book.last}, not ${slot}`,
    );
  }
  const before = book.entries.find((entry) => entry.index === slot) ?? null;
  const after = makeEntry({ book: 'ON', index: slot, number, name: name ?? before?.name ?? '' });
  const log: WriteLog = { done: [], failed: [], touched: false };
  await writeChanges(phone, book, [{ ...makeChange('ON', before, after), index: slot }], log);
  if (log.failed[0]) throw log.failed[0].error;
  return { index: slot, replaced: before?.number ?? null };
}

/** Sets a number, or switches the one that is kept on or off, and reads the result back. */
export async function exchangeVoicemail(phone: Phone, wanted?: string | boolean): Promise<Voicemail> {
  await needSim(phone);
  if (typeof wanted === 'boolean') await phone.send(`AT+CSVM=${Number(wanted)}`);
  else if (wanted) await sendWithWords(phone, (word) => `AT+CSVM=1,${word(wanted)},${numberType(wanted)}`);
  const row = await phone.query('AT+CSVM?');
  const voicemail = { enabled: row.int(0) === 1, number: numberAt(row, 1) };
  const holds =
    typeof wanted === 'string'
      ? voicemail.enabled && voicemail.number === wanted
      : voicemail.enabled === wanted;
  if (wanted === undefined || holds) return voicemail;
  throw new PalmError('verify-failed', 'the phone said OK, but did not keep the voicemail setting');
}
