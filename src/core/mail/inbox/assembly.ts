// Which waiting PDUs belong together, and which of them make a whole message.
import { tryDecodePdu } from '../../sms/decode.ts';
import { groupParts, siblingKey } from '../../sms/group.ts';
import { isSameSim } from '../../store/refused-codes.ts';
import type { PhoneId } from '../phone-id.ts';
import { joinReceived } from './messages.ts';
import type { Receipt } from './receipts.ts';

/** The centre takes the parts of one message within about this time. */
const USUAL_SPREAD = 60_000;
/** How long an unlikely set of parts waits for a better one. */
const DOUBT_TIME = 120_000;

/** Equal for two copies of one part; null for a PDU that is a whole message. */
export function partIdentity(hex: string, { iccid, imei }: PhoneId): string | null {
  const pdu = tryDecodePdu(hex);
  const key = pdu && siblingKey(pdu);
  return key && JSON.stringify([iccid ?? imei, key, pdu.part?.index, pdu.time, pdu.text, pdu.data]);
}

/** Two SIMs can get messages from one sender under one reference. */
export function groupReceipts(receipts: readonly Receipt[]): Receipt[][] {
  const bySim: Receipt[][] = [];
  for (const receipt of receipts) {
    const same = bySim.find(([first]) => first && isSameSim(first.phone, receipt.phone));
    if (same) same.push(receipt);
    else bySim.push([receipt]);
  }
  return bySim.flatMap((each) => groupParts(each));
}

const stamps = (group: readonly Receipt[]): number[] =>
  group.map(({ pdu }) => Date.parse(tryDecodePdu(pdu)?.time ?? '')).filter((time) => !isNaN(time));

export const lastArrival = (group: readonly Receipt[]): number =>
  Math.max(...group.map(({ received }) => Date.parse(received)));

/** A later part that is older than an earlier one is probably left over from another message. */
function isDoubtful(group: readonly Receipt[], now: number): boolean {
  const times = stamps(group);
  const isBackwards = times.some((time, at) => (times[at - 1] ?? time) - time > USUAL_SPREAD);
  return isBackwards && Math.abs(now - lastArrival(group)) < DOUBT_TIME;
}

/** Repeats make a second copy of a message, or fill a gap among parts that were sent along with them. */
function mayUseRepeats(group: readonly Receipt[]): boolean {
  const times = stamps(group);
  return group.every(({ repeat }) => repeat) || Math.max(...times) - Math.min(...times) <= USUAL_SPREAD;
}

export function wholeMessages(waiting: readonly Receipt[], now: number): Receipt[][] {
  const whole = (receipts: readonly Receipt[]): Receipt[][] =>
    groupReceipts(receipts).filter((group) => joinReceived(group).complete && !isDoubtful(group, now));
  const originals = whole(waiting.filter(({ repeat }) => !repeat));
  const used = new Set(originals.flat());
  const rest = waiting.filter((receipt) => !used.has(receipt));
  return rest.some(({ repeat }) => repeat) ? [...originals, ...whole(rest).filter(mayUseRepeats)] : originals;
}
