import { defineBody } from '../../cli/command.ts';

export default defineBody({
  description:
    'The virtual phone speaks real AT bytes and keeps its state between runs. Use it with\n' +
    '--port virtual, or with --port virtual:FILE to keep the state in that file.',
  examples: [
    { about: 'Start afresh', command: 'palm virtual reset' },
    { about: 'Ask it who it is', command: 'palm --port virtual at AT+CGMM' },
  ],
  commands: [
    {
      name: 'serve',
      summary: 'Put the phone on a pseudo-terminal or a loopback port',
      load: () => import('./serve.ts'),
    },
    { name: 'reset', summary: 'Return the phone to its starting state', load: () => import('./reset.ts') },
    { name: 'sent', summary: 'List the messages that reached the network', load: () => import('./sent.ts') },
    { name: 'inject', summary: 'Make a message or a call arrive', load: () => import('./inject.ts') },
    { name: 'quirks', summary: 'List the ways in which it can misbehave', load: () => import('./quirks.ts') },
  ],
});
