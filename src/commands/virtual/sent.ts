import { defineBody } from '../../cli/command.ts';
import { groupParts } from '../../core/sms/group.ts';
import { toMessage } from '../../core/sms/message.ts';
import { SENT } from '../../core/virtual/services/sms/centre.ts';
import { messageColumns } from '../sms/describe.ts';
import { virtualState } from './shared.ts';

export default defineBody({
  description: 'Parts are joined, oldest message first. `time` is when the network took the first part.',
  examples: [
    { about: 'Check what a script sent', command: 'palm sms send 5550100 Hello && palm virtual sent --json' },
  ],
  async run(context) {
    const state = virtualState(context);
    const parts = await state.transact(() => state.section(SENT).parts);
    const messages = groupParts(parts).map((group) => ({
      ...toMessage(group.map(({ pdu }) => ({ pdu, status: 'sent' }))),
      time: group[0]?.time ?? null,
      reference: group[0]?.reference ?? null,
      references: group.map(({ reference }) => reference),
    }));
    await context.out.list(messages, messageColumns(context.out), 'The virtual phone has sent nothing.');
  },
});
