import { argument, defineBody, option } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import type { Context } from '../../cli/context.ts';
import { integer } from '../../cli/values.ts';
import { parseBookCode } from '../../core/contacts/books.ts';
import { PalmError } from '../../core/error.ts';
import { MAX_PARTS } from '../../core/sms/split.ts';

/** Checks a ref of `palm find`, and gives what shows it. */
async function viewerOf(context: Context, target: string): Promise<() => void | Promise<void>> {
  const [, kind = '', first = '', rest] = /^(\w+):([^:]+)(?::(.*))?$/s.exec(target) ?? [];
  const is = (name: string): boolean => kind.toLowerCase() === name;
  if (is('contact') && rest !== undefined) {
    const [book, index] = [parseBookCode(first), integer(0)(rest)];
    return async () => (await import('../phb/get.ts')).showEntry(context, book, index);
  }
  if (is('message') && rest !== undefined) {
    const place = (await import('../sms/selection.ts')).parsePlace(`${first}:${rest}`);
    return async () => (await import('../sms/read.ts')).showStored(context, place);
  }
  if (is('inbox') && rest === undefined) {
    const id = integer(1)(first);
    return async () => (await import('../sms/inbox.ts')).showReceived(context.out, id);
  }
  if (is('app')) {
    const launch = { topic: 'goto', params: { ref: rest ?? null } };
    return async () => (await import('../app/launch.ts')).launchApp(context, first, launch);
  }
  throw new PalmError('usage', `"${target}" is neither a hit of palm find nor an sms: or tel: URL`, {
    hint: 'A hit is like contact:SM:3, message:SM:3, inbox:12 or app:NAME:REF.',
  });
}

export default defineBody({
  description:
    "An app's hit is opened by launching it with goto. Before it sends or dials, palm asks on a " +
    'terminal, and needs --yes off one. An sms: URL with no body takes its text from stdin.',
  arguments: { target: argument('<ref|url>', 'a ref from `palm find`, or an sms: or tel: URL') },
  options: {
    maxParts: option('--max-parts <n>', 'refuse a message of more parts', {
      parse: integer(1, MAX_PARTS),
      default: '10',
    }),
    dryRun: DRY_RUN,
    yes: YES,
  },
  examples: [
    { about: 'Show a hit', command: 'palm open message:SM:3' },
    {
      about: 'Write to two numbers',
      command: "palm open 'sms:+447700900123,5550100?body=Back%20at%20six' --yes",
    },
    { about: 'See what a link would dial', command: 'palm open tel:+44-7700-900123 --dry-run' },
  ],
  async run(context, { target, ...options }) {
    if (/^\s*tel:/i.test(target)) return (await import('./links.ts')).followTel(context, target, options);
    if (/^\s*sms:/i.test(target)) return (await import('./links.ts')).followSms(context, target, options);
    const show = await viewerOf(context, target);
    // Showing a message marks it read, and an app may do anything.
    if (options.dryRun) return context.out.done({ ref: target, status: 'dry-run' }, `Would open ${target}`);
    await show();
  },
});
