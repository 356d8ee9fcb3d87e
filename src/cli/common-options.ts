// Options that several commands share, so that they read the same everywhere.
import { option } from './command.ts';

export const DRY_RUN = option('-n, --dry-run', 'show what would be done, and do nothing');
export const YES = option('-y, --yes', 'go ahead without asking');
export const OUTPUT_FILE = option('-o, --output <file>', 'write to this file instead of stdout', {
  complete: 'file',
});
export const FILE_ENCODING = option(
  '--file-encoding, --encoding <name>',
  "the file's character encoding, where it does not say",
);
