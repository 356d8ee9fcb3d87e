// Registration in each domain: 3GPP TS 27.007, 7.2, 10.1.20, 10.1.22 and 10.1.47.
import { parseFields, type Fields } from '../../at/fields.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { technologyOf, type Technology } from './technology.ts';

export const REGISTRATION_COMMANDS = { circuit: '+CREG', gprs: '+CGREG', eps: '+CEREG', '5gs': '+C5GREG' };
export type Domain = keyof typeof REGISTRATION_COMMANDS;
export const DOMAINS = Object.keys(REGISTRATION_COMMANDS) as Domain[];

/** In the order of their numbers. */
export const REGISTRATION_STATES = [
  'not-registered',
  'home',
  'searching',
  'denied',
  'unknown',
  'roaming',
  'home-sms-only',
  'roaming-sms-only',
  'emergency-only',
  'home-no-csfb',
  'roaming-no-csfb',
  'restricted',
] as const;
export type RegistrationState = (typeof REGISTRATION_STATES)[number];

export interface Registration {
  readonly domain: Domain;
  readonly state: RegistrationState;
  readonly registered: boolean;
  readonly roaming: boolean;
  readonly technology: Technology | null;
  /** The location or tracking area, and the cell, in hex. */
  readonly area: string | null;
  readonly cell: string | null;
}

const WITH_LOCATION = 2;
/** 3GPP TS 23.003, 4.1: the area codes that stand for "none". */
const NO_AREA = /^(0+|(00|FF)?FFF[EF])$/;
/** When no domain is registered, the state that tells the user most. */
const MOST_TELLING: readonly RegistrationState[] = ['denied', 'searching', 'emergency-only', 'restricted'];

/** A reply has the reporting mode before the state. An unsolicited code has the area after it, or nothing. */
function isReply(fields: Fields): boolean {
  const state = fields.isQuoted(1) ? '' : (fields.text(1) ?? '');
  return /^(0{0,2}\d|0?1[01])$/.test(state) && (fields.length !== 3 || fields.text(2) === null);
}

/** Reads a reply or an unsolicited code of any domain; null for any other line. */
export function parseRegistration(line: string): Registration | null {
  const domain = DOMAINS.find((each) => line.startsWith(`${REGISTRATION_COMMANDS[each]}:`));
  const fields = parseFields(line);
  const at = isReply(fields) ? 1 : 0;
  const code = fields.int(at);
  if (domain === undefined || code === null) return null;
  const state = REGISTRATION_STATES[code] ?? 'unknown';
  const registered = /^(home|roaming)/.test(state);
  // Some put a routing area between the area and the cell.
  const hasRoutingArea = domain === 'eps' && fields.length - at === 5 && (fields.hex(at + 3) ?? 0) > 0x16;
  const cellAt = at + (hasRoutingArea ? 3 : 2);
  const area = registered ? hexField(fields, at + 1, 6) : null;
  const located = area !== null && !NO_AREA.test(area);
  return {
    domain,
    state,
    registered,
    roaming: state.startsWith('roaming'),
    technology: registered ? technologyOf(fields.int(cellAt + 1)) : null,
    area: located ? area : null,
    cell: located ? hexField(fields, cellAt, 10) : null,
  };
}

/** What is longer than the field can be has come as UCS2. */
function hexField(fields: Fields, index: number, mostDigits: number): string | null {
  const text = fields.text(index)?.trim().replace(/^0x/i, '') ?? '';
  const plain = text.length > mostDigits ? decodeIfUcs2Hex(text) : text;
  return /^[\dA-F]+$/i.test(plain) ? plain.toUpperCase() : null;
}

/** Null where the phone lacks the domain. With `locate`, the area and the cell are asked for too. */
async function readDomain(phone: Phone, domain: Domain, locate = false): Promise<Registration | null> {
  const name = REGISTRATION_COMMANDS[domain];
  const first = await ask(phone, name);
  const registration = parseRegistration(first ?? '');
  if (first === null || !locate || !registration?.registered || registration.cell !== null)
    return registration;
  const mode = modeOf(first);
  if (mode === null || mode >= WITH_LOCATION) return registration;
  await phone.change(name, {
    apply: () => phone.attempt(`AT${name}=${WITH_LOCATION}`),
    restore: () => phone.attempt(`AT${name}=${mode}`),
  });
  return parseRegistration((await ask(phone, name)) ?? '') ?? registration;
}

function modeOf(line: string | null): number | null {
  const fields = parseFields(line ?? '');
  return isReply(fields) ? fields.int(0) : null;
}

/** Which changes the phone announces: the <n> of the domain's command. */
export async function readReportingMode(phone: Phone, domain: Domain): Promise<number | null> {
  return modeOf(await ask(phone, REGISTRATION_COMMANDS[domain]));
}

/** The reply's line; failing that a line in the unsolicited form, which is all that some modems give. */
async function ask(phone: Phone, name: string): Promise<string | null> {
  let news: string | null = null;
  const isOurs = (line: string): boolean => line.startsWith(`${name}:`);
  const isUnsolicited = (line: string): boolean => {
    if (!isOurs(line) || isReply(parseFields(line))) return false;
    news = line;
    return true;
  };
  const reply = await phone.attempt(`AT${name}?`, { isUnsolicited });
  return reply && (reply.lines.findLast(isOurs) ?? news);
}

/** Each domain that the phone has. */
export async function readDomains(phone: Phone, locate = false, domains = DOMAINS): Promise<Registration[]> {
  const found: Registration[] = [];
  for (const domain of domains) {
    const registration = await readDomain(phone, domain, locate);
    if (registration) found.push(registration);
  }
  return found;
}

/** The domain that stands for them all: the newest that is registered. */
export function leadingDomain(domains: readonly Registration[]): Registration | null {
  const registered = domains.filter((each) => each.registered);
  const telling = MOST_TELLING.flatMap((state) => domains.filter((each) => each.state === state));
  return (
    registered.findLast((each) => each.cell !== null) ?? registered.at(-1) ?? telling[0] ?? domains[0] ?? null
  );
}

/** Null where the phone does not say. */
export async function readRegistration(phone: Phone, locate = false): Promise<Registration | null> {
  return leadingDomain(await readDomains(phone, locate));
}
