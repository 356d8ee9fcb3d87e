// The settings of the packet domain as a whole: 3GPP TS 27.007, 10.1.9 and 10.1.19 to 10.1.22.
import { Backoff } from '../../timing.ts';
import { explainLack, notTaken, readChoice, type Choice } from '../choice.ts';
import { readReportingMode, REGISTRATION_COMMANDS, type Domain } from '../network/registration.ts';
import type { Phone } from '../phone.ts';
import { NETWORK_ACCESS, NETWORK_RELEASE } from './contexts.ts';

export const ATTACHMENT: Choice<boolean> = { command: '+CGATT', values: [false, true] };
export const EVENT_REPORTING: Choice<string> = { command: '+CGEREP', values: ['off', 'on', 'buffered'] };
export const SMS_SERVICE: Choice<string> = {
  command: '+CGSMS',
  values: ['packet', 'circuit', 'packet-preferred', 'circuit-preferred'],
};

export const PACKET_DOMAINS: Domain[] = ['gprs', 'eps', '5gs'];
/** In the order of their numbers. Those above add causes and timers to the location. */
export const REPORTING_MODES = ['off', 'state', 'location'] as const;
type ReportingMode = (typeof REPORTING_MODES)[number];

/** Some modules say OK at once, and attach afterwards. */
const ATTACH_LIMIT = 75_000;

export async function setAttached(phone: Phone, wanted: boolean): Promise<boolean> {
  const command = `AT+CGATT=${Number(wanted)}`;
  await phone.send(command, wanted ? NETWORK_ACCESS : NETWORK_RELEASE);
  const patience = new Backoff(phone.options.timeout ?? ATTACH_LIMIT, phone.signal);
  while ((await readChoice(phone, ATTACHMENT)) !== wanted)
    if (!(await patience.next())) throw notTaken(command);
  return wanted;
}

/** That of the first packet domain that the phone has. */
export async function readReporting(phone: Phone): Promise<ReportingMode | null> {
  for (const domain of PACKET_DOMAINS) {
    const mode = await readReportingMode(phone, domain);
    if (mode !== null) return REPORTING_MODES[mode] ?? 'location';
  }
  return null;
}

/** For every packet domain that the phone has. */
export async function setReporting(phone: Phone, mode: ReportingMode): Promise<void> {
  const command = (domain: Domain): string =>
    `AT${REGISTRATION_COMMANDS[domain]}=${REPORTING_MODES.indexOf(mode)}`;
  let taken = false;
  for (const domain of PACKET_DOMAINS) taken = (await phone.attempt(command(domain))) !== null || taken;
  if (!taken) await explainLack(phone, command('gprs'));
  if ((await readReporting(phone)) !== mode) throw notTaken(command('gprs'));
}
