import { defineBody } from '../../cli/command.ts';
import { barringCommand, facilitiesCommand, lockCommand, unlockCommand } from './locks.ts';
import { passwordCommand, pukCommand, statusCommand } from './sim.ts';

export default defineBody({
  description:
    'Codes come from a hidden prompt, a file or the environment, never an argument.\n' +
    'Unattended, a code that was refused is not sent again, nor is a last attempt.',
  examples: [
    { about: 'See what the SIM asks for', command: 'palm sty status' },
    { about: 'Enter the PIN if it does', command: 'PALM_PIN=1234 palm sty unlock' },
  ],
  commands: [
    statusCommand,
    unlockCommand,
    pukCommand,
    passwordCommand,
    facilitiesCommand,
    lockCommand,
    barringCommand,
  ],
});
