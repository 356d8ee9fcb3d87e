import { argument, defineBody, defineCommand, option } from '../../cli/command.ts';
import { DRY_RUN, YES } from '../../cli/common-options.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { looksPublic, readEmergencyNumbers, STANDARD_NUMBERS } from '../../core/phone/calls/emergency.ts';
import { hangUp } from '../../core/phone/calls/hang-up.ts';
import { tryListCalls, type Call } from '../../core/phone/calls/list.ts';
import { sameNumber } from '../../core/sms/address.ts';
import {
  readEmergencyChoices,
  updateEmergencyChoices,
  type EmergencyChoices,
} from '../../core/store/emergency.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { placeCall } from '../spc/place.ts';
import { showEnded } from '../spc/shared.ts';

const [DEFAULT_NUMBER] = STANDARD_NUMBERS;
const NUMBER = { parse: parseDialNumber };
const SET = { about: "Add the site's guard", command: "palm emc set +447700900111 --name 'Site guard'" };
const DIAL = { about: 'Call it from a script', command: 'palm --port virtual emc dial --yes' };

const list = defineCommand({
  name: 'list',
  summary: 'List the emergency numbers of the phone, the network and your own',
  examples: [{ about: 'List them', command: 'palm emc list' }],
  async run(context) {
    const { selected, numbers } = readEmergencyChoices();
    const own = numbers.map((entry) => ({ ...entry, source: 'user' }));
    const known = await withPhone(context, 'Reading emergency numbers', readEmergencyNumbers);
    const all = [...known.filter(({ number }) => !own.some((entry) => entry.number === number)), ...own];
    await context.out.list(
      all.map((entry) => ({ ...entry, selected: entry.number === (selected ?? DEFAULT_NUMBER) })),
      [
        { title: 'Number', value: ({ number }) => number },
        { title: 'Selected', value: (entry) => entry.selected },
        { title: 'Source', value: ({ source }) => source },
        { title: 'Name', value: ({ name }) => name, shrink: true },
      ],
    );
  },
});

const set = defineCommand({
  name: 'set',
  alias: 'add',
  summary: 'Add an emergency number of your own, or rename one',
  description:
    "palm keeps it, since a phone's list cannot be written. The network treats it as any other call.",
  arguments: { number: argument('<number>', 'the number', NUMBER) },
  options: { name: option('--name <text>', 'what to call it') },
  examples: [SET],
  async run(context, { number, name }) {
    const { numbers } = await updateEmergencyChoices((choices) => {
      const others = choices.numbers.filter((entry) => entry.number !== number);
      const before = choices.numbers.find((entry) => entry.number === number);
      return { ...choices, numbers: [...others, { number, name: name ?? before?.name ?? null }] };
    });
    context.out.done(numbers.at(-1), `${number} is one of your emergency numbers`);
  },
});

const remove = defineCommand({
  name: 'delete',
  alias: 'remove',
  summary: 'Delete an emergency number of your own',
  arguments: { number: argument('<number>', 'the number', NUMBER) },
  options: { dryRun: DRY_RUN },
  examples: [SET, { about: 'Delete it', command: 'palm emc delete +447700900111' }],
  async run(context, { number, dryRun }) {
    const withoutIt = ({ selected, numbers }: EmergencyChoices): EmergencyChoices => {
      const others = numbers.filter((entry) => entry.number !== number);
      if (others.length === numbers.length)
        throw new PalmError('not-found', `${number} is not one of your own numbers`);
      // A script that was meant to call a guard must not call the public service instead.
      if (selected === number)
        throw new PalmError('bad-input', `${number} is selected`, { hint: 'Select another number first.' });
      return { selected, numbers: others };
    };
    if (dryRun) withoutIt(readEmergencyChoices());
    else await updateEmergencyChoices(withoutIt);
    context.out.done({ number, dryRun }, `${dryRun ? 'Would delete' : 'Deleted'} ${number}`);
  },
});

const select = defineCommand({
  name: 'select',
  summary: 'Show or choose the number that `emc dial` calls',
  arguments: { number: argument('[number]', 'one of `palm emc list`', NUMBER) },
  examples: [SET, { about: 'Choose it', command: 'palm emc select +447700900111' }],
  async run(context, { number }) {
    if (number !== undefined) {
      await checkListed(context, number);
      await updateEmergencyChoices((choices) => ({ ...choices, selected: number }));
    }
    const selected = selectedNumber();
    context.out.result({ number: selected }, selected);
  },
});

const dial = defineCommand({
  name: 'dial',
  summary: 'Call the selected emergency number',
  description: 'It asks first on a terminal, and needs --yes off one. A public number needs no SIM or PIN.',
  arguments: { number: argument('[number]', 'in place of the selected one', NUMBER) },
  options: {
    untilAnswered: option('-a, --until-answered', 'wait for the far end to answer'),
    yes: YES,
    dryRun: DRY_RUN,
  },
  examples: [{ about: 'See what would be dialled', command: 'palm emc dial --dry-run' }, DIAL],
  async run(context, { number: named, untilAnswered, yes, dryRun }) {
    const number = named ?? selectedNumber();
    if (named !== undefined && !looksPublic(named)) await checkListed(context, named);
    if (!dryRun) await context.confirm(`call the emergency number ${number}`, yes);
    await placeCall(context, number, {
      emergency: looksPublic(number) || !isOwn(number),
      untilAnswered,
      dryRun,
    });
  },
});

const hangup = defineCommand({
  name: 'hangup',
  summary: 'End the emergency call, and no other',
  examples: [DIAL, { about: 'End it', command: 'palm emc hangup' }],
  async run(context) {
    const ended = await withPhone(context, 'Hanging up', async (phone) => {
      const calls = await tryListCalls(phone);
      if (calls === null) return hangUp(phone);
      const listed = [...readEmergencyChoices().numbers];
      // Some modems list an emergency call without its number.
      const isEmergency = ({ direction, number }: Call): boolean =>
        direction === 'outgoing' &&
        (number === null || listed.some((entry) => sameNumber(entry.number, number)) || looksPublic(number));
      if (!calls.every(isEmergency)) listed.push(...(await readEmergencyNumbers(phone)));
      return hangUp(phone, isEmergency);
    });
    showEnded(context, ended);
  },
});

function selectedNumber(): string {
  return readEmergencyChoices().selected ?? DEFAULT_NUMBER;
}

function isOwn(number: string): boolean {
  return readEmergencyChoices().numbers.some((entry) => entry.number === number);
}

async function checkListed(context: Context, number: string): Promise<void> {
  if (STANDARD_NUMBERS.some((standard) => standard === number) || isOwn(number)) return;
  const known = await withPhone(context, 'Reading emergency numbers', readEmergencyNumbers);
  if (known.some((entry) => entry.number === number)) return;
  throw new PalmError('bad-input', `${number} is not an emergency number here`, {
    hint: `Add it with \`palm emc set ${number}\`, or call it with \`palm spc dial\`.`,
  });
}

export default defineBody({
  description: 'These calls are real. Try a script with --port virtual or --dry-run.',
  examples: [
    { about: 'List the numbers', command: 'palm emc list' },
    { about: 'See what would be dialled', command: 'palm emc dial --dry-run' },
  ],
  commands: [list, set, remove, select, dial, hangup],
});
