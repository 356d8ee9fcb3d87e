// Finds another program that holds a device, without opening it: opening would change its line settings.
import fs from 'node:fs';
import path from 'node:path';
import { attribute, namesIn, systemPath } from '../expansion/sysfs.ts';
import type { Holder } from '../system/lock.ts';

/** `device` is a real path. */
export function findHolder(device: string): Holder | null {
  // Whoever made a pseudo-terminal keeps it open without using it.
  const isPseudoTerminal = device.startsWith('/dev/pts/');
  const pid = flockOwner(device) ?? uucpOwner(device) ?? (isPseudoTerminal ? null : opener(device));
  return pid === null ? null : { pid: pid > 0 ? pid : null, command: commandOf(pid) };
}

/** The first other process that has the device open, among those that this user may look into. */
export function opener(device: string): number | null {
  for (const pid of attempt(() => fs.readdirSync('/proc')) ?? []) {
    if (!/^\d+$/.test(pid) || Number(pid) === process.pid) continue;
    const descriptors = attempt(() => fs.readdirSync(`/proc/${pid}/fd`)) ?? [];
    if (descriptors.some((fd) => attempt(() => fs.readlinkSync(`/proc/${pid}/fd/${fd}`)) === device)) {
      return Number(pid);
    }
  }
  return null;
}

/** A running ModemManager, which opens every modem that it has not been told to ignore. */
export function findRival(): Holder | null {
  const pid = namesIn(systemPath('proc')).find(
    (name) => /^\d+$/.test(name) && attribute(systemPath('proc', name), 'comm') === 'ModemManager',
  );
  return pid === undefined ? null : { pid: Number(pid), command: 'ModemManager' };
}

export function commandOf(pid: number): string | null {
  return attempt(() => fs.readFileSync(`/proc/${pid}/comm`, 'utf8').trim());
}

function flockOwner(device: string): number | null {
  const stat = attempt(() => fs.statSync(device));
  if (!stat) return null;
  const [major, minor] = [(stat.dev >> 8) & 0xfff, (stat.dev & 0xff) | ((stat.dev >> 12) & 0xfff00)];
  const hex = (value: number): string => value.toString(16).padStart(2, '0');
  const pattern = new RegExp(
    `^\\d+: FLOCK +\\w+ +\\w+ +(-?\\d+) ${hex(major)}:${hex(minor)}:${stat.ino} `,
    'm',
  );
  const pid = pattern.exec(attempt(() => fs.readFileSync('/proc/locks', 'utf8')) ?? '')?.[1];
  return pid === undefined ? null : Number(pid);
}

function uucpOwner(device: string): number | null {
  const file = systemPath('var/lock', `LCK..${path.basename(device)}`);
  const pid = parseInt(attempt(() => fs.readFileSync(file, 'latin1')) ?? '', 10);
  return pid > 0 && fs.existsSync(`/proc/${pid}`) ? pid : null;
}

/** Processes come and go, and other users' are closed to us. */
function attempt<T>(read: () => T): T | null {
  try {
    return read();
  } catch {
    return null;
  }
}
