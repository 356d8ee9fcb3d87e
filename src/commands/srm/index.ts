import { defineBody } from '../../cli/command.ts';

export default defineBody({
  description:
    "Palm's Serial Manager. The line is set with --baud, --data-bits, --parity,\n" +
    '--stop-bits and --flow. What a port cannot do is exit 6.',
  examples: [
    { about: 'See which serial ports there are', command: 'palm srm list' },
    {
      about: 'Find the modem, and keep it',
      command: 'palm srm probe --save modem',
      untested: 'needs a modem',
    },
  ],
  commands: [
    { name: 'probe', summary: 'Find the ports on which a modem answers', load: () => import('./probe.ts') },
    {
      name: 'list',
      summary: 'List the serial devices, without opening any',
      load: () => import('./list.ts'),
    },
    { name: 'status', summary: 'Show the control lines and line errors', load: () => import('./status.ts') },
    { name: 'signal', summary: 'Raise or drop DTR and RTS', load: () => import('./signal.ts') },
    { name: 'break', summary: 'Send a break', load: () => import('./break.ts') },
    {
      name: 'flush',
      summary: 'Discard what waits, until the line is quiet',
      load: () => import('./flush.ts'),
    },
    { name: 'send', summary: 'Send text, hex or a file', load: () => import('./send.ts') },
    { name: 'recv', summary: 'Receive by count, pattern or time', load: () => import('./recv.ts') },
    {
      name: 'loopback',
      summary: 'Test a line that sends everything back',
      load: () => import('./loopback.ts'),
    },
    { name: 'term', summary: 'Talk to the port from this terminal', load: () => import('./term.ts') },
    { name: 'drivers', summary: 'List the kinds of port', load: () => import('./drivers.ts') },
  ],
});
