// For commands that report on the phone, to which a locked or missing SIM is a finding and not a failure.
import type { Phone } from './phone.ts';
import { needSim, readSimState, type SimState } from './sim.ts';

/** A phone that does not tell the state of its SIM is tried. */
export function isSimUsable(state: SimState | null): boolean {
  return state === null || state === 'ready' || state === 'pin2-required' || state === 'puk2-required';
}

/** The state of the SIM, after entering a stored PIN if it asks. A wrong PIN is an error. */
export async function lookAtSim(phone: Phone): Promise<SimState | null> {
  const state = await readSimState(phone);
  if (state === 'pin-required' && phone.secrets.stored('PIN') !== null) {
    await needSim(phone);
    return 'ready';
  }
  // Spares `needSim` the same question.
  if (isSimUsable(state)) phone.known.set('sim', undefined);
  return state;
}
