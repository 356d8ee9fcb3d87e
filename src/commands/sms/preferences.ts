// Palm's SmsPrefType.
import type { Preference } from '../../cli/preference.ts';
import { integer, onOff } from '../../cli/values.ts';
import { validFor, type Validity } from '../../core/sms/validity.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { parseDuration } from '../../core/text/duration.ts';

export const DEFAULT_WARN_OVER = 3;

const SWITCH = { choices: ['on', 'off'], parse: onOff };

export const SMS_VALIDITY: Preference<Validity> = {
  key: 'sms.validity',
  description: "how long the centre tries to deliver a message (default: the centre's own time)",
  parse: (text) => validFor(parseDuration(text)),
};

export const SMS_REPORT: Preference<boolean> = {
  key: 'sms.report',
  description: 'ask for a delivery report on every message (default: off)',
  ...SWITCH,
};

export const SMS_CENTRE: Preference<string> = {
  key: 'sms.smsc',
  description: "the SMS centre to send through (default: the phone's own)",
  parse: parseDialNumber,
};

export const SMS_WARN_OVER: Preference<number> = {
  key: 'sms.warn-over',
  description: `ask on a terminal before sending more parts than this (default: ${DEFAULT_WARN_OVER})`,
  parse: integer(1, 255),
};

export const SMS_LEAVE: Preference<boolean> = {
  key: 'sms.leave',
  description: 'leave received messages on the phone (default: off)',
  ...SWITCH,
};

export const SMS_PREFERENCES: readonly Preference[] = [
  SMS_VALIDITY,
  SMS_REPORT,
  SMS_CENTRE,
  SMS_WARN_OVER,
  SMS_LEAVE,
];
