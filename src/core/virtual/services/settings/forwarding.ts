// What the network does with calls that the phone does not take: 3GPP TS 27.007, 7.11.
import { numberType } from '../../../text/dial-number.ts';
import type { Arguments } from '../../arguments.ts';
import { cme, defineSection, type Answer, type Modem, type Service } from '../../service.ts';
import { wordIn, wordOut } from '../charset.ts';
import { requireNetwork } from '../security.ts';

interface Rule {
  readonly reason: number;
  readonly class: number;
  readonly number: string;
  readonly seconds: number | null;
  active: boolean;
}

const FORWARDING = defineSection('forwarding', () => ({ rules: [] as Rule[] }));

const NO_REPLY = 2;
const REASON_GROUPS: Readonly<Record<number, readonly number[]>> = { 4: [0, 1, 2, 3], 5: [1, 2, 3] };

export function isAlwaysForwarded(modem: Modem, classBit: number): boolean {
  return modem
    .state(FORWARDING)
    .rules.some((rule) => rule.reason === 0 && rule.class === classBit && rule.active);
}

/** A number as an argument and the type of address after it, with a + where that type stands for one. */
export function numberIn(modem: Modem, args: Arguments, index: number): string {
  const number = wordIn(modem, args.string(index));
  if (!/^\+?[\d*#]{1,20}$/.test(number)) throw cme(27);
  return args.int(index + 1, 128, 255, numberType(number)) === 145 ? number.replace(/^\+?/, '+') : number;
}

export function numberOut(modem: Modem, number: string): string {
  return `${wordOut(modem, number)},${numberType(number)}`;
}

function forward(modem: Modem, args: Arguments): Answer {
  const [reason, mode, classes] = [args.int(0, 0, 5), args.int(1, 0, 4), args.int(4, 1, 255, 7)];
  const state = modem.state(FORWARDING);
  const reasons = REASON_GROUPS[reason] ?? [reason];
  const meant = state.rules.filter((rule) => reasons.includes(rule.reason) && rule.class & classes);
  requireNetwork(modem);
  if (mode === 2) {
    if (reasons.length > 1) throw cme(3);
    const lines = meant.map(({ active, class: bit, number, seconds }) => {
      return `+CCFC: ${Number(active)},${bit},${numberOut(modem, number)}${seconds === null ? '' : `,,,${seconds}`}`;
    });
    return lines.length > 0 ? lines : `+CCFC: 0,${classes}`;
  }
  if (mode === 1 && meant.length === 0) throw cme(3);
  if (mode < 2) return meant.forEach((rule) => (rule.active = mode === 1));
  const added = mode === 3 ? reasons.flatMap((each) => register(modem, args, each, classes)) : [];
  state.rules = [...state.rules.filter((rule) => !meant.includes(rule)), ...added].sort(
    (a, b) => a.class - b.class,
  );
}

function register(modem: Modem, args: Arguments, reason: number, classes: number): Rule[] {
  const [number, seconds] = [numberIn(modem, args, 2), args.int(7, 1, 30, 20)];
  return [1, 2, 4]
    .filter((bit) => bit & classes)
    .map((bit) => ({
      reason,
      class: bit,
      number,
      seconds: reason === NO_REPLY ? seconds : null,
      active: true,
    }));
}

export const FORWARDING_SERVICE: Service = { commands: { '+CCFC': { set: forward, test: '+CCFC: (0-5)' } } };
