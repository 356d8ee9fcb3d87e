// A receipt is one PDU that is safely on disk. It lasts while the phone may still hold that PDU, which is
// how a second sight of it is known, and while it waits to become part of a message.
import { PalmError } from '../../error.ts';
import { defineFormat, FLAG, orNull, TIME } from '../../text/json-shape.ts';
import { move, namesIn, readReplaceable, remove, save, type OnDamage } from '../files.ts';
import { PHONE_ID, type PhoneId } from '../phone-id.ts';
import { inboxPath } from './folder.ts';
import { RECEIVED_PDU, type ReceivedPdu } from './messages.ts';

interface ReceiptFile extends ReceivedPdu {
  readonly received: string;
  readonly phone: PhoneId;
  /** The phone may still hold it. */
  readonly onPhone: boolean;
  /** Since when it has probably been gone: a delete was asked for, or a listing lacked it. */
  readonly left: string | null;
  /** The phone has shown it as read, so an unread PDU with the same bytes is another one. */
  readonly seenRead: boolean;
  /** It is in no message yet. */
  readonly waiting: boolean;
  /** It is a second copy of one part of a long message. */
  readonly repeat: boolean;
}

export interface Receipt extends ReceiptFile {
  /** Names sort in order of arrival. */
  readonly name: string;
}

const FORMAT = defineFormat<ReceiptFile>('palm-inbox-receipt', 1, {
  ...RECEIVED_PDU,
  received: TIME,
  phone: PHONE_ID,
  onPhone: FLAG,
  left: orNull(TIME),
  seenRead: FLAG,
  waiting: FLAG,
  repeat: FLAG,
});

const NAME = /^(\d+-[\da-z]+)\.json$/;
const fileOf = (name: string): string => inboxPath('receipts', `${name}.json`);

export function newReceiptName(position: number): string {
  return `${Date.now()}-${String(position).padStart(5, '0')}${Math.random().toString(36).slice(2, 8)}`;
}

/** A damaged receipt is set aside, so that it is reported once. */
export function readReceipt(name: string, onDamage: OnDamage): Receipt | null {
  const content = readReplaceable(fileOf(name), FORMAT, (error) => {
    if (error.code !== 'bad-file') return onDamage(error);
    const aside = inboxPath('damaged', `${name}.json`);
    move(fileOf(name), aside);
    const hint = `It is now ${aside}. If the phone still holds its message, that is received again.`;
    onDamage(new PalmError(error.code, error.message, { hint }));
  });
  return content && { name, ...content };
}

export function readReceipts(onDamage: OnDamage): Receipt[] {
  return namesIn(inboxPath('receipts'), NAME)
    .sort()
    .flatMap((name) => readReceipt(name, onDamage) ?? []);
}

/** Writes a receipt, or removes one that has nothing left to say. */
export async function saveReceipt({ name, ...content }: Receipt): Promise<void> {
  if (content.onPhone || content.waiting) await save(fileOf(name), FORMAT, content);
  else remove([fileOf(name)]);
}

/** Reads it afresh, since a run on another port may have changed it. */
export async function changeReceipt(
  name: string,
  change: Partial<ReceiptFile>,
  onDamage: OnDamage,
): Promise<void> {
  const receipt = readReceipt(name, onDamage);
  if (receipt) await saveReceipt({ ...receipt, ...change });
}
