import { option, type Values } from './command.ts';
import { integer, timeLimit, waitingTime } from './values.ts';

/** Accepted by every command, before or after its name. */
export const GLOBAL_OPTIONS = {
  port: option(
    '-p, --port <spec>',
    'a device, tcp://host:port, rfc2217://host:port, virtual[:FILE] or replay:FILE',
    {
      variable: 'PALM_PORT',
      complete: 'port',
    },
  ),
  profile: option('--profile <name>', 'a saved connection, in place of the current one', {
    variable: 'PALM_PROFILE',
    complete: 'profile',
  }),
  baud: option('--baud <n>', 'line speed (default: 115200)', {
    parse: integer(50, 12_000_000),
    variable: 'PALM_BAUD',
  }),
  dataBits: option('--data-bits <n>', '5, 6, 7 or 8 (default: 8)', { parse: integer(5, 8) }),
  parity: option('--parity <kind>', 'the parity bit (default: none)', { choices: ['none', 'even', 'odd'] }),
  stopBits: option('--stop-bits <n>', '1 or 2 (default: 1)', { parse: integer(1, 2) }),
  flow: option('--flow <mode>', 'RTS/CTS flow control; auto is on above 2400 baud (default: off)', {
    choices: ['on', 'off', 'auto', 'xonxoff'],
  }),
  timeout: option('--timeout <duration>', 'how long to wait for any one reply', { parse: timeLimit }),
  wait: option('--wait <duration>', 'how long to queue for a busy port (default: 60s)', {
    parse: waitingTime,
  }),
  pinFile: option('--pin-file <file>', 'unlock the SIM with the PIN in this file, or in PALM_PIN', {
    complete: 'file',
  }),
  charset: option('--charset <name>', 'the character set that the phone really uses', {
    choices: ['UCS2', 'UTF-8', 'GSM', 'IRA', '8859-1'],
  }),
  pace: option('--pace <duration>', 'pause after each byte, for a modem that loses characters', {
    parse: waitingTime,
  }),
  json: option('--json', 'print JSON'),
  trace: option('--trace <file>', 'record the exchange with the phone', { complete: 'file' }),
  quiet: option('-q, --quiet', 'no progress or warnings'),
};

/** These print something in place of running the command. */
export const INFORMATION_OPTIONS = {
  help: option('-h, --help', 'show help for a command'),
  version: option('-V, --version', 'show the version'),
};

export type GlobalOptions = Values<typeof GLOBAL_OPTIONS>;
