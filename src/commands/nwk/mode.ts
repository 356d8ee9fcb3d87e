import { argument, defineBody } from '../../cli/command.ts';
import { SEARCH_MODES, type SearchMode } from '../../core/phone/network/operators.ts';
import { reachSelection } from './selection.ts';

export default defineBody({
  description:
    'manual stays with the present operator, manual-auto falls back on any other,\n' +
    'and off leaves the network.',
  arguments: {
    mode: argument('[mode]', 'the search mode', { choices: Object.keys(SEARCH_MODES) as SearchMode[] }),
  },
  examples: [
    { about: 'Never roam onto another network', command: 'palm nwk mode manual' },
    { about: 'Read the mode', command: 'palm nwk mode' },
  ],
  async run(context, { mode }) {
    const selection = await reachSelection(context, mode ? { mode } : null);
    context.out.result(selection, selection.mode ?? 'unknown');
  },
});
