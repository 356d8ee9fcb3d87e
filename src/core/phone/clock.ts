// The phone's clock: 3GPP TS 27.007, 8.15.
import { stripPrefix } from '../at/fields.ts';
import { parseAtClock } from '../date/at-clock.ts';
import { formatIso } from '../date/iso.ts';
import { Moment } from '../date/moment.ts';
import { render } from '../date/write/sink.ts';
import { writeAtClock } from '../date/write/standard.ts';
import { wallToUnix, type Zone } from '../date/zone/zone.ts';
import { hasCode, isRefusal } from '../error.ts';
import { sendWithWords } from './charset-selection.ts';
import { decodeIfUcs2Hex } from './charset.ts';
import { notTaken } from './choice.ts';
import type { Phone } from './phone.ts';

export interface Clock {
  readonly time: string;
  readonly unix: number;
  /** Seconds east; null when the phone keeps no zone. */
  readonly offset: number | null;
  /** How many seconds the phone is ahead of this machine. */
  readonly drift: number;
}

/** Some phones keep no seconds. */
const TOLERANCE = 65;

/** A clock that names no zone is read in the given one. */
export async function readClock(phone: Phone, zone: Zone): Promise<Clock> {
  const reply = await phone.send('AT+CCLK?');
  // Not as a field: some leave the quotes out, and the time has a comma in it.
  const text = decodeIfUcs2Hex(stripPrefix(reply.lines.at(-1) ?? '').replaceAll('"', ''));
  try {
    const { unix: read, offset } = parseAtClock(text);
    const unix = offset === null ? wallToUnix(zone, read) : read;
    const time = formatIso(unix, offset ?? zone.periodAt(unix).offset);
    return { time, unix, offset, drift: unix - Math.floor(Date.now() / 1000) };
  } catch (error) {
    throw hasCode(error, 'bad-date', 'bad-zone', 'out-of-range') ? reply.unreadable() : error;
  }
}

/** Throws for a time that the clock cannot hold. */
export function clockText(time: Date, zone: Zone): string {
  return render(writeAtClock, Moment.inZone(Math.floor(time.getTime() / 1000), zone));
}

export async function setClock(phone: Phone, time: Date, zone: Zone): Promise<Clock> {
  const text = clockText(time, zone);
  const send = (value: string): Promise<unknown> => sendWithWords(phone, (word) => `AT+CCLK=${word(value)}`);
  await send(text).catch(async (error: unknown) => {
    if (!isRefusal(error) || error.exit !== 1) throw error;
    // The zone is optional, and older phones refuse it.
    await send(text.replace(/[-+]\d+$/, ''));
  });
  const clock = await readClock(phone, zone);
  if (Math.abs(clock.unix - time.getTime() / 1000) > TOLERANCE) throw notTaken(`the time ${text}`);
  return clock;
}
