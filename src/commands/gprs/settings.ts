import { argument, defineCommand, option } from '../../cli/command.ts';
import { onOff } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { explainLack, readChoice, writeChoice } from '../../core/phone/choice.ts';
import { leadingDomain, readDomains } from '../../core/phone/network/registration.ts';
import {
  EVENT_REPORTING,
  PACKET_DOMAINS,
  readReporting,
  REPORTING_MODES,
  setAttached,
  setReporting,
  SMS_SERVICE,
  ATTACHMENT,
} from '../../core/phone/packet/settings.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { describeTechnology, locationFields } from '../nwk/describe.ts';
import { withSim } from '../nwk/with-sim.ts';

export const ATTACH = defineCommand({
  name: 'attach',
  summary: 'Show or set the attachment to the packet service',
  description: 'Detaching ends every context.',
  arguments: {
    state: argument('[state]', 'on attaches, off detaches', { choices: ['on', 'off'], parse: onOff }),
  },
  examples: [
    { about: 'Attach', command: 'palm gprs attach on' },
    { about: 'Is the phone attached?', command: 'palm gprs attach' },
  ],
  async run(context, { state }) {
    const work = (phone: Phone): Promise<boolean> =>
      state === undefined ? readChoice(phone, ATTACHMENT) : setAttached(phone, state);
    const attached = await withSim(context, 'Reaching the packet service', work, { radio: state === true });
    context.out.result({ attached }, attached ? 'on' : 'off');
  },
});

export const REGISTRATION = defineCommand({
  name: 'registration',
  summary: 'Show the packet registration, or set how it is reported',
  description: 'The phone can announce each change of state, or of cell too, to whoever listens.',
  arguments: { mode: argument('[reporting]', 'which changes to announce', { choices: REPORTING_MODES }) },
  examples: [
    { about: 'Is there packet service?', command: 'palm gprs registration' },
    { about: 'Announce each change of cell', command: 'palm gprs registration location' },
  ],
  async run(context, { mode }) {
    const status = await withSim(context, 'Reading the registration', async (phone) => {
      if (mode) await setReporting(phone, mode);
      const reporting = await readReporting(phone);
      const domains = await readDomains(phone, true, PACKET_DOMAINS);
      return { ...(leadingDomain(domains) ?? (await explainLack(phone, 'AT+CGREG?'))), reporting, domains };
    });
    context.out.record(status, [
      ['Registration', status.state],
      ['Technology', describeTechnology(status.technology)],
      ...locationFields(status),
      ['Reporting', status.reporting],
    ]);
  },
});

export const EVENTS = defineCommand({
  name: 'events',
  summary: 'Show or set the reporting of packet events',
  description: 'During a data call "on" drops the events, and "buffered" keeps them for later.',
  arguments: { mode: argument('[mode]', 'whether to announce events', { choices: EVENT_REPORTING.values }) },
  options: { flush: option('--flush', 'announce the events that were held back, instead of dropping them') },
  examples: [{ about: 'Announce detaches and ended contexts', command: 'palm gprs events on' }],
  async run(context, { mode, flush }) {
    if (flush && !mode) throw new PalmError('usage', '--flush needs a mode');
    const result = await withSim(context, 'Reaching the packet service', async (phone) => {
      const more = flush ? ',1' : '';
      const now = await (mode
        ? writeChoice(phone, EVENT_REPORTING, mode, { more })
        : readChoice(phone, EVENT_REPORTING));
      const buffer = (await phone.query('AT+CGEREP?')).int(1);
      return { mode: now, flush: buffer === null ? null : buffer === 1 };
    });
    context.out.result(result, result.mode);
  },
});

export const SMS = defineCommand({
  name: 'sms',
  summary: 'Show or set the service that carries outgoing messages',
  arguments: { service: argument('[service]', 'the service', { choices: SMS_SERVICE.values }) },
  examples: [
    { about: 'Send over the packet service where there is one', command: 'palm gprs sms packet-preferred' },
  ],
  async run(context, { service: wanted }) {
    const service = await withSim(context, 'Reaching the packet service', (phone) =>
      wanted ? writeChoice(phone, SMS_SERVICE, wanted) : readChoice(phone, SMS_SERVICE),
    );
    context.out.result({ service }, service);
  },
});
