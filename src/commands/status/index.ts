import { defineBody } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import { readStatus, type StorageUse } from '../../core/phone/status.ts';
import { identityFields } from '../inf/describe.ts';
import { describeOperator, describeSignal, describeTechnology } from '../nwk/describe.ts';
import { describeBattery } from '../pow/describe.ts';

export default defineBody({
  description:
    'What the phone lacks is left empty, or null in JSON. A locked or missing SIM\n' +
    'and a lost network are shown, not errors: see `palm nwk status --check`.',
  examples: [
    { about: 'Look at the phone', command: 'palm status' },
    { about: 'The same for a script', command: 'palm status --json' },
  ],
  async run(context) {
    const status = await withPhone(context, 'Reading the state of the phone', readStatus);
    context.out.record(status, [
      ...identityFields(status),
      ['SIM', status.sim],
      ['Radio', status.radio === null ? null : status.radio ? 'on' : 'off'],
      ['Operator', describeOperator(status.operator, status.operatorId)],
      ['Registration', status.registration],
      ['Technology', describeTechnology(status.technology)],
      ['Signal', status.signal && describeSignal(status.signal, context.out.isTerminal)],
      ['Battery', describeBattery(status.battery, status.powerSource)],
      ['Contacts', describeUse(status.contacts)],
      ['Messages', describeUse(status.messages)],
    ]);
  },
});

function describeUse(uses: readonly StorageUse[] | null): string | undefined {
  return uses
    ?.map(({ storage, used, capacity }) => `${storage} ${used ?? '?'}/${capacity ?? '?'}`)
    .join(', ');
}
