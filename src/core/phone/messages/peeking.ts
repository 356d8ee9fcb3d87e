// Reading messages without marking them read. 3GPP TS 27.005 has no way; SIMCom and others add a second value
// to +CMGL and +CMGR.
import { hasCode } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { usePduMode } from './mode.ts';

const PEEKING = 'peeking';
const PROBE_TIMEOUT = 30_000;

/** What follows the first value of +CMGL and +CMGR in this session. */
export function readingMode(phone: Phone): string {
  return phone.known.get(PEEKING) === true ? ',1' : '';
}

/** Has the rest of the session leave unread messages unread. False where the phone cannot. */
export async function startPeeking(phone: Phone): Promise<boolean> {
  await usePduMode(phone);
  // Listing drafts changes nothing. A phone that takes a mode of 9 too only ignores the value.
  const takes = async (mode: number): Promise<boolean> =>
    (await phone.attempt(`AT+CMGL=2,${mode}`, { timeout: PROBE_TIMEOUT })) !== null;
  try {
    return await phone.remember(PEEKING, async () => (await takes(1)) && !(await takes(9)));
  } catch (error) {
    if (!hasCode(error, 'timeout')) throw error;
    phone.known.set('listing hangs', error);
    return false;
  }
}
