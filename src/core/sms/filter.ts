import { stripNumberPunctuation } from '../text/dial-number.ts';
import { sameNumber } from './address.ts';
import type { Message, MessageStatus } from './message.ts';

export interface MessageFilter {
  readonly statuses?: readonly MessageStatus[];
  /** A number as typed, in its national or international form, or a sender's name. */
  readonly number?: string;
  /** Milliseconds since 1970: from `since`, and before `until`. A message with no time matches neither. */
  readonly since?: number;
  readonly until?: number;
}

export function matchesFilter(message: Message, { statuses, number, since, until }: MessageFilter): boolean {
  if (statuses && !statuses.some((status) => status === message.status)) return false;
  if (number !== undefined) {
    const party = message.number ?? '';
    if (!sameNumber(number, party) && !sameNumber(stripNumberPunctuation(number), party)) return false;
  }
  const time = message.time === null ? NaN : Date.parse(message.time);
  return (since === undefined || time >= since) && (until === undefined || time < until);
}
