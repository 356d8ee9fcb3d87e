import { argument, defineBody, option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import type { Column } from '../../cli/output.ts';
import { connectionOf } from '../../cli/profile.ts';
import { listOf, oneOf } from '../../cli/values.ts';
import { foldText } from '../../core/contacts/search.ts';
import { PalmError } from '../../core/error.ts';
import { searchInbox } from '../../core/mail/inbox/search.ts';
import { readApps } from '../../core/store/apps.ts';
import { Findings, messageHit, SOURCES, type Hit, type Source } from './hit.ts';

/** The words of refs and of commands that mean a source. */
const SOURCE_ALIASES = new Map([
  ['contact', 'contacts'],
  ['phb', 'contacts'],
  ['message', 'messages'],
  ['sms', 'messages'],
  ['app', 'apps'],
]);

const parseSource = (text: string): Source => oneOf(SOURCES)(SOURCE_ALIASES.get(text.toLowerCase()) ?? text);

const COLUMNS: readonly Column<Hit>[] = [
  { title: 'Ref', value: ({ ref }) => ref },
  { title: 'Number', value: ({ number }) => number },
  { title: 'Match', value: ({ name, text }) => [name, text].filter(Boolean).join(': '), shrink: true },
];

function searchReceived(text: string, findings: Findings): void {
  const fail = (error: unknown): void => findings.fail('all of the inbox', error);
  try {
    const found = searchInbox({ text }, 'oldest', fail);
    findings.add(Array.from(found, (message) => messageHit(`inbox:${message.id}`, 'inbox', message)));
  } catch (error) {
    fail(error);
  }
}

async function askApps(context: Context, text: string, findings: Findings): Promise<void> {
  try {
    const apps = readApps().filter(({ on }) => on.includes('find'));
    if (apps.length > 0) await (await import('./in-apps.ts')).searchApps(context, apps, text, findings);
  } catch (error) {
    findings.fail('the apps', error);
  }
}

/** With nothing searched, the cause keeps its own exit code. */
function throwOnFailure({ failures, isAnswered }: Findings): void {
  const [first] = failures;
  if (!first) return;
  const message = failures.map(({ what, error }) => `could not search ${what}: ${error.message}`).join('\n');
  throw new PalmError(isAnswered ? 'partial' : first.error.code, message, {
    hint: first.error.hint,
    device: first.error.device,
  });
}

export default defineBody({
  description:
    'Every word must match, whatever its case and accents. With no port named, only the inbox and the ' +
    'apps are searched. Unread messages stay unread. Exit 1 means that nothing matched, and 7 that a ' +
    'source could not be searched. `palm open REF` shows a hit.',
  arguments: { words: argument('<text...>', 'words, or a phone number') },
  options: {
    within: option('--in <sources>', 'search only these', {
      parse: listOf(parseSource),
      choices: SOURCES,
      repeat: true,
    }),
    unread: option('--unread', 'search unread messages even if that marks them read'),
    ignoreCount: option('--ignore-count', 'go on when the phone counts more than it gives'),
  },
  examples: [
    { about: 'Search everything', command: 'palm find ferry' },
    { about: 'See a contact and what came from that number', command: 'palm find 07700 900102' },
    { about: 'Search only the contacts, as JSON', command: 'palm find zoe --in contacts --json' },
  ],
  async run(context, { words, within, unread, ignoreCount }) {
    const text = words.join(' ').trim();
    if (foldText(text) === '') throw new PalmError('usage', 'the text to find is empty');
    const isChosen = within.length > 0;
    const sources: readonly Source[] = isChosen ? within.flat() : SOURCES;
    const findings = new Findings();
    if (sources.includes('contacts') || sources.includes('messages')) {
      if (isChosen || connectionOf(context).port !== undefined) {
        const { searchPhone } = await import('./in-phone.ts');
        await searchPhone(context, { text, sources, isChosen, unread, ignoreCount }, findings);
      } else context.out.note('No port is named, so no phone is searched.');
    }
    if (sources.includes('inbox')) searchReceived(text, findings);
    if (sources.includes('apps')) await askApps(context, text, findings);
    if (findings.isAnswered || findings.failures.length === 0)
      await context.out.list(findings.hits, COLUMNS, `Nothing matches "${text}".`);
    throwOnFailure(findings);
    return findings.hits.length > 0 ? 0 : 1;
  },
});
