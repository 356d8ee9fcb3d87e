// Quality of service: 3GPP TS 27.007, 10.1.4, 10.1.5, 10.1.26, 10.1.27, 10.1.49 and 10.1.50.
import type { Fields } from '../../at/fields.ts';
import { hasCode, PalmError } from '../../error.ts';
import { notTaken } from '../choice.ts';
import type { Phone } from '../phone.ts';

/** The classes of 3GPP TS 24.008, 10.5.6.5, in the order of the commands. 0 is the subscribed value. */
export const QOS_CLASSES = ['precedence', 'delay', 'reliability', 'peak', 'mean'] as const;
export type QosClasses = Readonly<Record<(typeof QOS_CLASSES)[number], number | null>>;

const QOS_COMMANDS = { requested: '+CGQREQ', minimum: '+CGQMIN' };
export type QosProfile = keyof typeof QOS_COMMANDS;

/** Rates are the most that is asked for or allowed, in kbit/s. */
export interface Qos extends QosClasses {
  /** The QCI of LTE, or the 5QI of 5G. */
  readonly qci: number | null;
  readonly downlink: number | null;
  readonly uplink: number | null;
}

/** For 5G, LTE, UMTS and GPRS. The last is the vendors' own. */
export const CURRENT_QOS_COMMANDS = ['+C5GQOSRDP', '+CGEQOSRDP', '+CGEQNEG', '+CGQNEG'];

/** What LTE and 5G have in place of +CGQREQ. They have no minimum. */
export const BEARER_QOS_COMMANDS = ['+CGEQOS', '+C5GQOS'];

const NO_RATES = { qci: null, downlink: null, uplink: null };

function classesOf(row: Fields | undefined): QosClasses {
  return Object.fromEntries(QOS_CLASSES.map((name, at) => [name, row?.int(at + 1) ?? null])) as QosClasses;
}

async function readClasses(phone: Phone, profile: QosProfile, cid: number): Promise<QosClasses> {
  const { rows } = await phone.send(`AT${QOS_COMMANDS[profile]}?`);
  return classesOf(rows.find((row) => row.int(0) === cid));
}

/** The command that the phone has for it, and the context's line if one is set. */
async function readBearer(phone: Phone, cid: number): Promise<{ name: string; row?: Fields } | null> {
  for (const name of BEARER_QOS_COMMANDS) {
    const reply = await phone.attempt(`AT${name}?`);
    if (reply) return { name, row: reply.rows.find((row) => row.int(0) === cid) };
  }
  return null;
}

export async function readQos(phone: Phone, profile: QosProfile, cid: number): Promise<Qos> {
  const bearer = profile === 'requested' ? await readBearer(phone, cid) : null;
  const classes = await readClasses(phone, profile, cid).catch((error: unknown) => {
    if (bearer && hasCode(error, 'unsupported')) return classesOf(undefined);
    throw error;
  });
  return { ...(bearer?.row ? qosOf(bearer.name, bearer.row) : NO_RATES), ...classes };
}

/** Asks for a class of LTE or 5G, and keeps the rates that are set. Null removes the request. */
export async function writeQci(phone: Phone, cid: number, qci: number | null): Promise<void> {
  const bearer = await readBearer(phone, cid);
  if (qci === null ? !bearer?.row : bearer?.row?.int(1) === qci) return;
  if (!bearer) throw new PalmError('unsupported', 'the phone takes no class of LTE or 5G');
  const rates = [2, 3, 4, 5].map((at) => bearer.row?.int(at) ?? 0);
  const values = qci === null ? [cid] : [cid, qci, ...(rates.some(Boolean) ? rates : [])];
  const command = `AT${bearer.name}=${values.join()}`;
  await phone.send(command);
  if (((await readBearer(phone, cid))?.row?.int(1) ?? 0) !== (qci ?? 0)) throw notTaken(command);
}

/** Goes back to the subscribed values. */
export async function clearQos(phone: Phone, profile: QosProfile, cid: number): Promise<void> {
  const before = await readQos(phone, profile, cid);
  if (profile === 'requested') await writeQci(phone, cid, null);
  if (!QOS_CLASSES.some((name) => before[name])) return;
  const command = `AT${QOS_COMMANDS[profile]}=${cid}`;
  await phone.send(command);
  if (Object.values(await readClasses(phone, profile, cid)).some(Boolean)) throw notTaken(command);
}

/** Changes the classes that are given, and keeps the rest. */
export async function writeClasses(
  phone: Phone,
  profile: QosProfile,
  cid: number,
  wanted: Partial<QosClasses>,
): Promise<void> {
  const before = await readClasses(phone, profile, cid);
  const values = QOS_CLASSES.map((name) => wanted[name] ?? before[name] ?? 0);
  const holds = (classes: QosClasses): boolean =>
    QOS_CLASSES.every((name, at) => (classes[name] ?? 0) === values[at]);
  if (holds(before)) return;
  const command = `AT${QOS_COMMANDS[profile]}=${[cid, ...values].join()}`;
  await phone.send(command);
  if (!holds(await readClasses(phone, profile, cid))) throw notTaken(command);
}

function qosOf(name: string, row: Fields): Qos {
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
    if (row && row.length > 1) return qosOf(name, row);
  }
  throw new PalmError('unsupported', 'the phone does not tell the quality of service that it was granted');
}
