import type { Context } from '../../cli/context.ts';
import { tellApps } from '../../cli/launch.ts';
import type { OnDamage } from '../../core/mail/files.ts';
import { ringAlarms } from '../../core/mail/outbox/alarms.ts';

/** Sends the alarm code for each scheduled message that has fallen due. Call it before a flush takes the port. */
export function soundAlarms(context: Context, onDamage: OnDamage): Promise<void> {
  return ringAlarms(onDamage, (alarm) => tellApps(context, 'alarm', alarm));
}
