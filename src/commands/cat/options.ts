import { option } from '../../cli/command.ts';
import { PalmError } from '../../core/error.ts';
import { parseHex } from '../../core/sms/octets.ts';
import { toHex } from '../../core/text/ucs2.ts';
import { FAMILY_NAMES } from '../../core/toolkit/event.ts';

export const FAMILY = option('--family <name>', "use this maker's toolkit commands", {
  choices: FAMILY_NAMES,
});
export const CONSENT = option('-y, --yes', 'let the SIM call or send without asking');
export const SECRET_FILE = option('--secret-file <file>', 'answers a hidden prompt; or set PALM_CAT_SECRET', {
  complete: 'file',
});

export const BROWSE_OPTIONS = {
  select: option('-s, --select <item>', 'choose by id or by name; once for each menu', { repeat: true }),
  input: option('-i, --input <text>', 'type this; once for each prompt', { repeat: true }),
  secretFile: SECRET_FILE,
  yes: CONSENT,
  dryRun: option('-n, --dry-run', 'refuse to call or send, and show what was asked'),
  family: FAMILY,
};

/** What one command to the card has room for. */
const MOST_BYTES = 255;

export function hexBytes(text: string): string {
  const bytes = parseHex(text);
  if (!bytes?.length)
    throw new PalmError('usage', `"${text.slice(0, 40)}" is not an even number of hex digits`);
  if (bytes.length > MOST_BYTES) throw new PalmError('too-large', `the limit is ${MOST_BYTES} bytes`);
  return toHex(bytes);
}

export function languageCode(text: string): string {
  if (/^[a-z]{2}$/i.test(text)) return text.toLowerCase();
  throw new PalmError('usage', `"${text}" is not a language code of two letters, such as en`);
}
