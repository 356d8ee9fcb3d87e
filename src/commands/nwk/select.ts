import { argument, defineBody, option } from '../../cli/command.ts';
import { PalmError } from '../../core/error.ts';
import { operatorId, type SelectionRequest } from '../../core/phone/network/operators.ts';
import { TECHNOLOGIES } from '../../core/phone/network/technology.ts';
import { describeOperator, describeTechnology } from './describe.ts';
import { reachSelection } from './selection.ts';

const LONGEST_NAME = 64;

function parseOperator(text: string): string {
  const isName = text.trim() !== '' && text.length <= LONGEST_NAME && !/^\d{4,}$/.test(text);
  if (isName || operatorId(text)) return text;
  throw new PalmError('bad-input', `"${text}" is not an operator`, {
    hint: 'Give the 5 or 6 digits, or the name, that `palm nwk scan` shows.',
  });
}

export default defineBody({
  description: 'When the network refuses, the earlier choice is made again.',
  arguments: {
    operator: argument('[operator]', 'its number or its name, or auto', {
      choices: ['auto'],
      parse: parseOperator,
    }),
  },
  options: {
    technology: option('-t, --technology <name>', 'only with this technology', { choices: TECHNOLOGIES }),
    fallback: option('--fallback', 'take any network if this one cannot be had'),
  },
  examples: [
    { about: 'Stay on one network', command: 'palm nwk select 00102' },
    { about: 'Let the phone choose again', command: 'palm nwk select auto' },
  ],
  async run(context, { operator, technology, fallback }) {
    const isAuto = operator?.toLowerCase() === 'auto';
    if (operator === undefined && (technology || fallback))
      throw new PalmError('usage', '--technology and --fallback need an operator');
    const mode = isAuto ? 'auto' : fallback ? 'manual-auto' : 'manual';
    const request: SelectionRequest | null = operator === undefined ? null : { mode, operator, technology };
    const selection = await reachSelection(context, request);
    context.out.record(selection, [
      ['Operator', describeOperator(selection.name, selection.id)],
      ['Technology', describeTechnology(selection.technology)],
      ['Search mode', selection.mode],
    ]);
  },
});
