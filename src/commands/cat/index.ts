import { defineBody } from '../../cli/command.ts';
import { BROWSE_OPTIONS } from './options.ts';

export default defineBody({
  description: 'With no command, does what `palm cat menu` does.',
  options: BROWSE_OPTIONS,
  examples: [
    { about: "See the SIM's menu", command: 'palm cat' },
    { about: 'Choose from it', command: 'palm cat --select Balance' },
  ],
  commands: [
    { name: 'menu', alias: 'browse', summary: "Browse the SIM's menu", load: () => import('./menu.ts') },
    { name: 'decode', summary: 'Show what proactive commands hold', load: () => import('./decode.ts') },
    {
      name: 'select',
      summary: 'Choose an item, and leave the session open',
      load: () => import('./select.ts'),
    },
    {
      name: 'pending',
      summary: 'Show the command that waits for an answer',
      load: () => import('./pending.ts'),
    },
    { name: 'respond', summary: 'Answer the command that waits', load: () => import('./respond.ts') },
    {
      name: 'call',
      summary: 'Accept or reject the call that the SIM wants',
      load: () => import('./call.ts'),
    },
    { name: 'terminate', summary: 'End the session', load: () => import('./terminate.ts') },
    { name: 'event', summary: 'Tell the SIM of an event', load: () => import('./event.ts') },
    { name: 'envelope', summary: 'Send the SIM any envelope', load: () => import('./envelope.ts') },
    { name: 'profile', summary: 'Show or set the terminal profile', load: () => import('./profile.ts') },
  ],
  run: async (context, input) => (await import('./browse.ts')).browse(context, input),
});
