// The dial command, which voice and data calls share: V.250, 6.3.1, and 3GPP TS 27.007, 6.2.
import { refusal } from '../../at/errors.ts';
import type { Reply, Request } from '../../at/request.ts';
import { PalmError } from '../../error.ts';
import { parseDialNumber, stripNumberPunctuation } from '../../text/dial-number.ts';
import type { Phone } from '../phone.ts';
import { explainFailure } from './failure.ts';

export const DIAL_TIMEOUT = 90_000;

export interface DialStyle {
  /** Whether the far end sees this phone's number; the subscription decides when it is left out. */
  readonly showNumber?: boolean;
  /** Only a modem on a land line tells them apart. */
  readonly dialMode?: 'tone' | 'pulse';
}

/** A number to call. A star may lead it, but a service code is refused: it could divert calls or spend a PIN. */
export function parseCallNumber(typed: string): string {
  const number = stripNumberPunctuation(typed);
  if (/^[*#][\d*#+]*#$/.test(number)) {
    throw new PalmError('bad-number', 'that is a service code, not a number to call', {
      hint: 'Send it with `palm nwk ussd`, or see `palm cfg forward` and `palm sty`.',
    });
  }
  return /^\*\d{1,19}$/.test(number) ? number : parseDialNumber(typed);
}

/** Without the semicolon that makes it a voice call. */
export function dialCommand(number: string, { showNumber, dialMode }: DialStyle): string {
  const mode = dialMode === undefined ? '' : dialMode === 'tone' ? 'T' : 'P';
  return `ATD${mode}${parseCallNumber(number)}${showNumber === undefined ? '' : showNumber ? 'i' : 'I'}`;
}

/** Sends a dial or an answer, once. Null when it was given up after `patience`; the next command aborts it. */
export async function sendDial(
  phone: Phone,
  command: string,
  { patience, thenStream }: Pick<Request, 'thenStream'> & { readonly patience?: number },
): Promise<Reply | null> {
  const impatience = new AbortController();
  const timer = patience === undefined ? undefined : setTimeout(() => impatience.abort(), patience);
  const signal = AbortSignal.any([phone.signal, impatience.signal]);
  let reply: Reply;
  try {
    reply = await phone.channel.send(command, {
      timeout: Math.max(DIAL_TIMEOUT, (patience ?? 0) + 1000),
      signal,
      thenStream,
    });
  } catch (error) {
    if (impatience.signal.aborted && !phone.signal.aborted) return null;
    throw error;
  } finally {
    clearTimeout(timer);
  }
  if (reply.ok) return reply;
  throw reply.final === 'NO CARRIER'
    ? await explainFailure(phone, reply.final, null)
    : refusal(command, reply.final);
}
