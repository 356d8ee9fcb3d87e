// Facility locks, call barring and their passwords: 3GPP TS 27.007, 7.4 and 7.5.
import { PalmError } from '../../error.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { enterCode } from '../pin-entry.ts';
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
import { leaveUcs2, replaceCode, type CodeSource } from './codes.ts';
import { facilityOfCode, membersOf, secretOf, type Facility } from './facilities.ts';

export interface Lock {
  readonly facility: string;
  readonly code: string;
  readonly description: string | null;
  /** Null where it was not asked, or the phone would not say. */
  readonly locked: boolean | null;
  /** What a barring applies to; null for a lock of the SIM or the phone. */
  readonly classes: readonly ServiceClass[] | null;
}

export interface LockChange {
  readonly locked: boolean;
  /** For barring; voice, data and fax when left out. */
  readonly classes?: readonly ServiceClass[];
}

/** What the phone can lock, with the state of each that it keeps itself. Enters no PIN. */
export async function listLocks(phone: Phone): Promise<Lock[]> {
  await leaveUcs2(phone);
  const reply = await phone.send('AT+CLCK=?');
  if (reply.lines.length === 0) throw reply.unreadable();
  const listed = reply.rows.flatMap((row) => row.texts().map(decodeIfUcs2Hex));
  const locks: Lock[] = [];
  for (const facility of listed.filter((code) => /^\w+$/.test(code)).map(facilityOfCode)) {
    locks.push(
      describe(facility, facility.keptBy === 'network' ? null : await peekLock(phone, facility.code)),
    );
  }
  return locks;
}

/** Null where the phone will not say. Enters no PIN. */
export async function peekLock(phone: Phone, code: string): Promise<boolean | null> {
  const status = (await phone.attempt(`AT+CLCK="${code}",2`, { once: true }))?.rows[0]?.int(0) ?? null;
  return status === null ? null : status === 1;
}

/** A group gives the state of each of its members. */
export async function readLocks(phone: Phone, facility: Facility): Promise<Lock[]> {
  await prepare(phone, facility);
  const locks: Lock[] = [];
  for (const member of membersOf(facility)) {
    const isBarring = member.keptBy === 'network';
    phone.progress({ stage: `Asking about ${member.name}` });
    const reply = await phone.send(
      `AT+CLCK="${member.code}",2`,
      isBarring ? { timeout: NETWORK_TIMEOUT } : {},
    );
    if (reply.rows.length === 0) throw reply.unreadable();
    const active = reply.rows.filter((row) => row.int(0) === 1);
    const bits = active.reduce((sum, row) => sum | (row.int(1) || DEFAULT_CLASS_BITS), 0);
    locks.push({ ...describe(member, active.length > 0), classes: isBarring ? classNames(bits) : null });
  }
  return locks;
}

/** Sends no code when the lock is as it should be already, and reads the state back. */
export async function changeLock(
  phone: Phone,
  facility: Facility,
  { locked, classes }: LockChange,
  codes: CodeSource,
): Promise<{ readonly changed: boolean; readonly locks: readonly Lock[] }> {
  const before = await readLocks(phone, facility);
  const wanted = classes ?? classNames(DEFAULT_CLASS_BITS);
  const holds = (lock: Lock, which: readonly ServiceClass[]): boolean =>
    lock.classes ? sharesClass(lock.classes, which) === locked : lock.locked === locked;
  if (before.every((lock) => wanted.every((name) => holds(lock, [name]))))
    return { changed: false, locks: before };
  const kind = secretOf(facility);
  const suffix = classes ? `,${classBits(classes)}` : '';
  await enterCode(phone, {
    kind,
    ...codes.current(kind),
    command: (code) => `AT+CLCK="${facility.code}",${Number(locked)},"${code}"${suffix}`,
  });
  const locks = await readLocks(phone, facility);
  // A network bars only those of the classes that the subscription has.
  if (locks.every((lock) => holds(lock, wanted))) return { changed: true, locks };
  throw new PalmError(
    'verify-failed',
    `the phone said OK, but ${facility.name} is not ${locked ? 'on' : 'off'}`,
  );
}

export async function changePassword(phone: Phone, facility: Facility, codes: CodeSource): Promise<void> {
  await prepare(phone, facility);
  if (facility.code === 'SC' && (await peekLock(phone, 'SC')) === false) {
    throw new PalmError('not-allowed', 'a SIM lets its PIN be changed only while it asks for it', {
      hint: 'Run `palm sty lock pin-request` first.',
    });
  }
  const kind = secretOf(facility);
  // Fixed dialling has no password of its own, and all barring shares one.
  const code = kind === 'PIN2' ? 'P2' : facility.keptBy === 'network' ? 'AB' : facility.code;
  await replaceCode(
    phone,
    codes,
    { proof: kind, replaced: kind },
    (old, fresh) => `AT+CPWD="${code}","${old}","${fresh}"`,
  );
}

async function prepare(phone: Phone, { keptBy }: Facility): Promise<void> {
  if (keptBy === 'network') await needRadio(phone);
  await leaveUcs2(phone);
  if (keptBy !== 'phone') await needSim(phone);
}

function describe({ name, code, description }: Facility, locked: boolean | null): Lock {
  return { facility: name, code, description, locked, classes: null };
}
