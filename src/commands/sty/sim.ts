import { argument, defineCommand } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { tellApps } from '../../cli/launch.ts';
import { readSecurityStatus, unblock } from '../../core/phone/security/authentication.ts';
import {
  facilityOfCode,
  parseFacility,
  secretOf,
  type Facility,
} from '../../core/phone/security/facilities.ts';
import { changePassword } from '../../core/phone/security/locks.ts';
import { CODE_FILE, NEW_CODE_FILE, withCodes } from './codes.ts';

const PASSWORDS: Readonly<Record<string, string>> = { pin: 'SC', pin2: 'P2', barring: 'AB' };

export const statusCommand = defineCommand({
  name: 'status',
  summary: 'Show what the SIM asks for, and the attempts left',
  description: 'It enters no code, and exits with 0 whatever the state.',
  examples: [{ about: 'Is the SIM ready?', command: 'palm sty status' }],
  async run(context) {
    const status = await withPhone(context, 'Asking the SIM', readSecurityStatus);
    const { pin, puk, pin2, puk2 } = status.attempts;
    context.out.record(status, [
      ['State', status.state],
      ['Waiting for', status.waitingFor],
      ['PIN request', status.pinRequest],
      ['PIN attempts', pin],
      ['PUK attempts', puk],
      ['PIN2 attempts', pin2],
      ['PUK2 attempts', puk2],
    ]);
  },
});

export const pukCommand = defineCommand({
  name: 'puk',
  summary: 'Unblock the PIN or PIN2 with its PUK, and set a new one',
  description:
    'The codes come from PALM_PUK and PALM_NEW_PIN (PALM_PUK2 and PALM_NEW_PIN2),\n' +
    'from files, or from a prompt. Ten wrong PUKs destroy the SIM.',
  options: { codeFile: CODE_FILE, newCodeFile: NEW_CODE_FILE },
  examples: [
    { about: 'Block the virtual SIM', command: 'palm virtual reset --sim blocked' },
    { about: 'Unblock it', command: 'PALM_PUK=12345678 PALM_NEW_PIN=1234 palm sty puk' },
  ],
  async run(context, files) {
    const result = await withCodes(context, 'Unblocking', files, unblock);
    context.out.done(result, `The ${result.entered} was taken, and the new code is set`);
    await tellApps(context, 'unlock', { facility: null, entered: result.entered });
  },
});

export const passwordCommand = defineCommand({
  name: 'password',
  alias: 'passwd',
  summary: 'Change the PIN, PIN2, or a password of the phone or the network',
  description:
    'The codes come from PALM_PIN and PALM_NEW_PIN (PALM_PIN2 and PALM_NEW_PIN2, or\n' +
    'PALM_PASSWORD and PALM_NEW_PASSWORD), from files, or from a prompt.',
  arguments: {
    facility: argument('[which]', 'pin, pin2, barring or a facility', {
      choices: Object.keys(PASSWORDS),
      parse: parseOwner,
      default: 'pin',
    }),
  },
  options: { codeFile: CODE_FILE, newCodeFile: NEW_CODE_FILE },
  examples: [
    { about: 'Change PIN2', command: 'PALM_PIN2=5678 PALM_NEW_PIN2=2468 palm sty password pin2' },
    { about: 'Change the PIN at a prompt', command: 'palm sty password', untested: 'it needs a terminal' },
  ],
  async run(context, { facility, ...files }) {
    const kind = secretOf(facility);
    await withCodes(context, `Changing the ${kind}`, { ...files, kind }, (phone, codes) =>
      changePassword(phone, facility, codes),
    );
    context.out.done({ changed: kind }, `The ${kind} is changed`);
    if (kind === 'PIN') context.out.note('Give the new PIN to the jobs that use PALM_PIN or a PIN file.');
  },
});

function parseOwner(text: string): Facility {
  const name = text.toLowerCase();
  return Object.hasOwn(PASSWORDS, name) ? facilityOfCode(PASSWORDS[name] ?? '') : parseFacility(text);
}
