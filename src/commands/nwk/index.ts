import { defineBody } from '../../cli/command.ts';

export default defineBody({
  examples: [
    { about: 'Which network is the phone on?', command: 'palm nwk status' },
    { about: 'Ask for the balance', command: "palm nwk ussd '*100#'" },
  ],
  commands: [
    { name: 'status', summary: 'Show the registration and the cell', load: () => import('./status.ts') },
    {
      name: 'signal',
      summary: 'Show the signal, once or as a live graph',
      load: () => import('./signal.ts'),
    },
    { name: 'scan', summary: 'List the networks in range', load: () => import('./scan.ts') },
    { name: 'select', summary: 'Show or choose the network', load: () => import('./select.ts') },
    { name: 'mode', summary: 'Show or set how a network is searched for', load: () => import('./mode.ts') },
    { name: 'names', summary: "Look up operators' names in the phone", load: () => import('./names.ts') },
    {
      name: 'preferred',
      summary: "Edit the SIM's preferred operators",
      load: () => import('./preferred.ts'),
    },
    { name: 'ussd', summary: 'Send a code such as *100#, and answer menus', load: () => import('./ussd.ts') },
  ],
});
