// The Time Tool's tiParseFlag word.
import { PalmError } from '../../error.ts';
import type { Format } from '../formats.ts';
import type { ReadRules } from './reader.ts';

/** By bits 9 to 11. The first two allow hybrids. */
const FORMAT_SETS: readonly (readonly Format[])[] = [
  ['rfc822', 'rfc850', 'asctime'],
  ['rfc822', 'rfc850'],
  ['rfc822', 'asctime'],
  ['rfc822'],
  ['rfc850', 'asctime'],
  ['rfc850'],
  ['asctime'],
];

/** Takes `0x8000`, the Tool's own `$8000`, or decimal. */
export function parseFlagWord(text: string): ReadRules {
  const word = /^(\d+|(0x|\$)[\da-f]+)$/i.test(text) ? Number(text.replace('$', '0x')) : NaN;
  const refuse = (problem: string): PalmError =>
    new PalmError('usage', `"${text}" ${problem}`, { hint: 'The usual word is 0x8000.' });
  if (!(word <= 0xffff)) throw refuse('is not a 16-bit word');
  if (word & 0xff) throw refuse('sets one of the bits 0 to 7, which must be 0');
  const set = (word >> 9) & 7;
  const formats = FORMAT_SETS[set];
  if (!formats) throw refuse('sets all of the bits 9 to 11, which allows no format');
  return {
    formats,
    refuseHybrids: set > 1,
    literalYear: !(word & 0x8000),
    requireWeekday: Boolean(word & 0x4000),
    requireZone: Boolean(word & 0x2000),
    requireGmt: Boolean(word & 0x1000),
    asctimeLocal: Boolean(word & 0x100),
  };
}
