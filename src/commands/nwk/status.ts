import { defineBody, option } from '../../cli/command.ts';
import { PalmError } from '../../core/error.ts';
import { explainLack } from '../../core/phone/choice.ts';
import { readOperator } from '../../core/phone/network/operators.ts';
import { leadingDomain, readDomains } from '../../core/phone/network/registration.ts';
import { describeOperator, describeTechnology, locationFields } from './describe.ts';
import { withSim } from './with-sim.ts';

export default defineBody({
  description: 'Asks about the circuit, GPRS, LTE and 5G domains. One that is registered will do.',
  options: { check: option('--check', 'exit 1 unless the phone is on a network') },
  examples: [
    { about: 'Show the network and the cell', command: 'palm nwk status' },
    { about: 'Have cron mail when the network is lost', command: 'palm nwk status --check >/dev/null' },
  ],
  async run(context, { check }) {
    const status = await withSim(context, 'Reading the registration', async (phone) => {
      const domains = await readDomains(phone, true);
      const leading = leadingDomain(domains) ?? (await explainLack(phone, 'AT+CREG?'));
      const selection = await readOperator(phone);
      const operator = leading.registered ? selection : null;
      return {
        ...leading,
        technology: operator?.technology ?? leading.technology,
        operator: operator?.name ?? operator?.id ?? null,
        operatorId: operator?.id ?? null,
        mode: selection?.mode ?? null,
        domains,
      };
    });
    context.out.record(status, [
      ['Registration', status.state],
      ['Operator', describeOperator(status.operator, status.operatorId)],
      ['Technology', describeTechnology(status.technology)],
      ...locationFields(status),
      ['Search mode', status.mode],
      ['Domains', status.domains.map(({ domain, state }) => `${domain} ${state}`).join(', ')],
    ]);
    if (check && !status.registered)
      throw new PalmError('no-network', `the phone is on no network (${status.state})`);
  },
});
