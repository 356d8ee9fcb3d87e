import { option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { stateFileOf } from '../../core/virtual/spec.ts';
import { PhoneState } from '../../core/virtual/state.ts';

export const QUIRK = option('--quirk <name>', 'misbehave in this way; see `palm virtual quirks`', {
  repeat: true,
});

/** The state of the phone that --port virtual:FILE names, or else of the default one. */
export function virtualState(context: Context): PhoneState {
  return new PhoneState(stateFileOf(context.globals.port));
}
