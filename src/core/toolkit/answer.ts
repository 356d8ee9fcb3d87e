// The answer to a proactive command, and whether the command allows it.
import { PalmError } from '../error.ts';
import { toSeptets } from '../text/gsm-alphabet.ts';
import { count } from '../text/words.ts';
import type { InputRequest, Item, ProactiveCommand } from './command.ts';
import type { ResultName } from './names.ts';

export interface Answer {
  readonly result: ResultName;
  /** The result's additional information. */
  readonly cause?: number;
  readonly item?: number;
  /** What was typed, `y` or `n` for a yes or no, or the network's answer to a USSD request. */
  readonly input?: string;
  /** Further data objects, already coded. */
  readonly objects?: readonly number[];
}

/** What a terminal response has room for: ETSI TS 102 223, 6.4.3. */
const MOST_CHARACTERS = { gsm7: 255, '8bit': 239, ucs2: 119 };

/** The item with this id, else with this text, else the only one whose text begins so. */
export function findItem({ items, text: title }: ProactiveCommand, wanted: string): Item {
  const folded = wanted.trim().toLowerCase();
  const tests: ((item: Item) => boolean)[] = [
    ({ id }) => /^\d+$/.test(folded) && id === Number(folded),
    ({ text }) => text.trim().toLowerCase() === folded,
    // A number that is no id must not pick "10 GB" for 1.
    ({ text }) => /\D/.test(folded) && text.toLowerCase().startsWith(folded),
  ];
  const [item, other] = tests.map((test) => items.filter(test)).find((found) => found.length > 0) ?? [];
  if (item && !other) return item;
  const hint = `It has: ${items.map(({ id, text }) => `${id} ${text}`).join(', ')}.`;
  const menu = title ? `the menu "${title}"` : 'the menu';
  if (item) throw new PalmError('ambiguous', `several items of ${menu} match "${wanted}"`, { hint });
  throw new PalmError('not-found', `${menu} has no item "${wanted}"`, { hint });
}

export function describeInput({ kind, min, max, encoding }: InputRequest): string {
  if (kind === 'yes-no') return 'y or n';
  const most = Math.min(max, MOST_CHARACTERS[encoding]);
  const amount = count(most, kind === 'digits' ? 'digit' : 'character');
  return min === most ? amount : min === 0 ? `up to ${amount}` : `${min} to ${amount}`;
}

/** The text as the SIM is to get it. The error never repeats the text, which may be a secret. */
export function checkInput(request: InputRequest, typed: string): string {
  const refuse = (wanted: string): PalmError => new PalmError('bad-input', `the SIM asks for ${wanted}`);
  if (request.kind === 'yes-no') {
    if (!/^(y(es)?|no?)$/i.test(typed.trim())) throw refuse(describeInput(request));
    return typed.trim().charAt(0).toLowerCase();
  }
  if (request.kind === 'digits' && !/^[\d*#+]*$/.test(typed)) throw refuse(describeInput(request));
  const length = request.encoding === 'ucs2' ? typed.length : toSeptets(typed)?.length;
  if (length === undefined) throw refuse('text in the GSM alphabet');
  if (length < request.min || length > Math.min(request.max, MOST_CHARACTERS[request.encoding]))
    throw refuse(describeInput(request));
  return typed;
}
