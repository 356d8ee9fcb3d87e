// The options of `palm sms send` that put a message into the outbox.
import { option, type Values } from '../../cli/command.ts';
import { refuseTogether } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import type { Timing } from '../../core/mail/outbox/queue.ts';

const LONGEST_KEY = 200;

function parseKey(text: string): string {
  // An unset shell variable would make every later message a repeat of the first.
  if (text.trim() === '') throw new PalmError('usage', 'the key is empty');
  if (text.length > LONGEST_KEY)
    throw new PalmError('usage', `the key is longer than ${LONGEST_KEY} characters`);
  return text;
}

export const OUTBOX_OPTIONS = {
  queue: option('--queue', 'store it in the outbox for a later flush; needs no phone'),
  at: option('--at <time>', 'queue it for this time, such as 18:30 or 2h'),
  key: option('--key <text>', 'make a repeat with this key do nothing', { parse: parseKey }),
};

/** When a queued message falls due; null for one that is to be sent now. */
export async function readTiming(
  input: Values<typeof OUTBOX_OPTIONS> & { readonly waitReport?: number; readonly rate?: number },
): Promise<Timing | null> {
  const { queue, at } = input;
  if (!queue && at === undefined) return null;
  refuseTogether({ '--queue or --at': true, '--wait-report': input.waitReport, '--rate': input.rate });
  if (at === undefined) return { due: Date.now(), isScheduled: false };
  const { parseUserTime } = await import('../date/user-time.ts');
  return { due: parseUserTime(at, 'future').getTime(), isScheduled: true };
}
