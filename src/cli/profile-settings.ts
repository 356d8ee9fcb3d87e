// What a connection profile can hold. A setting that is also a global option is checked as that option is.
import path from 'node:path';
import { PalmError } from '../core/error.ts';
import { driverFor } from '../core/serial/drivers.ts';
import { configPath } from '../core/store/home.ts';
import type { Scalar } from '../core/store/profiles.ts';
import { hideSecrets } from '../core/text/secrets.ts';
import type { Parameter } from './command.ts';
import { GLOBAL_OPTIONS } from './global-options.ts';
import { integer, oneOf, onOff, timeLimit } from './values.ts';

export interface Setting<T = unknown> {
  readonly description: string;
  readonly parse: (text: string) => T;
}

const LONGEST_COMMAND = 200;

function setting<T>(description: string, parse: (text: string) => T): Setting<T> {
  return { description, parse };
}

function likeOption<T>({ description, parse, choices = [] }: Parameter<T>): Setting<NonNullable<T>> {
  return setting(description, (parse ?? oneOf(choices)) as (text: string) => NonNullable<T>);
}

function matching(pattern: RegExp, what: string): (text: string) => string {
  return (text) => {
    if (!pattern.test(text)) throw new PalmError('usage', `"${text}" is not ${what}`);
    return text;
  };
}

function portSpec(text: string): string {
  driverFor(text);
  return text;
}

/** Cron starts in another folder than a shell, so a relative name counts from the file of profiles. */
function pinFile(text: string): string {
  if (/^(-?|\d{4,8})$/.test(text)) throw new PalmError('usage', 'it must name the file that holds the PIN');
  return path.resolve(
    configPath(),
    text.replace(/^~(?=\/)/, () => process.env.HOME ?? '~'),
  );
}

function setUpCommand(text: string): string {
  if (!/^[ -~]+$/.test(text) || text.trim() === '' || text.length > LONGEST_COMMAND) {
    throw new PalmError('usage', `it must be one line of up to ${LONGEST_COMMAND} ASCII characters`);
  }
  const command = text.replace(/^ *(AT)?/i, 'AT');
  // Sent on every run, a wrong PIN would block the SIM.
  if (hideSecrets(command) !== command && /CPIN|CLCK|CPWD|CSIM|CPBS|\*\*0/i.test(command)) {
    throw new PalmError('usage', 'it may not hold a PIN', {
      hint: 'Set pin-file, which is tried only once.',
    });
  }
  return command;
}

function meanThroughput(text: string): number {
  const level = integer(0, 31)(text);
  if (level > 18 && level < 31) throw new PalmError('usage', `"${text}" is not 0 to 18, or 31`);
  return level;
}

export const PROFILE_SETTINGS = {
  port: setting(GLOBAL_OPTIONS.port.description, portSpec),
  kind: setting(
    'phone, modem, or serial for a device that speaks no AT (default: phone)',
    oneOf(['phone', 'gsm', 'gprs', 'modem', 'serial', 'network']),
  ),
  baud: likeOption(GLOBAL_OPTIONS.baud),
  dataBits: likeOption(GLOBAL_OPTIONS.dataBits),
  parity: likeOption(GLOBAL_OPTIONS.parity),
  stopBits: likeOption(GLOBAL_OPTIONS.stopBits),
  flow: likeOption(GLOBAL_OPTIONS.flow),
  timeout: likeOption(GLOBAL_OPTIONS.timeout),
  wait: likeOption(GLOBAL_OPTIONS.wait),
  ctsTimeout: setting('how long flow control may hold a raw send back (default: 10s)', timeLimit),
  pace: likeOption(GLOBAL_OPTIONS.pace),
  charset: likeOption(GLOBAL_OPTIONS.charset),
  pinFile: setting('the file that holds the PIN', pinFile),
  reset: setting('the command that begins each run, such as ATZ', setUpCommand),
  init: setting('the command that follows the reset string', setUpCommand),
  dialMode: setting('tone or pulse', oneOf(['tone', 'pulse'] as const)),
  volume: setting("the modem's speaker, from 0 (off) to 3", integer(0, 3)),
  // 3GPP TS 27.007, 6.7.
  bearerSpeed: setting('the speed code of a data call, as +CBST has it', integer(0, 134)),
  bearerService: setting('the bearer service of a data call, 0 to 7', integer(0, 7)),
  bearerElement: setting('0 transparent, 1 non-transparent, 2 or 3 either', integer(0, 3)),
  // 3GPP TS 27.007, 10.1.1 and 10.1.4.
  apn: setting('the access point name', matching(/^[\w.*-]{1,100}$/, 'an access point name')),
  pdpType: setting('IP, IPV6, IPV4V6 or PPP', oneOf(['IP', 'IPV6', 'IPV4V6', 'PPP'])),
  dataCompression: setting('on or off, for packet data', onOff),
  headerCompression: setting('on or off, for packet data', onOff),
  qosPrecedence: setting('the precedence class, 0 to 3', integer(0, 3)),
  qosDelay: setting('the delay class, 0 to 4', integer(0, 4)),
  qosReliability: setting('the reliability class, 0 to 5', integer(0, 5)),
  qosPeak: setting('the peak throughput class, 0 to 9', integer(0, 9)),
  qosMean: setting('the mean throughput class, 0 to 18 or 31', meanThroughput),
  locked: setting('no change or deletion until it is unlocked', onOff),
  readOnly: setting('like locked, but only editing the file lifts it', onOff),
  hidden: setting('listed only with --all', onOff),
};

export type SettingKey = keyof typeof PROFILE_SETTINGS;

/** Durations are in milliseconds. */
export type Profile = { readonly [K in SettingKey]?: ReturnType<(typeof PROFILE_SETTINGS)[K]['parse']> };

export function parseSetting(key: string, value: Scalar): unknown {
  if (Object.hasOwn(PROFILE_SETTINGS, key)) return PROFILE_SETTINGS[key as SettingKey].parse(String(value));
  throw new PalmError('usage', 'there is no such setting', {
    hint: '`palm cnc keys` lists the settings; keys of your own go under "custom".',
  });
}
