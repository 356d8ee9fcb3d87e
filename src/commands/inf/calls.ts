import { argument, defineBody, option } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { oneOf } from '../../cli/values.ts';
import { CALL_LISTS, readCallLists } from '../../core/phone/call-lists.ts';
import { clearBook } from '../../core/phone/phonebook/write.ts';
import { count } from '../../core/text/words.ts';

export default defineBody({
  arguments: {
    list: argument('[list]', 'only this list', {
      choices: CALL_LISTS,
      parse: (text: string) => oneOf(CALL_LISTS)(text.replace(/^dialed$/i, 'dialled')),
    }),
  },
  options: {
    clear: option('--clear', 'empty the list, and show what it held'),
    dryRun: DRY_RUN,
    yes: YES,
  },
  examples: [
    { about: 'Who called while nobody was there?', command: 'palm inf calls missed' },
    { about: 'Empty all three lists', command: 'palm inf calls --clear --yes' },
  ],
  async run(context, { list, clear, dryRun, yes }) {
    const { out } = context;
    await withPhone(context, 'Reading the call lists', async (phone) => {
      const calls = await readCallLists(phone, list);
      const amount = count(calls.length, 'call');
      const clearing = clear && !dryRun && calls.length > 0;
      if (clearing) await context.confirm(`clear ${amount}`, yes);
      // Shown first, so that a clear that fails half-way loses nothing unseen.
      await out.list(
        calls,
        [
          { title: 'List', value: (call) => call.list },
          { title: 'Index', value: (call) => call.index, align: 'right' },
          { title: 'Number', value: (call) => call.number },
          { title: 'Name', value: (call) => call.name, shrink: true },
        ],
        'No calls.',
      );
      if (clearing) for (const book of new Set(calls.map((call) => call.book))) await clearBook(phone, book);
      if (clear && calls.length > 0) out.note(`${dryRun ? 'Would clear' : 'Cleared'} ${amount}.`);
    });
  },
});
