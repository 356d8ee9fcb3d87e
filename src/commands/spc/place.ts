// Placing a voice call from a command: the profile's part in it, and what is printed.
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { profileOf } from '../../cli/profile.ts';
import { dialCommand } from '../../core/phone/calls/dial-command.ts';
import { dial, type DialOptions, type DialResult } from '../../core/phone/calls/dial.ts';
import { setMonitorVolume } from '../../core/phone/calls/speaker.ts';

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
  const result = await withPhone(context, `Calling ${number}`, async (phone) => {
    await setMonitorVolume(phone, volume);
    return dial(phone, number, options);
  });
  context.out.done({ ...result, command }, describe(result));
}

function describe({ number, status, ended }: DialResult): string {
  if (status === 'answered') return `${number} answered${ended ? ', and the call has ended' : ''}`;
  if (ended) return status === 'ringing' ? `Rang ${number}` : `Dialled ${number} and hung up`;
  return `Calling ${number}`;
}
