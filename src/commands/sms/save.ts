import { argument, defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { usePduMode } from '../../core/phone/messages/mode.ts';
import { checkRoom, place, type Placement } from '../../core/phone/messages/restore.ts';
import { useWriteStore } from '../../core/phone/messages/stores.ts';
import { slotName, toMessage } from '../../core/sms/message.ts';
import { readPrefs } from '../../core/store/prefs.ts';
import { readBody } from './body.ts';
import { COMPOSE_OPTIONS, TEXT_ARGUMENT } from './compose-options.ts';
import { compose, readSettings } from './compose.ts';
import { parseRecipient, resolveRecipient } from './recipient.ts';
import { storeOption } from './selection.ts';

export default defineBody({
  description: 'The draft is stored as unsent, whole or not at all. Nothing is sent.',
  arguments: {
    recipient: argument('<recipient>', 'a number, or a name in the phone book', { parse: parseRecipient }),
    text: TEXT_ARGUMENT,
  },
  options: {
    storage: storeOption("the store to write to (default: the phone's choice)"),
    ...COMPOSE_OPTIONS,
  },
  examples: [
    { about: 'Keep a draft on the phone', command: 'palm sms save 5550100 "See you at six" --storage ME' },
  ],
  async run(context, input) {
    const settings = await readSettings(input, readPrefs());
    const body = await readBody(context, input.text, input);
    const { pdus } = compose(await resolveRecipient(context, input.recipient), body, settings);
    const message = await withPhone(context, 'Saving', async (phone) => {
      await usePduMode(phone);
      const storage = await useWriteStore(phone, input.storage ?? null);
      const draft: Placement = { storage, status: 'unsent', pdus };
      await checkRoom(phone, [draft]);
      const written = await place(phone, draft);
      return toMessage(
        written.length === pdus.length ? written : pdus.map((pdu) => ({ pdu, status: 'unsent' })),
      );
    });
    const places = message.slots.map(slotName).join(' ');
    context.out.done(message, `Saved the draft${places && ` as ${places}`}`);
  },
});
