// A recipient as typed: a number, or a name to look up in the phone book.
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { hasCode, PalmError, toPalmError } from '../../core/error.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { sameNumber } from '../../core/sms/address.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { listWords } from '../../core/text/words.ts';

export type Recipient = { readonly number: string } | { readonly name: string };

/** What a mistyped number has and a name does not: a leading +, a run of digits, or what ends a command. */
const NOT_A_NAME = /^[\s(]*(\+|\d{3})|(\d[ ()-]*){5}|[;\p{Cc}]/u;

export function parseRecipient(typed: string): Recipient {
  return /\p{L}/u.test(typed) && !NOT_A_NAME.test(typed)
    ? { name: typed }
    : { number: parseDialNumber(typed) };
}

async function lookUp(phone: Phone, name: string): Promise<string> {
  const { findByName } = await import('../../core/phone/phonebook/lookup.ts');
  const { foldText } = await import('../../core/contacts/search.ts');
  const words = (text: string): string =>
    ` ${foldText(text)
      .replace(/[\s\p{P}]+/gu, ' ')
      .trim()} `;
  const near = await findByName(phone, name);
  // Whole words only: a message for "Al" must not go to Natalie.
  const [entry, ...others] = near.filter((each) => words(each.name).includes(words(name)));
  if (entry && others.length === 0) return parseDialNumber(entry.number);
  const some = (entry ? [entry, ...others] : near).slice(0, 5).map((each) => `${each.name} (${each.number})`);
  const hint = some.length > 0 ? `Give the number or the full name: ${listWords(some, 'or')}.` : null;
  if (entry)
    throw new PalmError('ambiguous', `"${name}" matches ${others.length + 1} entries of the phone book`, {
      hint,
    });
  throw new PalmError('bad-number', `"${name}" is neither a phone number nor a name in the phone book`, {
    hint,
  });
}

/** The number that the handlers of the lookup code answer with; null when none knows the name. */
async function askApps(context: Context, name: string): Promise<string | null> {
  const { tellApps } = await import('../../cli/launch.ts');
  const numbers = (await tellApps(context, 'lookup', { name })).flatMap(({ app, ok, answer }) => {
    const number = answer?.number ?? '';
    if (!ok || number === '') return [];
    try {
      if (typeof number === 'string') return parseDialNumber(number);
      throw new PalmError('bad-number', '"number" must be a string, or it loses its + or its 0');
    } catch (error) {
      throw toPalmError(error).within(`the answer of the handler "${app}" for "${name}"`);
    }
  });
  const [first] = numbers;
  if (first === undefined || numbers.every((each) => sameNumber(each, first))) return first ?? null;
  throw new PalmError('ambiguous', `the handlers give ${listWords(numbers, 'and')} for "${name}"`, {
    hint: 'Give the number.',
  });
}

/** A name takes a session of its own, so that the port is free while palm asks or queues. */
export async function resolveRecipient(context: Context, recipient: Recipient): Promise<string> {
  if ('number' in recipient) return recipient.number;
  const { name } = recipient;
  try {
    return await withPhone(context, `Looking up ${name}`, (phone) => lookUp(phone, name));
  } catch (error) {
    if (!hasCode(error, 'bad-number', 'no-port', 'unsupported')) throw error;
    const number = await askApps(context, name);
    if (number !== null) return number;
    if (error.code === 'bad-number') throw error;
    throw new PalmError(
      'bad-number',
      `"${name}" is not a phone number, and there is no phone book to look it up in`,
    );
  }
}
