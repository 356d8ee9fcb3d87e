// PDU mode or text mode: 3GPP TS 27.005, 3.2.3.
import { isRefusal, PalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';
import { needSim } from '../sim.ts';

export type MessageMode = 'pdu' | 'text';

/** A refusal of the command itself, as against one that a locked or missing SIM caused. */
export function isPlainRefusal(error: unknown): error is PalmError {
  return isRefusal(error) && error.exit !== 5;
}

async function takesMode(phone: Phone, mode: number): Promise<boolean> {
  try {
    await phone.useSetting('+CMGF', mode);
    return true;
  } catch (error) {
    if (isPlainRefusal(error)) return false;
    throw error;
  }
}

/** Gets the SIM ready and selects PDU mode, or text mode where there is no other. */
export function useMessageMode(phone: Phone): Promise<MessageMode> {
  return phone.remember('message mode', async () => {
    await needSim(phone);
    // A phone with no +CMGF at all has only the default, which is PDU mode.
    return (await takesMode(phone, 0)) || !(await takesMode(phone, 1)) ? 'pdu' : 'text';
  });
}

export async function usePduMode(phone: Phone): Promise<void> {
  if ((await useMessageMode(phone)) === 'pdu') return;
  throw new PalmError('unsupported', 'the phone has no PDU mode, which this needs', {
    hint: 'In text mode palm can only send, and only messages of one part.',
  });
}
