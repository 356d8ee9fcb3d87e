import { argument, defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { findMessages, type Place } from '../../core/phone/messages/find.ts';
import { describeMessage } from './describe.ts';
import { parsePlace, storeOption } from './selection.ts';

export default defineBody({
  description: 'Any part of a long message stands for the whole.',
  arguments: {
    place: argument('<place>', 'an index, or a store and an index such as ME:2', { parse: parsePlace }),
  },
  options: { storage: storeOption("the store of a bare index (default: the phone's choice)") },
  examples: [
    { about: 'Read a message on the SIM', command: 'palm sms read SM:3' },
    { about: "Read one in the phone's memory, as JSON", command: 'palm sms read ME:1 --json' },
  ],
  run: (context, { place, storage = null }) =>
    showStored(context, { ...place, storage: place.storage ?? storage }),
});

export async function showStored(context: Context, place: Place): Promise<void> {
  const found = await withPhone(context, 'Reading', (phone) => findMessages(phone, [place]));
  for (const { message } of found) context.out.result(message, describeMessage(message));
}
