// For reports, in which what the phone cannot tell is null and not a failure.
import type { Reply } from '../at/request.ts';
import { PalmError } from '../error.ts';
import type { Phone } from './phone.ts';

const [REFUSED, SIM_UNUSABLE, UNSUPPORTED] = [1, 5, 6];

/** Null for a refusal, and for a command that hangs. A phone that has stopped answering is still an error. */
export async function unlessLacking<T>(phone: Phone, read: () => Promise<T>): Promise<T | null> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof PalmError) || error.code === 'internal') throw error;
    if (error.code === 'timeout') await phone.channel.synchronize(phone.signal);
    else if (![REFUSED, SIM_UNUSABLE, UNSUPPORTED].includes(error.exit)) throw error;
    return null;
  }
}

/** Whether this is a bare OK from a phone that gives one even to a command that does not exist. */
export async function isEmptyPromise(phone: Phone, reply: Reply): Promise<boolean> {
  return reply.ok && reply.lines.length === 0 && (await phone.testForm('+NOSUCH')).ok;
}
