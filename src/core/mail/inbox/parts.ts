// The parts that still wait for their siblings.
import { localIso } from '../../date/iso.ts';
import type { Message } from '../../sms/message.ts';
import type { OnDamage } from '../files.ts';
import type { PhoneId } from '../phone-id.ts';
import { groupReceipts, lastArrival } from './assembly.ts';
import { fileGroups, finishFiling } from './filing.ts';
import { withInboxLock } from './folder.ts';
import { joinReceived } from './messages.ts';
import { readReceipts, saveReceipt, type Receipt } from './receipts.ts';

const ID_LENGTH = 6;

export interface WaitingMessage extends Message {
  /** The same for as long as the message waits. */
  readonly id: string;
  /** When its latest part arrived. */
  readonly received: string;
  readonly phone: PhoneId;
}

/** Chooses among the waiting messages. If it throws, nothing is changed. */
export type Choice = (waiting: readonly WaitingMessage[]) => readonly WaitingMessage[];

function readWaiting(onDamage: OnDamage): Map<WaitingMessage, Receipt[]> {
  const receipts = readReceipts(onDamage).filter(({ waiting, repeat }) => waiting && !repeat);
  return new Map(
    groupReceipts(receipts).flatMap((group) => {
      const earliest = receipts.find((receipt) => group.includes(receipt));
      if (!earliest) return [];
      const head = { id: earliest.name.slice(-ID_LENGTH), received: localIso(lastArrival(group)) };
      return [[{ ...head, ...joinReceived(group), phone: earliest.phone }, group] as const];
    }),
  );
}

function withChosen<T>(
  choose: Choice,
  onDamage: OnDamage,
  work: (chosen: readonly WaitingMessage[], groups: Receipt[][], last: number) => T | Promise<T>,
): Promise<T> {
  return withInboxLock(async () => {
    const last = await finishFiling(onDamage);
    const waiting = readWaiting(onDamage);
    const chosen = choose([...waiting.keys()]);
    const groups = chosen.map((message) => waiting.get(message) ?? []);
    return work(chosen, groups, last);
  });
}

export function listWaiting(onDamage: OnDamage): Promise<readonly WaitingMessage[]> {
  return withChosen(
    (all) => all,
    onDamage,
    (all) => all,
  );
}

/** A dropped part that was kept on the phone is not received again. */
export function dropWaiting(choose: Choice, onDamage: OnDamage): Promise<readonly WaitingMessage[]> {
  return withChosen(choose, onDamage, async (chosen, groups) => {
    for (const receipt of groups.flat()) await saveReceipt({ ...receipt, waiting: false });
    return chosen;
  });
}

/** Puts messages into the inbox with their gaps, and gives their ids there. */
export function releaseWaiting(choose: Choice, onDamage: OnDamage): Promise<number[]> {
  return withChosen(choose, onDamage, (_, groups, last) => fileGroups(groups, last, onDamage));
}
