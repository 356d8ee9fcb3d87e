// How commands name messages on the phone: by place, or by filter.
import { option, type Values } from '../../cli/command.ts';
import type { Column, Output } from '../../cli/output.ts';
import { listOf, oneOf } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { listMessages, type Found, type Place } from '../../core/phone/messages/find.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { MESSAGE_STATUSES, slotName, type Message } from '../../core/sms/message.ts';
import { parseUserTime } from '../date/user-time.ts';
import { messageColumns } from './describe.ts';

/** Palm's names for the stores. */
const STORE_ALIASES: Readonly<Record<string, string>> = { SIM: 'SM', PHONE: 'ME', ADAPTOR: 'TA' };

export function parseStore(text: string): string {
  const name = STORE_ALIASES[text.toUpperCase()] ?? text.toUpperCase();
  if (/^[A-Z]{2}(_[A-Z])?$/.test(name)) return name;
  throw new PalmError('usage', `"${text}" is not a message store`, {
    hint: 'SM is the SIM, and ME the phone.',
  });
}

export function parsePlace(text: string): Place {
  const [, store, index] = /^(?:(\w+):)?(\d{1,5})$/.exec(text) ?? [];
  if (index === undefined) throw new PalmError('usage', `"${text}" is not a place such as 3 or ME:3`);
  return { storage: store === undefined ? null : parseStore(store), index: Number(index) };
}

export const storeOption = (
  description: string,
): ReturnType<typeof option<'--storage <name>', { parse: typeof parseStore }>> =>
  option('--storage <name>', description, { parse: parseStore, choices: ['SM', 'ME'] });

const pastTime = (text: string): number => parseUserTime(text, 'past').getTime();

export const FILTER_OPTIONS = {
  storage: storeOption('only this store: SM is the SIM, ME the phone'),
  status: option('--status <list>', 'only messages in these states', {
    parse: listOf(oneOf(MESSAGE_STATUSES)),
    choices: MESSAGE_STATUSES,
  }),
  from: option('--from <number>', "only this sender's, or those to this number"),
  since: option('--since <time>', 'only those from this time on, such as 2h', { parse: pastTime }),
  until: option('--until <time>', 'only those before this time', { parse: pastTime }),
};

export type FilterInput = Values<typeof FILTER_OPTIONS>;

export function listFiltered(phone: Phone, input: FilterInput, { strict = false } = {}): Promise<Found[]> {
  const { storage, status, from, since, until } = input;
  const stores = storage ? [storage] : undefined;
  return listMessages(phone, { statuses: status, number: from, since, until }, { stores, strict });
}

export function storedColumns(out: Output): Column<Message>[] {
  return [
    { title: 'Place', value: ({ slots }) => slots[0] && slotName(slots[0]) },
    { title: 'Status', value: ({ status }) => status },
    ...messageColumns(out),
  ];
}
