import { argument, defineBody } from '../../cli/command.ts';
import { YES } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import { integer, oneOf } from '../../cli/values.ts';
import { levelName, LEVELS, readLevel, setLevel } from '../../core/phone/power.ts';

const NAMES = Object.keys(LEVELS) as (keyof typeof LEVELS)[];

export default defineBody({
  description:
    'Flight mode switches the radio off. The minimum switches some phones off\n' +
    'for good, until someone presses the button, so it needs a yes.',
  arguments: {
    level: argument('[level]', 'a name, or a number of +CFUN', {
      choices: NAMES,
      parse: (text: string) => (/^\d/.test(text) ? integer(0, 127)(text) : LEVELS[oneOf(NAMES)(text)]),
    }),
  },
  options: { yes: YES },
  examples: [
    { about: 'Switch the radio off', command: 'palm pow level flight' },
    { about: 'And on again', command: 'palm pow level full' },
  ],
  async run(context, { level: wanted, yes }) {
    if (wanted === LEVELS.minimum)
      await context.confirm('set the minimum level, which switches some phones off', yes);
    const level = await withPhone(context, 'Reaching the radio', (phone) =>
      wanted === undefined ? readLevel(phone) : setLevel(phone, wanted),
    );
    context.out.result({ level, name: levelName(level) }, levelName(level) ?? String(level));
  },
});
