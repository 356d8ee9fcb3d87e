// Linux's /sys, /dev and /proc, under a root that PALM_SYSROOT replaces. Paths here are whole, root included.
import fs from 'node:fs';
import path from 'node:path';
import { PalmError } from '../error.ts';

export function systemPath(...names: string[]): string {
  const root = process.env.PALM_SYSROOT;
  if (!root) return path.join('/', ...names);
  const real = resolve(root);
  if (real === null) throw new PalmError('bad-input', `PALM_SYSROOT names ${root}, which does not exist`);
  return path.join(real, ...names);
}

export function hasSysfs(): boolean {
  return fs.existsSync(systemPath('sys/class'));
}

/** Devices come and go while they are read, so whatever cannot be read is null. */
export function attribute(folder: string | null, name: string): string | null {
  try {
    return folder === null ? null : fs.readFileSync(path.join(folder, name), 'utf8').trim() || null;
  } catch {
    return null;
  }
}

/** In natural order: ttyUSB2 before ttyUSB10. */
export function namesIn(folder: string): string[] {
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(9, '0'));
  try {
    return fs.readdirSync(folder).sort((a, b) => (padded(a) < padded(b) ? -1 : 1));
  } catch {
    return [];
  }
}

export function resolve(...names: string[]): string | null {
  try {
    return fs.realpathSync.native(path.join(...names));
  } catch {
    return null;
  }
}

/** A device's folder and those of its parents, nearest first. */
export function ancestry(folder: string): string[] {
  const top = systemPath('sys/devices');
  return isBelow(folder, top) ? [folder, ...ancestry(path.dirname(folder))] : [];
}

export function isBelow(folder: string | null, parent: string | null): boolean {
  return folder !== null && parent !== null && folder.startsWith(parent + path.sep);
}

/** The folder of the USB device that a device is a part of. */
export function usbParent(folder: string): string | null {
  return ancestry(folder).find((each) => attribute(each, 'idVendor') !== null) ?? null;
}
