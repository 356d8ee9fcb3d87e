// Time spent in calls. The standard has no command for it, and no vendor's command resets it.
import { PalmError } from '../error.ts';
import { readTimerMark, writeTimerMark } from '../store/timer-marks.ts';
import { readImei } from './identity.ts';
import type { Phone } from './phone.ts';

/** In seconds. */
export interface CallTimers {
  readonly last: number | null;
  /** Since the reset, where there was one. */
  readonly total: number;
  /** The phone's own total. */
  readonly lifetime: number;
  readonly resetAt: string | null;
}

/** Siemens's and Cinterion's total, and Wavecom's. */
export const TIMER_COMMANDS = ['^STCD', '+WTMR'];

async function readDuration(phone: Phone, command: string): Promise<number | null> {
  const text = (await phone.attempt(command))?.rows.at(-1)?.text(0) ?? '';
  return /^\d+:\d\d:\d\d$/.test(text)
    ? text.split(':').reduce((sum, part) => sum * 60 + Number(part), 0)
    : null;
}

async function readOwn(phone: Phone): Promise<Pick<CallTimers, 'last' | 'lifetime'>> {
  const total = await readDuration(phone, 'AT^STCD');
  if (total !== null) return { last: await readDuration(phone, 'AT^SLCD'), lifetime: total };
  const row = (await phone.attempt('AT+WTMR'))?.rows.at(-1);
  const lifetime = row?.int(1) ?? null;
  if (lifetime === null) throw new PalmError('unsupported', 'the phone has no call timers');
  return { last: row?.int(3) ?? null, lifetime };
}

export async function readTimers(phone: Phone): Promise<CallTimers> {
  const { last, lifetime } = await readOwn(phone);
  const imei = await readImei(phone);
  const mark = imei === null ? null : readTimerMark(imei);
  // A total below the mark has been reset on the phone itself.
  if (!mark || mark.lifetime > lifetime) return { last, total: lifetime, lifetime, resetAt: null };
  const noCallSince = lifetime === mark.lifetime && last === mark.last;
  return { last: noCallSince ? 0 : last, total: lifetime - mark.lifetime, lifetime, resetAt: mark.time };
}

/** Notes the phone's present total on this machine, and counts from there. */
export async function resetTimers(phone: Phone, time: string): Promise<CallTimers> {
  const own = await readOwn(phone);
  const imei = await readImei(phone);
  if (imei === null) throw new PalmError('unsupported', 'the phone gives no IMEI to keep its timers under');
  await writeTimerMark({ imei, ...own, time });
  return { last: 0, total: 0, lifetime: own.lifetime, resetAt: time };
}
