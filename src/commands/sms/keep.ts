// Whether received messages stay on the phone.
import { option, type Values } from '../../cli/command.ts';
import { preferred } from '../../cli/preference.ts';
import { refuseTogether } from '../../cli/values.ts';
import { readPrefs } from '../../core/store/prefs.ts';
import { SMS_LEAVE } from './preferences.ts';

export const KEEP_OPTIONS = {
  keep: option('--keep', 'leave the messages on the phone'),
  noKeep: option('--no-keep', 'delete them, whatever the preference says'),
};

export function keepsMessages({ keep, noKeep }: Values<typeof KEEP_OPTIONS>): boolean {
  refuseTogether({ '--keep': keep, '--no-keep': noKeep });
  return keep || (!noKeep && preferred(readPrefs(), SMS_LEAVE) === true);
}
