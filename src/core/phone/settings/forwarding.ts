// Call forwarding and call waiting, which the network keeps: 3GPP TS 27.007, 7.11 and 7.12.
import { isRefusal, PalmError } from '../../error.ts';
import { sameNumber } from '../../sms/address.ts';
import { numberType } from '../../text/dial-number.ts';
import { numberAt } from '../calls/list.ts';
import { sendWithWords } from '../charset-selection.ts';
import type { Phone } from '../phone.ts';
import { needRadio } from '../radio.ts';
import {
  classBits,
  classNames,
  DEFAULT_CLASS_BITS,
  NETWORK_TIMEOUT,
  sharesClass,
  type ServiceClass,
} from '../service-class.ts';
import { needSim } from '../sim.ts';

/** In the order of their numbers. The last two stand for several, and cannot be asked about. */
export const REASONS = ['always', 'busy', 'no-answer', 'unreachable', 'all', 'conditional'] as const;
export type Reason = (typeof REASONS)[number];

export interface Forwarding {
  readonly reason: Reason;
  readonly active: boolean;
  readonly classes: readonly ServiceClass[];
  /** A forwarding that is off may keep its number. */
  readonly number: string | null;
  /** How long the phone rings first. */
  readonly seconds: number | null;
}

export interface ForwardingChange {
  readonly reason: Reason;
  /** `on` and `off` keep the number that the network has; `erase` drops it. */
  readonly to: 'on' | 'off' | 'erase' | { readonly number: string; readonly seconds?: number };
  readonly classes: readonly ServiceClass[];
}

const MODES = { off: 0, on: 1, erase: 4 };

export async function readForwarding(phone: Phone, reason: Reason): Promise<Forwarding[]> {
  await needNetwork(phone);
  const rules: Forwarding[] = [];
  for (const each of reasonsOf(reason)) {
    phone.progress({ stage: `Asking the network about "${each}"` });
    const reply = await phone.send(`AT+CCFC=${REASONS.indexOf(each)},2`, { timeout: NETWORK_TIMEOUT });
    if (reply.rows.length === 0) throw reply.unreadable();
    for (const row of reply.rows) {
      rules.push({
        reason: each,
        active: row.int(0) === 1,
        classes: classNames(row.int(1) || DEFAULT_CLASS_BITS),
        number: numberAt(row, 2),
        // Cinterion and Enfora leave the two fields of the subaddress out.
        seconds: row.int(row.length === 5 && !row.isQuoted(4) ? 4 : 6) || null,
      });
    }
  }
  return rules;
}

/** `word` quotes the number. */
export function forwardingCommand(
  { reason, to, classes }: ForwardingChange,
  word = (text: string): string => `"${text}"`,
): string {
  const start = `AT+CCFC=${REASONS.indexOf(reason)}`;
  if (typeof to === 'string') return `${start},${MODES[to]},,,${classBits(classes)}`;
  const time = to.seconds === undefined ? '' : `,,,${to.seconds}`;
  return `${start},3,${word(to.number)},${numberType(to.number)},${classBits(classes)}${time}`;
}

/** Returns what the network has afterwards. */
export async function changeForwarding(phone: Phone, change: ForwardingChange): Promise<Forwarding[]> {
  const { reason, to, classes } = change;
  await needNetwork(phone);
  await sendChange(phone, change);
  const rules = await readForwarding(phone, reason);
  const active = rules.filter((rule) => rule.active && sharesClass(rule.classes, classes));
  if (to === 'off' || to === 'erase') {
    // Many operators put their voicemail back in place of a conditional forwarding.
    const [left] = active;
    if (!left) return rules;
    const message = `the network still forwards "${left.reason}" to ${left.number ?? 'a number'}`;
    throw new PalmError('verify-failed', message, {
      hint: 'It may be the voicemail, which the operator controls.',
    });
  }
  const held = active.filter(({ number }) => to === 'on' || number === null || sameNumber(number, to.number));
  // While "always" is on, a network may show the other reasons as off.
  const needed = reasonsOf(reason === 'all' ? 'always' : reason);
  const lacking = needed.find((each) => !held.some((rule) => rule.reason === each));
  if (lacking && !(reason === 'all' && to === 'on' && held.length > 0)) {
    throw new PalmError(
      'verify-failed',
      `the phone said OK, but the network does not forward "${lacking}" there`,
    );
  }
  const seconds = held.find((rule) => rule.reason === 'no-answer')?.seconds;
  if (to !== 'on' && to.seconds && seconds && seconds !== to.seconds)
    phone.warn(`the network forwards after ${seconds}s, not ${to.seconds}s`);
  return rules;
}

function reasonsOf(reason: Reason): readonly Reason[] {
  return reason === 'all' ? REASONS.slice(0, 4) : reason === 'conditional' ? REASONS.slice(1, 4) : [reason];
}

async function sendChange(phone: Phone, change: ForwardingChange): Promise<void> {
  const send = (reword: (command: string) => string): Promise<unknown> =>
    sendWithWords(phone, (word) => reword(forwardingCommand(change, word)), { timeout: NETWORK_TIMEOUT });
  try {
    await send((command) => command);
  } catch (error) {
    const isTimed = typeof change.to === 'object' && change.to.seconds !== undefined;
    if (!isTimed || !isRefusal(error)) throw error;
    // Modems that know no subaddress want the time right after the class.
    await send((command) => command.replace(',,,', ',')).catch((second: unknown) => {
      throw isRefusal(second) ? error : second;
    });
  }
}

/** The classes of call that wait, instead of meeting a busy line. */
export async function readCallWaiting(phone: Phone): Promise<ServiceClass[]> {
  const reply = await phone.send(`AT+CCWA=${await waitingNotices(phone)},2`, { timeout: NETWORK_TIMEOUT });
  if (reply.rows.length === 0) throw reply.unreadable();
  const active = reply.rows.filter((row) => row.int(0) === 1);
  return classNames(active.reduce((bits, row) => bits | (row.int(1) || DEFAULT_CLASS_BITS), 0));
}

export async function changeCallWaiting(
  phone: Phone,
  on: boolean,
  classes: readonly ServiceClass[],
): Promise<ServiceClass[]> {
  const command = `AT+CCWA=${await waitingNotices(phone)},${Number(on)},${classBits(classes)}`;
  await phone.send(command, { timeout: NETWORK_TIMEOUT });
  const waiting = await readCallWaiting(phone);
  if (sharesClass(waiting, classes) === on) return waiting;
  throw new PalmError('verify-failed', `the phone said OK, but call waiting is not ${on ? 'on' : 'off'}`);
}

/** The first value of +CCWA switches the phone's notices, and is passed back as it is. */
async function waitingNotices(phone: Phone): Promise<number> {
  await needNetwork(phone);
  return phone.remember('+CCWA', async () => (await phone.query('AT+CCWA?')).int(0) ?? 0);
}

async function needNetwork(phone: Phone): Promise<void> {
  await needRadio(phone);
  await needSim(phone);
}
