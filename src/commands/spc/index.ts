import { defineBody } from '../../cli/command.ts';
import { answerCommand, callerCommand, rejectCommand } from './incoming.ts';
import {
  conferenceCommand,
  hangupCommand,
  holdCommand,
  listCommand,
  privateCommand,
  resumeCommand,
  swapCommand,
} from './running.ts';
import { dtmfCommand, toneLengthCommand } from './tones.ts';

export default defineBody({
  description: "palm controls the call; its sound stays with the phone's own microphone and speaker.",
  examples: [
    { about: 'Call, and wait for the answer', command: 'palm spc dial +447700900101 --until-answered' },
    { about: 'End the call', command: 'palm spc hangup' },
  ],
  commands: [
    { name: 'dial', summary: 'Call a number or a contact', load: () => import('./dial.ts') },
    listCommand,
    callerCommand,
    answerCommand,
    rejectCommand,
    hangupCommand,
    holdCommand,
    resumeCommand,
    swapCommand,
    conferenceCommand,
    privateCommand,
    dtmfCommand,
    toneLengthCommand,
  ],
});
