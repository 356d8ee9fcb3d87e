import { argument, defineBody, option } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { refuseTogether } from '../../cli/values.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import { findMessages, sparesUnread, type Found } from '../../core/phone/messages/find.ts';
import { samePdu } from '../../core/phone/messages/entries.ts';
import { deleteStored, readCleared, stillThere } from '../../core/phone/messages/slots.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { slotName } from '../../core/sms/message.ts';
import { count } from '../../core/text/words.ts';
import { FILTER_OPTIONS, listFiltered, parsePlace, storedColumns, type FilterInput } from './selection.ts';

/** The missing parts of a message that looks read may be there, unread. */
async function listDeletable(phone: Phone, input: FilterInput): Promise<Found[]> {
  const found = await listFiltered(phone, input);
  if (!sparesUnread({ statuses: input.status })) return found;
  return found.filter(({ message }) => message.complete || message.type !== 'deliver');
}

/** Stops at the first failure, and says how far it got. */
async function deleteAll(
  phone: Phone,
  found: readonly Found[],
): Promise<{ done: number; error: PalmError | null }> {
  let done = 0;
  let begun = false;
  try {
    for (const { parts } of found) {
      phone.progress({ stage: 'Deleting', done, total: found.length });
      for (const part of parts) {
        if (!(await deleteStored(phone, part))) {
          throw new PalmError(
            'verify-failed',
            `${slotName(part)} has changed since it was read, and was left alone`,
          );
        }
        const after = await readCleared(phone, part);
        if (after && samePdu(after.pdu, part.pdu)) throw stillThere(part);
        begun = true;
      }
      done++;
    }
    return { done, error: null };
  } catch (thrown) {
    const error = toPalmError(thrown);
    const message = `deleted ${done} of ${count(found.length, 'message')}: ${error.message}`;
    const code = begun && error.exit < 130 ? 'partial' : error.code;
    return { done, error: new PalmError(code, message, error.toJSON()) };
  }
}

export default defineBody({
  description:
    'Every part of a message goes, and each is read again just before. With --all or a ' +
    'filter, palm asks first; a message that arrives meanwhile is left alone.',
  arguments: { places: argument('[places...]', 'indexes, or places such as ME:2', { parse: parsePlace }) },
  options: {
    all: option('--all', 'every message, or all that the filters match'),
    ...FILTER_OPTIONS,
    dryRun: DRY_RUN,
    yes: YES,
  },
  examples: [
    { about: 'Delete one message', command: 'palm sms delete SM:1' },
    {
      about: 'See what a clear-out would remove',
      command: 'palm sms delete --status read --until 30d --dry-run',
    },
    { about: 'Empty the SIM', command: 'palm sms delete --all --storage SM --yes' },
  ],
  async run(context, input) {
    const { places, dryRun, storage = null } = input;
    const inBulk = input.all || (input.status ?? input.from ?? input.since ?? input.until) !== undefined;
    refuseTogether({ '--all or a filter': inBulk, places: places[0] });
    if (!inBulk && places.length === 0)
      throw new PalmError('usage', 'name the messages to delete, or give --all');
    // Listing would mark messages as read, so a refusal comes before it.
    if (inBulk && !dryRun && !context.interactive)
      await context.confirm('delete messages in bulk', input.yes);
    const { messages, error } = await withPhone(context, 'Deleting messages', async (phone) => {
      const named = places.map((place) => ({ ...place, storage: place.storage ?? storage }));
      const found = await (inBulk ? listDeletable(phone, input) : findMessages(phone, named));
      if (inBulk && !dryRun && found.length > 0)
        await context.confirm(`delete ${count(found.length, 'message')}`, input.yes);
      const { done, error } = dryRun ? { done: found.length, error: null } : await deleteAll(phone, found);
      return { messages: found.slice(0, done).map(({ message }) => message), error };
    });
    const { out } = context;
    if (dryRun && !out.json) await out.list(messages, storedColumns(out), 'Nothing matches.');
    out.done(
      { dryRun, deleted: messages.length, messages },
      `${dryRun ? 'Would delete' : 'Deleted'} ${count(messages.length, 'message')}`,
    );
    if (error) throw error;
  },
});
