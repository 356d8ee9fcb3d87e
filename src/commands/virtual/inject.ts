import { defineBody, type LazyCommand } from '../../cli/command.ts';

function networkEvent(name: keyof typeof import('./inject-network.ts'), summary: string): LazyCommand {
  const load: LazyCommand['load'] = async () => ({ default: (await import('./inject-network.ts'))[name] });
  return { name: name.toLowerCase(), summary, load };
}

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
    networkEvent('SIGNAL', 'Change the signal strength'),
    networkEvent('REGISTRATION', 'Lose, regain or change the network'),
    networkEvent('BATTERY', 'Change the charge of the battery'),
    networkEvent('USSD', 'Push a USSD notice'),
    networkEvent('PACKET', 'End the packet service, or one context'),
  ],
});
