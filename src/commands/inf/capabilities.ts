import { argument, defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Output } from '../../cli/output.ts';
import { oneOf } from '../../cli/values.ts';
import { wrap } from '../../cli/wrap.ts';
import { PalmError } from '../../core/error.ts';
import { readCapabilities, SERVICE_SETS, type ServiceSet } from '../../core/phone/capabilities.ts';

const named = ({ functions }: ServiceSet, supported: boolean | null): string | null =>
  functions
    .filter((each) => each.supported === supported)
    .map(({ name }) => name)
    .join(' ') || null;

export default defineBody({
  description:
    'Asks the phone about each command, and changes nothing. With a service set or\n' +
    'a function, it exits 6 unless the phone is known to have it.',
  arguments: {
    service: argument('[service]', 'only this service set', { choices: Object.keys(SERVICE_SETS) }),
    name: argument('[function]', 'only this function of it'),
  },
  examples: [
    { about: 'List everything', command: 'palm inf capabilities' },
    { about: 'Test for USSD in a script', command: 'palm inf capabilities nwk ussd >/dev/null && echo yes' },
  ],
  async run(context, { service, name }) {
    const only = name === undefined ? undefined : oneOf(Object.keys(SERVICE_SETS[service ?? ''] ?? {}))(name);
    const sets = await withPhone(context, 'Asking the phone', (phone) =>
      readCapabilities(phone, service, only),
    );
    await show(context.out, sets);
    if (service === undefined || sets[0]?.available) return;
    const verdict = sets[0]?.available === false ? 'does not support' : 'does not say whether it supports';
    throw new PalmError('unsupported', `the phone ${verdict} ${[service, only].join(' ').trim()}`);
  },
});

const NAME_WIDTH = 6;
const VERDICTS = [
  ['has', true],
  ['lacks', false],
  ['unknown', null],
] as const;

/** The lists are too long for a table on a terminal. */
async function show(out: Output, sets: readonly ServiceSet[]): Promise<void> {
  if (out.json || !out.isTerminal) {
    return out.list(sets, [
      { title: 'Service', value: (set) => set.service },
      { title: 'Available', value: (set) => set.available },
      { title: 'Lacks', value: (set) => named(set, false) },
      { title: 'Unknown', value: (set) => named(set, null) },
      { title: 'Has', value: (set) => named(set, true) },
    ]);
  }
  for (const set of sets) {
    const lists = VERDICTS.flatMap(
      ([word, supported]) => named(set, supported)?.replace(/^/, `${word}: `) ?? [],
    );
    const lines = wrap(lists.join('\n'), out.width - NAME_WIDTH);
    out.write(
      `${out.style.bold(set.service.padEnd(NAME_WIDTH))}${lines.join(`\n${' '.repeat(NAME_WIDTH)}`)}\n`,
    );
  }
}
