// What became of a message, part by part, and the error that says so.
import { PalmError } from '../error.ts';
import { listWords } from '../text/words.ts';
import type { Encoding } from './coding-scheme.ts';
import type { Delivery } from './delivery-status.ts';
import type { Encoded } from './encode.ts';

export type SendStatus = 'sent' | 'partial' | 'failed' | 'unknown' | 'queued' | 'dry-run';

/** `unsent` is a part that was not tried. */
export type PartStatus = Exclude<SendStatus, 'partial'> | 'unsent';

export interface PartResult {
  readonly status: PartStatus;
  readonly reference: number | null;
  readonly pdu: string;
  /** Null unless a report was waited for. */
  readonly delivery: Delivery | null;
  readonly statusCode: number | null;
}

export interface SendResult {
  readonly number: string;
  readonly encoding: Encoding | null;
  readonly status: SendStatus;
  readonly delivery: Delivery | null;
  readonly parts: readonly PartResult[];
  readonly error: PalmError | null;
  /** Its id in the outbox, which keeps the messages that are queued or have a key. */
  readonly id: string | null;
  readonly key: string | null;
  /** When a flush may send it. */
  readonly due: string | null;
  /** Its key had been used, so nothing was done. */
  readonly repeat: boolean;
}

const NOT_IN_OUTBOX = { id: null, key: null, due: null, repeat: false };

export function partResult(pdu: string, status: PartStatus, reference: number | null = null): PartResult {
  return { status, reference, pdu, delivery: null, statusCode: null };
}

/** The result of a message that no phone has been given. */
export function untried({ number, encoding, pdus }: Encoded, status: 'queued' | 'dry-run'): SendResult {
  return {
    number,
    encoding,
    status,
    delivery: null,
    parts: pdus.map((pdu) => partResult(pdu, status)),
    error: null,
    ...NOT_IN_OUTBOX,
  };
}

function statusOf(parts: readonly PartResult[]): SendStatus {
  const some = (status: PartStatus): boolean => parts.some((part) => part.status === status);
  if (some('unknown')) return 'unknown';
  if (!some('sent')) return 'failed';
  return parts.every(({ status }) => status === 'sent') ? 'sent' : 'partial';
}

function explain(parts: readonly PartResult[], status: SendStatus, cause: PalmError): PalmError {
  if (status === 'failed') return cause.within('the message was not sent');
  const name = (wanted: PartStatus): string | null => {
    const numbers = parts.flatMap((part, at) => (part.status === wanted ? [String(at + 1)] : []));
    return numbers.length === 0 ? null : `part${numbers.length > 1 ? 's' : ''} ${listWords(numbers, 'and')}`;
  };
  const sent = name('sent') && `${name('sent')} of ${parts.length} went out`;
  const details = { device: cause.device, palm: cause.palm, cause };
  if (status === 'partial') {
    const code = cause.exit >= 130 ? cause.code : 'partial';
    return new PalmError(code, `only ${sent}: ${cause.message}`, {
      ...details,
      hint: 'Sending it again would repeat the parts that went.',
    });
  }
  const doubt = `${parts.length > 1 ? name('unknown') : 'the message'} may have gone out`;
  return new PalmError(
    'outcome-unknown',
    `${sent ? `${sent}, and ` : ''}${doubt}: ${cause.message}`,
    details,
  );
}

/** `cause` is what stopped the sending, if anything did. */
export function sendResult(
  { number, encoding }: Pick<SendResult, 'number' | 'encoding'>,
  parts: readonly PartResult[],
  cause: PalmError | null,
): SendResult {
  const status = statusOf(parts);
  const error = cause && explain(parts, status, cause);
  return { number, encoding, status, delivery: null, parts, error, ...NOT_IN_OUTBOX };
}

/** One failed part fails the message; it is delivered when every part is. */
export function deliveryOf(parts: readonly Pick<PartResult, 'delivery'>[]): Delivery {
  if (parts.some(({ delivery }) => delivery === 'failed')) return 'failed';
  return parts.every(({ delivery }) => delivery === 'delivered') ? 'delivered' : 'pending';
}
