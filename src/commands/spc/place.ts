// Placing a voice call from a command: the profile's part in it, and what is printed.
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { profileOf } from '../../cli/profile.ts';
import { secretsOf } from '../../cli/secrets.ts';
import { toPalmError } from '../../core/error.ts';
import { dialCommand } from '../../core/phone/calls/dial-command.ts';
import { dial, type DialOptions, type DialResult } from '../../core/phone/calls/dial.ts';
import { setMonitorVolume } from '../../core/phone/calls/speaker.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { NO_SECRETS, type Secrets } from '../../core/phone/sim.ts';

export interface CallPlan extends DialOptions {
  readonly dryRun?: boolean;
}

export async function placeCall(context: Context, number: string, plan: CallPlan = {}): Promise<void> {
  const { dialMode, volume } = profileOf(context);
  const options = { dialMode, ...plan };
  const command = `${dialCommand(number, options)};`;
  if (plan.dryRun) {
    const result = { number, id: null, status: 'dry-run', ended: false, command };
    return context.out.done(result, `Would call ${number} with ${command}`);
  }
  const call = async (phone: Phone): Promise<DialResult> => {
    await setMonitorVolume(phone, volume);
    return dial(phone, number, options);
  };
  const overrides = plan.emergency ? { secrets: secretsIfReadable(context) } : {};
  const result = await withPhone(context, `Calling ${number}`, call, overrides);
  context.out.done({ ...result, command }, describe(result));
}

/** A PIN file that has gone must not stop an emergency call. */
function secretsIfReadable(context: Context): Secrets {
  try {
    return secretsOf(context, profileOf(context).pinFile);
  } catch (error) {
    context.out.warn(toPalmError(error).message);
    return NO_SECRETS;
  }
}

function describe({ number, status, ended }: DialResult): string {
  if (status === 'answered') return `${number} answered${ended ? ', and the call has ended' : ''}`;
  if (ended) return status === 'ringing' ? `Rang ${number}` : `Dialled ${number} and hung up`;
  return `Calling ${number}`;
}
