import { defineBody, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { toSource } from '../../core/contacts/collector.ts';
import { PalmError } from '../../core/error.ts';
import { readBook } from '../../core/phone/phonebook/read.ts';
import { checkWritable } from '../../core/phone/phonebook/write.ts';
import { BOOK_CODE } from './options.ts';
import { transfer, TRANSFER_OPTIONS } from './transfer.ts';

export default defineBody({
  description: 'Works as an import does: it adds what is missing, unless --replace is given.',
  options: {
    from: option('--from <book>', 'the book to read', { ...BOOK_CODE, required: true }),
    to: option('--to <book>', 'the book to write', { ...BOOK_CODE, required: true }),
    ...TRANSFER_OPTIONS,
  },
  examples: [{ about: 'Copy the SIM into the phone', command: 'palm phb copy --from SM --to ME' }],
  async run(context, input) {
    const { from, to } = input;
    if (from === to) throw new PalmError('usage', `--from and --to are both ${from}`);
    checkWritable(to);
    await withPhone(context, 'Copying', async (phone) => {
      const pairings = [{ source: toSource(await readBook(phone, from, input)), target: to }];
      await transfer(context, phone, { source: from, pairings, problems: [], withoutNumber: 0 }, input);
    });
  },
});
