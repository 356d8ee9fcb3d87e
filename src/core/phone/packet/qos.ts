// Quality of service: 3GPP TS 27.007, 10.1.4, 10.1.5, 10.1.27 and 10.1.50.
import type { Fields } from '../../at/fields.ts';
import { PalmError } from '../../error.ts';
import { notTaken } from '../choice.ts';
import type { Phone } from '../phone.ts';

/** The classes of 3GPP TS 24.008, 10.5.6.5, in the order of the commands. 0 is the subscribed value. */
export const QOS_CLASSES = ['precedence', 'delay', 'reliability', 'peak', 'mean'] as const;
export type QosClasses = Readonly<Record<(typeof QOS_CLASSES)[number], number | null>>;

export const QOS_COMMANDS = { requested: '+CGQREQ', minimum: '+CGQMIN' };
export type QosProfile = keyof typeof QOS_COMMANDS;

/** What the network granted. Rates are the most that it allows, in kbit/s. */
export interface Qos extends QosClasses {
  /** The QCI of LTE, or the 5QI of 5G. */
  readonly qci: number | null;
  readonly downlink: number | null;
  readonly uplink: number | null;
}

/** For 5G, LTE, UMTS and GPRS. The last is the vendors' own. */
export const CURRENT_QOS_COMMANDS = ['+C5GQOSRDP', '+CGEQOSRDP', '+CGEQNEG', '+CGQNEG'];

const NO_RATES = { qci: null, downlink: null, uplink: null };

function classesOf(row: Fields | undefined): QosClasses {
  return Object.fromEntries(QOS_CLASSES.map((name, at) => [name, row?.int(at + 1) ?? null])) as QosClasses;
}

export async function readQos(phone: Phone, profile: QosProfile, cid: number): Promise<Qos> {
  const { rows } = await phone.send(`AT${QOS_COMMANDS[profile]}?`);
  return { ...classesOf(rows.find((row) => row.int(0) === cid)), ...NO_RATES };
}

/** Changes the classes that are given, and keeps the rest. Null removes the profile. */
export async function writeQos(
  phone: Phone,
  profile: QosProfile,
  cid: number,
  wanted: Partial<QosClasses> | null,
): Promise<Qos> {
  const before = wanted && (await readQos(phone, profile, cid));
  const values = before ? QOS_CLASSES.map((name) => wanted[name] ?? before[name] ?? 0) : [];
  if (before && QOS_CLASSES.every((name, at) => before[name] === values[at])) return before;
  const command = `AT${QOS_COMMANDS[profile]}=${[cid, ...values].join()}`;
  await phone.send(command);
  const after = await readQos(phone, profile, cid);
  if (values.some((value, at) => (after[QOS_CLASSES[at] ?? 'mean'] ?? 0) !== value)) throw notTaken(command);
  return after;
}

function grantedOf(name: string, row: Fields): Qos {
  if (name === '+CGQNEG') return { ...classesOf(row), ...NO_RATES };
  if (name === '+CGEQNEG')
    return { ...classesOf(undefined), qci: null, downlink: row.int(3), uplink: row.int(2) };
  // The limit of the whole session, or else that of this bearer.
  const rate = (at: number): number | null => row.int(at + 2) || row.int(at) || null;
  return { ...classesOf(undefined), qci: row.int(1), downlink: rate(4), uplink: rate(5) };
}

export async function readCurrentQos(phone: Phone, cid: number): Promise<Qos> {
  for (const name of CURRENT_QOS_COMMANDS) {
    const row = (await phone.attempt(`AT${name}=${cid}`))?.rows.find((each) => each.int(0) === cid);
    if (row && row.length > 1) return grantedOf(name, row);
  }
  throw new PalmError('unsupported', 'the phone does not tell the quality of service that it was granted');
}
