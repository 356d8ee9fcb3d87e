// The radio, which some modems start with switched off: 3GPP TS 27.007, 8.2.
import type { Phone } from './phone.ts';

export const SWITCH_TIMEOUT = 30_000;
/** Minimum functionality, flight mode, and the offline mode of Qualcomm's modems. */
const OFF_LEVELS = [0, 4, 7];

/** Null where the phone does not say. */
export async function isRadioOn(phone: Phone): Promise<boolean | null> {
  const level = (await phone.attempt('AT+CFUN?', { once: true }))?.rows.at(-1)?.int(0) ?? null;
  return level === null ? null : !OFF_LEVELS.includes(level);
}

/** Switches the radio on if it is off, and says whether it had to. Call it before `needSim`. */
export function needRadio(phone: Phone): Promise<boolean> {
  return phone.remember('radio', async () => {
    if ((await isRadioOn(phone)) !== false) return false;
    phone.progress({ stage: 'Switching the radio on' });
    await phone.send('AT+CFUN=1', { timeout: SWITCH_TIMEOUT });
    phone.known.delete('sim');
    return true;
  });
}
