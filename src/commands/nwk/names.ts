import { argument, defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { PalmError } from '../../core/error.ts';
import { listOperatorNames } from '../../core/phone/network/operators.ts';

export default defineBody({
  arguments: { search: argument('[search]', "the start of an operator's number, or part of its name") },
  examples: [{ about: 'Who is 00102?', command: 'palm nwk names 00102' }],
  async run(context, { search = '' }) {
    const all = await withPhone(context, 'Reading the names', listOperatorNames);
    const found = all.filter(
      ({ id, name }) => id?.startsWith(search) || name?.toLowerCase().includes(search.toLowerCase()),
    );
    if (search !== '' && found.length === 0)
      throw new PalmError('not-found', `the phone knows no operator "${search}"`);
    await context.out.list(found, [
      { title: 'Id', value: (operator) => operator.id },
      { title: 'Name', value: (operator) => operator.name },
    ]);
  },
});
