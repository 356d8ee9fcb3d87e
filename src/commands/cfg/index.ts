import { defineBody } from '../../cli/command.ts';
import { callerIdCommand, forwardCommand, waitingCommand } from './network.ts';
import { numberCommand, smscCommand, voicemailCommand } from './numbers.ts';
import { alertCommand, ringerCommand, speakerCommand, vibratorCommand } from './sound.ts';

export default defineBody({
  description:
    'Each setting is shown with no argument and set with one, and is then read back.\n' +
    "palm's own settings are under `palm prefs`.",
  examples: [
    { about: 'Show the SMS centre', command: 'palm cfg smsc' },
    { about: 'Forward every call', command: 'palm cfg forward always +447700900101' },
  ],
  commands: [
    smscCommand,
    numberCommand,
    voicemailCommand,
    forwardCommand,
    waitingCommand,
    callerIdCommand,
    ringerCommand,
    speakerCommand,
    vibratorCommand,
    alertCommand,
  ],
});
