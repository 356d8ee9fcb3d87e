import { defineBody } from '../../cli/command.ts';
import { scanOperators } from '../../core/phone/network/operators.ts';
import { withSim } from './with-sim.ts';

export default defineBody({
  description: 'A scan can take minutes, and many modems refuse it during a data session.',
  examples: [{ about: 'Which networks are here?', command: 'palm nwk scan' }],
  async run(context) {
    const operators = await withSim(context, 'Scanning, which can take minutes', scanOperators, {
      radio: true,
    });
    await context.out.list(
      operators,
      [
        { title: 'Id', value: (operator) => operator.id },
        { title: 'Name', value: (operator) => operator.name ?? operator.shortName, shrink: true },
        { title: 'Technology', value: (operator) => operator.technology },
        { title: 'Status', value: (operator) => operator.status },
      ],
      'No network is in range.',
    );
  },
});
