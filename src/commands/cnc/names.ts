import { argument } from '../../cli/command.ts';
import { PalmError } from '../../core/error.ts';
import { escapeControls } from '../../core/text/escape.ts';

const LONGEST_NAME = 64;

/** Checks the name of a new profile. */
export function profileName(text: string): string {
  const isPlain = escapeControls(text) === text && text === text.trim() && !/^-|=|^$/.test(text);
  if (isPlain && text.length <= LONGEST_NAME) return text;
  throw new PalmError('usage', `"${text.slice(0, LONGEST_NAME)}" is not a name for a profile`, {
    hint: `A name has 1 to ${LONGEST_NAME} characters, no "=" or control character, and no leading "-".`,
  });
}

export const PROFILE = argument('<name>', 'the profile', { complete: 'profile' });
export const PROFILE_OR_CURRENT = argument('[name]', 'the profile (default: the one in use)', {
  complete: 'profile',
});
export const NEW_NAME = argument('<new-name>', 'a name that no profile has', { parse: profileName });
