import { matchMonth, type Month } from '../../core/date/month.ts';
import { hasCode, PalmError } from '../../core/error.ts';
import type { Settings } from './settings.ts';

/** The month that the text names, or that its date lies in; with no text, this one. */
export function givenMonth(settings: Settings, text: string | undefined): Month {
  const today = settings.date(undefined).moment;
  if (text === undefined) return today;
  const named = matchMonth(text, today.year);
  try {
    return named ?? settings.date(text).moment;
  } catch (error) {
    if (!hasCode(error, 'bad-date', 'ambiguous')) throw error;
    throw new PalmError('bad-date', `"${text}" is not a month, nor a date in one`, {
      hint: 'Write it as 2026-12 or "Dec 2026".',
    });
  }
}
