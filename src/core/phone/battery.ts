// The battery: 3GPP TS 27.007, 8.4.
import type { Fields } from '../at/fields.ts';
import type { Phone, SendOptions } from './phone.ts';

/** In the order of their numbers. `external` has a battery that is not in use, `mains` has none. */
export const POWER_SOURCES = ['battery', 'external', 'mains', 'fault'] as const;

export interface Battery {
  readonly source: (typeof POWER_SOURCES)[number] | null;
  readonly percent: number | null;
  /** Modules add the supply voltage, or give only that. */
  readonly millivolts: number | null;
}

export function parseBattery(fields: Fields): Battery {
  const volts = /^(\d+\.\d+) ?V?$/.exec(fields.text(0) ?? '')?.[1];
  if (volts !== undefined)
    return { source: null, percent: null, millivolts: Math.round(Number(volts) * 1000) };
  // With two values, some give the level and the voltage, or the source and the voltage.
  const voltage = fields.int(-1) ?? 0;
  const millivolts = voltage > 100 ? voltage : null;
  const isShort = millivolts !== null && fields.length < 3;
  const first = fields.int(0);
  const named = isShort ? null : (POWER_SOURCES[first ?? -1] ?? null);
  // Quectel and SIMCom, who add the voltage, mean by 2 that charging has finished.
  const source = named === 'mains' && millivolts !== null && fields.int(1) ? 'external' : named;
  const level = isShort ? (first !== null && first >= POWER_SOURCES.length ? first : null) : fields.int(1);
  const known = level !== null && level >= 0 && level <= 100 && source !== 'mains';
  return { source, percent: known ? level : null, millivolts };
}

/** Null where the phone does not say. */
export async function readBattery(phone: Phone, options?: SendOptions): Promise<Battery | null> {
  const fields = (await phone.attempt('AT+CBC', options))?.rows.at(-1);
  return fields ? parseBattery(fields) : null;
}
