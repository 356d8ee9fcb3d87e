import { defineBody } from '../../cli/command.ts';
import { browse } from './browse.ts';
import { BROWSE_OPTIONS } from './options.ts';

export default defineBody({
  description:
    'On a terminal it asks at each step. With --select it follows the answers given,\n' +
    'prints what the SIM displays, and shows the menu at which they run out.\n' +
    'When the SIM wants to call or send, palm asks, or needs --yes.',
  options: BROWSE_OPTIONS,
  examples: [
    { about: 'See a submenu', command: 'palm cat menu --select Extras' },
    { about: 'Answer a prompt', command: "palm cat menu --select 'Top up' --input 12345678" },
    { about: 'See what an item would do', command: 'palm cat menu --select Call --dry-run' },
  ],
  run: browse,
});
