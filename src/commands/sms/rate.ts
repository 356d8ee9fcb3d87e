import { timeLimit, waitingTime } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';

/** The pause from the start of one message to the start of the next, in milliseconds. */
export function parseRate(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\/(.+)$/.exec(text) ?? [];
  if (Number(amount) > 0) return timeLimit(unit.replace(/^(s|m|h)(ec|in|our)?$/, '1$1')) / Number(amount);
  if (/^\d[\d.]*[a-z]/.test(text)) return waitingTime(text);
  throw new PalmError('usage', `"${text}" is not a rate`, {
    hint: 'Write it as 6/m, 100/h, or a gap such as 10s.',
  });
}
