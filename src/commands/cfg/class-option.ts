import { option } from '../../cli/command.ts';
import { listOf, oneOf } from '../../cli/values.ts';
import { SERVICE_CLASSES } from '../../core/phone/service-class.ts';

const CLASSES = { choices: SERVICE_CLASSES, parse: listOf(oneOf(SERVICE_CLASSES)) };

export const VOICE_CLASS = option('--class <list>', 'the kinds of call, such as voice,fax', {
  ...CLASSES,
  default: 'voice',
});
export const BARRING_CLASS = option(
  '--class <list>',
  'what a barring applies to (default: voice,data,fax)',
  CLASSES,
);
