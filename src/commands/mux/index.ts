import { defineBody } from '../../cli/command.ts';

export default defineBody({
  examples: [
    {
      about: 'Make /tmp/modem1 and /tmp/modem2',
      command: 'palm mux serve --channels 2 --link /tmp/modem',
      untested: 'runs until stopped',
    },
  ],
  commands: [
    { name: 'serve', summary: 'Offer channels of the modem as ports', load: () => import('./serve.ts') },
    { name: 'reset', summary: 'Return a modem to plain AT', load: () => import('./reset.ts') },
  ],
});
