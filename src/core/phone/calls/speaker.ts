// The loudspeaker through which a modem lets a call be heard while it connects: V.250, 6.3.13 and 6.3.14.
import type { Phone } from '../phone.ts';

/** 0 is off, and 3 the loudest. */
export async function setMonitorVolume(phone: Phone, volume: number | undefined): Promise<void> {
  if (volume === undefined) return;
  // Most cellular modules have no such speaker, which must not stop the call.
  for (const command of volume === 0 ? ['ATM0'] : ['ATM1', `ATL${volume}`]) await phone.attempt(command);
}
