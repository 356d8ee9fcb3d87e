// The error counts that Linux keeps for a UART since it started, and shows only to root.
import path from 'node:path';
import { attribute, systemPath } from '../expansion/sysfs.ts';
import type { LineErrors } from './port.ts';

export function readLineErrors(device: string): LineErrors | null {
  const [, family, number] = /^(tty[A-Za-z]+)(\d+)$/.exec(path.basename(device)) ?? [];
  if (family === undefined) return null;
  const table = attribute(systemPath('proc/tty/driver'), family === 'ttyS' ? 'serial' : family);
  const row = table?.split('\n').find((line) => line.startsWith(`${number}: `) && line.includes(' rx:'));
  if (row === undefined) return null;
  // A count of 0 is left out.
  const counted = (name: string): number => Number(new RegExp(` ${name}:(\\d+)`).exec(row)?.[1] ?? 0);
  return {
    framing: counted('fe'),
    parity: counted('pe'),
    overrun: counted('oe') + counted('bo'),
    breaks: counted('brk'),
  };
}
