import { argument, defineCommand, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { integer } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { parseCallNumber } from '../../core/phone/calls/dial-command.ts';
import {
  exchangeCentre,
  exchangeVoicemail,
  readOwnNumbers,
  writeOwnNumber,
} from '../../core/phone/settings/numbers.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';

export const smscCommand = defineCommand({
  name: 'smsc',
  summary: 'Show or set the SMS centre',
  description: 'No message leaves with a wrong centre, so setting one prints the one that it replaced.',
  arguments: {
    wanted: argument('[number]', "the operator's centre, in international form", { parse: parseDialNumber }),
  },
  examples: [
    { about: 'Show it', command: 'palm cfg smsc' },
    { about: 'Set it', command: 'palm cfg smsc +447700900999' },
  ],
  async run(context, { wanted }) {
    const centre = await withPhone(context, 'SMS centre', (phone) => exchangeCentre(phone, wanted));
    if (wanted === undefined)
      context.out.result(centre, centre.number ?? (context.out.isTerminal ? 'none' : ''));
    else
      context.out.done(centre, `The SMS centre is ${centre.number}; it was ${centre.replaced ?? 'not set'}`);
  },
});

export const numberCommand = defineCommand({
  name: 'number',
  alias: 'numbers',
  summary: "List or set the phone's own numbers",
  description:
    'They are only a note on the SIM, and many SIMs have none. `palm phb delete --book ON` removes one.',
  arguments: { number: argument('[number]', 'the number to note', { parse: parseDialNumber }) },
  options: {
    name: option('--name <text>', 'what to call it'),
    index: option('-i, --index <n>', 'the slot to fill (default: the first)', { parse: integer(0) }),
  },
  examples: [
    { about: 'List them', command: 'palm cfg number' },
    { about: 'Note a second one', command: 'palm cfg number +447700900001 --index 2 --name Fax' },
  ],
  async run(context, { number, name, index }) {
    if (number !== undefined) {
      const slot = await withPhone(context, 'Noting the number', (phone) =>
        writeOwnNumber(phone, { number, name, index }),
      );
      const was = slot.replaced === null ? '' : `; it was ${slot.replaced}`;
      return context.out.done({ number, ...slot }, `Own number ${slot.index} is ${number}${was}`);
    }
    if (name !== undefined || index !== undefined)
      throw new PalmError('usage', '--name and --index go with a number');
    await context.out.list(
      await withPhone(context, 'Reading own numbers', readOwnNumbers),
      [
        { title: 'Number', value: (own) => own.number },
        { title: 'Name', value: (own) => own.name },
        { title: 'Service', value: (own) => own.service },
      ],
      'The SIM does not hold its own number.',
    );
  },
});

export const voicemailCommand = defineCommand({
  name: 'voicemail',
  summary: 'Show or set the voicemail number',
  description:
    'It is the number that the phone calls to play messages; `palm cfg forward` sends callers there.',
  arguments: {
    wanted: argument('[number]', 'a number, or on or off for the one that is kept', {
      parse: numberOrSwitch,
    }),
  },
  examples: [
    { about: 'Show it', command: 'palm cfg voicemail' },
    { about: 'Set it', command: 'palm cfg voicemail 121' },
  ],
  async run(context, { wanted }) {
    const voicemail = await withPhone(context, 'Voicemail', (phone) => exchangeVoicemail(phone, wanted));
    context.out.result(voicemail, voicemail.enabled ? (voicemail.number ?? '') : 'off');
  },
});

function numberOrSwitch(text: string): string | boolean {
  return /^(on|off)$/i.test(text) ? /^on$/i.test(text) : parseCallNumber(text);
}
