// Signal strength and quality: 3GPP TS 27.007, 8.5 and 8.69.
import type { Fields } from '../../at/fields.ts';
import type { Phone, SendOptions } from '../phone.ts';

/** Each value is null where the phone does not know it. Powers are in dBm, ratios in dB. */
export interface Signal {
  readonly dbm: number | null;
  /** 0 to 5. */
  readonly bars: number | null;
  /** As +CSQ gives it, 0 to 31. */
  readonly rssi: number | null;
  /** The class of the bit error rate, 0 to 7. */
  readonly ber: number | null;
  readonly rscp: number | null;
  readonly ecno: number | null;
  readonly rsrp: number | null;
  readonly rsrq: number | null;
  readonly sinr: number | null;
}

export const MOST_BARS = 5;
/** The least dBm for each bar. A reference signal is far weaker than the whole carrier. */
const CARRIER_BARS = [-109, -101, -93, -83, -73];
const REFERENCE_BARS = [-125, -115, -108, -100, -90];

/** A field in its unit; null outside its range, as 99 and 255 are. */
function scaled(fields: Fields | undefined, index: number, most: number, step = 1, zero = 0): number | null {
  const value = fields?.int(index) ?? -1;
  return value >= 0 && value <= most ? value * step + zero : null;
}

/** On TD-SCDMA, Quectel and SIMCom give +CSQ a second range. */
function tdScdmaPower(rssi: number): number | null {
  return rssi >= 100 && rssi <= 191 ? rssi - 216 : null;
}

/** From the lines of +CSQ and +CESQ, replies or unsolicited. */
export function parseSignal(basic: Fields | undefined, extended?: Fields): Signal {
  const rscp = scaled(extended, 2, 96, 1, -121) ?? tdScdmaPower(basic?.int(0) ?? 0);
  const rsrp = scaled(extended, 5, 97, 1, -141) ?? scaled(extended, 7, 126, 1, -157);
  const carrier = scaled(basic, 0, 31, 2, -113) ?? scaled(extended, 0, 63, 1, -111) ?? rscp;
  const [level, steps] = rsrp === null ? [carrier, CARRIER_BARS] : [rsrp, REFERENCE_BARS];
  return {
    dbm: carrier ?? rsrp,
    bars: level === null ? null : steps.filter((least) => level >= least).length,
    rssi: scaled(basic, 0, 31),
    ber: scaled(basic, 1, 7) ?? scaled(extended, 1, 7),
    rscp,
    ecno: scaled(extended, 3, 49, 0.5, -24.5),
    rsrp,
    rsrq: scaled(extended, 4, 34, 0.5, -20) ?? scaled(extended, 6, 126, 0.5, -43.5),
    sinr: scaled(extended, 8, 127, 0.5, -23.5),
  };
}

/** Null where the phone answers neither command. */
export async function readSignal(phone: Phone, options?: SendOptions): Promise<Signal | null> {
  const basic = (await phone.attempt('AT+CSQ', options))?.rows.at(-1);
  const extended = (await phone.attempt('AT+CESQ', options))?.rows.at(-1);
  return basic || extended ? parseSignal(basic, extended) : null;
}
