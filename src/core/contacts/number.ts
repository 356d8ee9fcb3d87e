// Numbers as address books hold them. Unlike a number to call now, one may have *, # and pauses.
import { PalmError } from '../error.ts';
import { stripNumberPunctuation } from '../text/dial-number.ts';
import { isSpreadsheetDamage } from '../text/spreadsheet.ts';

/** What a SIM can store (3GPP TS 31.102, 4.4.2.3), with the letters that phones use for pause, wait and wild. */
const STORABLE = /^\+?[\d*#?][\d*#+?pw,;]*$/i;
const EXTENSION = /\s*(?:;ext=|,?\s*(?:extension|ext\.?|x)\s*)(\d+)$/i;
const LABEL = /^[\p{L}' .]+:\s*|\s*\([\p{L} .]+\)$/gu;
const DECIMAL_OR_GROUPED = /^\+?(\d{5,}[.,]00?|\d{1,3}(,\d{3}){2,})$/;

/** Nobody writes a number this long, and the patterns would be slow on one. */
const LONGEST_WRITTEN = 200;

export function isStorableNumber(number: string): boolean {
  return STORABLE.test(number) && /[\d*#]/.test(number);
}

export function isDamagedNumber(written: string): boolean {
  return isSpreadsheetDamage(written) || DECIMAL_OR_GROUPED.test(written.trim());
}

/** The number to store for one as people write it, or null when it is none. */
export function normalizeNumber(written: string): string | null {
  if (written.length > LONGEST_WRITTEN) return null;
  if (/^\+?\d[\d -]*$/.test(written)) return written.replace(/[ -]/g, '');
  if (isDamagedNumber(written)) return null;
  const plain = fromTelUri(written.normalize('NFKC').trim())
    .replace(/^'/, '')
    .replace(LABEL, '')
    .replace(EXTENSION, 'p$1');
  const number = stripNumberPunctuation(plain).replace(/[./\t\u200b\u2212\ufeff]/g, '');
  return isStorableNumber(number) ? number : null;
}

/** RFC 3966: a local number is completed by a context that is a number itself. */
function fromTelUri(text: string): string {
  if (!/^tel:/i.test(text)) return text;
  const [number = '', ...parameters] = text.slice(4).split(';');
  const value = (name: string): string | undefined =>
    parameters.find((parameter) => parameter.toLowerCase().startsWith(`${name}=`))?.slice(name.length + 1);
  const context = value('phone-context') ?? '';
  const prefix = context.startsWith('+') && /^[1-9]/.test(number) ? context : '';
  const unescaped = number.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const extension = value('ext');
  return `${prefix}${unescaped}${extension ? `p${extension}` : ''}`;
}

/** The numbers in one cell: Google joins them with ":::", people with a line break, slash or comma. */
export function splitNumbers(cell: string): string[] {
  if (cell.length > LONGEST_WRITTEN * 5 || !/[:\n/,;]/.test(cell)) return [cell];
  return cell.split(/\s*(?::::|\r?\n)\s*/).flatMap((piece) => {
    const parts = piece.split(/\s*[/,;]\s*/);
    return parts.every((part) => part.replace(/\D/g, '').length >= 7) ? parts : [piece];
  });
}

export function whyNotNumber(written: string): string {
  return isDamagedNumber(written)
    ? `"${written}" is a number damaged by a spreadsheet; format the column as text and enter it again`
    : `"${written.slice(0, LONGEST_WRITTEN)}" is not a phone number`;
}

/** A number typed on the command line. */
export function parseStoredNumber(typed: string): string {
  const number = normalizeNumber(typed);
  if (number !== null) return number;
  throw new PalmError('bad-number', whyNotNumber(typed), {
    hint: 'Use digits, a leading +, * and #, and p or w for a pause; spaces, dashes and brackets are fine.',
  });
}
