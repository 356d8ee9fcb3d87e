// Finding the slot that a user means.
import path from 'node:path';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import type { Card, Slot } from '../../core/expansion/slot.ts';
import { listSlots } from '../../core/expansion/slots.ts';
import { hasSysfs, resolve } from '../../core/expansion/sysfs.ts';

const NO_SYSFS = 'Without the sysfs of Linux only USB serial devices are seen: no cards, disks or mounts.';

/** By its own name, or by any name of its card's disk or ports. Null when there is none. */
export async function findSlot(name: string): Promise<Slot | null> {
  const slots = await listSlots();
  const wanted = resolve(name) ?? name;
  const isNamed = (device: string | null): boolean =>
    device !== null && [device, resolve(device), path.basename(device)].includes(wanted);
  const slot =
    slots.find((each) => each.slot === name) ??
    slots.find(({ card }) => card && [card.device, ...card.ports].some(isNamed));
  if (!slot && !hasSysfs() && !/usb|acm|^COM\d/i.test(name))
    throw new PalmError('unsupported', `cannot see "${name}"`, { hint: NO_SYSFS });
  return slot ?? null;
}

export async function needCard(name: string): Promise<Slot & { readonly card: Card }> {
  const slot = await findSlot(name);
  if (slot === null) {
    throw new PalmError('not-found', `there is no slot "${name}"`, {
      hint: '`palm exp list` shows the slots. A USB device has one only while it is plugged in.',
      palm: 'expErrInvalidSlotRefNum',
    });
  }
  const { card } = slot;
  if (card) return { ...slot, card };
  throw new PalmError('not-found', `there is no card in ${slot.slot}`, { palm: 'expErrCardNotPresent' });
}

export function noteLimits({ out }: Context): void {
  if (!hasSysfs()) out.note(NO_SYSFS);
}

export function cardName(card: Card | null): string | null {
  return [card?.manufacturer, card?.product].filter(Boolean).join(' ') || null;
}

/** In the decimal units that are printed on cards. */
export function describeSize(bytes: number | null | undefined): string | null {
  if (!bytes) return null;
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), 4);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}
