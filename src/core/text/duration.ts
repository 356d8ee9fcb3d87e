import { PalmError } from '../error.ts';

const UNITS = { w: 604_800_000, d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 } as const;
const TERM = /(\d+(?:\.\d+)?)(ms|s|m|h|d|w)/g;

/** `500ms`, `30s`, `1h30m`, `3d` or `0`, in milliseconds. */
export function parseDuration(text: string): number {
  if (text === '0') return 0;
  if (text === '' || text.replace(TERM, '') !== '') {
    throw new PalmError('bad-input', `"${text}" is not a duration`, {
      hint: 'Give a number and a unit (ms, s, m, h, d or w), such as 500ms, 30s or 3d.',
    });
  }
  let total = 0;
  for (const [, amount, unit] of text.matchAll(TERM))
    total += Number(amount) * UNITS[unit as keyof typeof UNITS];
  return Math.round(total);
}

/** The two largest units of a duration, in a form that `parseDuration` reads. */
export function formatDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)}ms`;
  let rest = Math.round(milliseconds / 1000) * 1000;
  const terms: string[] = [];
  for (const unit of ['d', 'h', 'm', 's'] as const) {
    const amount = Math.floor(rest / UNITS[unit]);
    if (amount > 0) terms.push(`${amount}${unit}`);
    rest %= UNITS[unit];
  }
  return terms.slice(0, 2).join('');
}
