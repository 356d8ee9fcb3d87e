// Finding entries by what a person remembers of them.
import { stripNumberPunctuation } from '../text/dial-number.ts';
import type { Entry } from './entry.ts';

/** Letters that Unicode does not take apart into a plain letter and a mark. */
const PLAIN_FORMS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};
const IRREGULAR = new RegExp(`[${Object.keys(PLAIN_FORMS).join('')}]`, 'g');

/** Text without case, accents or runs of spaces. Marks that are vowels, as in Indic scripts, stay. */
export function foldText(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]/g, '')
    .replace(IRREGULAR, (letter) => PLAIN_FORMS[letter] ?? letter)
    .replace(/\s+/g, ' ')
    .trim()
    .normalize('NFC');
}

/** The entries whose name or details hold every word of the text, or whose number holds its digits. */
export function searchEntries<T extends Entry>(entries: readonly T[], text: string): T[] {
  const words = foldText(text).split(' ');
  const digits = numberForms(text);
  return entries.filter((entry) => {
    const known = foldText([entry.name, entry.secondName, entry.email, entry.group].join(' '));
    const numbers = [entry.number, entry.secondNumber ?? ''];
    return (
      words.every((word) => known.includes(word)) ||
      digits.some((form) => numbers.some((number) => number.includes(form)))
    );
  });
}

/** A long number is also looked for without its prefix, so that 07700 900123 finds +447700900123 and back. */
function numberForms(text: string): string[] {
  const typed = stripNumberPunctuation(text).replace(/[./]/g, '');
  if (!/^\+?[\d*#]+$/.test(typed)) return [];
  const bare = typed.replace(/^(\+|0+)/, '');
  if (bare.length < 7 || bare === typed) return [typed];
  const national = /^(\+|00)/.test(typed) ? [1, 2, 3].map((length) => `0${bare.slice(length)}`) : [];
  return [bare, ...national.filter((form) => form.length > 7)];
}

/** The entries with a number that a name means: those named exactly so, else those whose name holds it. */
export function entriesNamed<T extends Entry>(entries: readonly T[], name: string): T[] {
  const wanted = foldText(name);
  const callable = wanted === '' ? [] : entries.filter((entry) => entry.number !== '');
  const exact = callable.filter((entry) => foldText(entry.name) === wanted);
  return exact.length > 0 ? exact : callable.filter((entry) => foldText(entry.name).includes(wanted));
}
