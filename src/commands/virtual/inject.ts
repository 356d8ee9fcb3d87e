import { defineBody } from '../../cli/command.ts';

export default defineBody({
  description: 'A phone that is running announces it at once; otherwise it waits for the next run.',
  examples: [{ about: 'Receive a message', command: "palm virtual inject sms +447700900123 'Hello'" }],
  commands: [
    { name: 'sms', summary: 'Make a message arrive', load: () => import('./inject-sms.ts') },
    { name: 'call', summary: 'Make the phone ring', load: () => import('./inject-call.ts') },
    {
      name: 'toolkit',
      summary: 'Make the SIM issue a proactive command',
      load: () => import('./inject-toolkit.ts'),
    },
  ],
});
