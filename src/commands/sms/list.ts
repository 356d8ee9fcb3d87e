import { defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { FILTER_OPTIONS, listFiltered, storedColumns } from './selection.ts';

export default defineBody({
  description:
    "Covers the SIM and the phone's memory, joins the parts, and never deletes. " +
    'The phone itself marks unread messages as read once it has shown them.',
  options: FILTER_OPTIONS,
  examples: [
    { about: 'What is new', command: 'palm sms list --status unread' },
    { about: "One sender's messages, as JSON", command: 'palm sms list --from +447700900102 --json' },
  ],
  async run(context, input) {
    const found = await withPhone(context, 'Listing messages', (phone) => listFiltered(phone, input));
    await context.out.list(
      found.map(({ message }) => message),
      storedColumns(context.out),
      'No messages.',
    );
  },
});
