// The options of `send`, `save` and `encode` that shape a message.
import { argument, option, type Values } from '../../cli/command.ts';
import { integer, oneOf } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { ENCODINGS } from '../../core/sms/coding-scheme.ts';
import { LANGUAGES } from '../../core/sms/language.ts';
import { parseHex } from '../../core/sms/octets.ts';
import { PROTOCOLS } from '../../core/sms/protocol.ts';
import { MAX_PARTS } from '../../core/sms/split.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';

function parseProtocol(text: string): number {
  return /^\d/.test(text) ? integer(0, 255)(text) : (PROTOCOLS[oneOf(Object.keys(PROTOCOLS))(text)] ?? 0);
}

function parseData(text: string): Buffer {
  const bytes = parseHex(text);
  if (!bytes?.length) throw new PalmError('bad-input', 'the data must be pairs of hex digits');
  return bytes;
}

export const TEXT_ARGUMENT = argument('[text]', 'the text; without it, or with -, stdin');

/** What makes sense for a message that arrives too. */
export const CONTENT_OPTIONS = {
  encoding: option('--encoding <name>', 'the alphabet; auto takes gsm7 if the text fits', {
    choices: ['auto', ...ENCODINGS],
  }),
  language: option('--language <name>', "allow this language's 7-bit shift tables", { choices: LANGUAGES }),
  flash: option('--flash', "show on the recipient's screen at once (class 0)"),
  class: option('--class <n>', 'the message class, 0 to 3', { parse: integer(0, 3) }),
  protocol: option('--protocol <name|n>', 'the protocol identifier, such as email or replace1', {
    parse: parseProtocol,
    choices: Object.keys(PROTOCOLS),
  }),
  data: option('--data <hex>', '8-bit data in place of a text', { parse: parseData }),
  attach: option('--attach <file>', 'a vCard or vCalendar in place of a text', { complete: 'file' }),
  destPort: option('--dest-port <n>', 'the application port to send to', { parse: integer(0, 0xffff) }),
  sourcePort: option('--source-port <n>', 'the port to send from (default: the same)', {
    parse: integer(0, 0xffff),
  }),
  partRef: option('--part-ref <n>', 'the reference that ties the parts together', {
    parse: integer(0, 0xffff),
  }),
  fileEncoding: option('--file-encoding <name>', 'the character encoding of stdin or of a batch'),
};

export const COMPOSE_OPTIONS = {
  ...CONTENT_OPTIONS,
  validity: option('--validity <time>', 'how long, or until when, the centre keeps trying'),
  singleShot: option('--single-shot', 'the centre makes one attempt only'),
  smsc: option('--smsc <number>', "the SMS centre, in place of the phone's own", { parse: parseDialNumber }),
  report: option('--report', 'ask for a delivery report'),
  noReport: option('--no-report', 'ask for none, whatever the preference says'),
  replyPath: option('--reply-path', 'let the reply go through the same centre'),
  rejectDuplicates: option('--reject-duplicates', 'the centre refuses a repeat that it still holds'),
  maxParts: option('--max-parts <n>', 'refuse a message of more parts', {
    parse: integer(1, MAX_PARTS),
    default: '10',
  }),
};

export type ContentInput = Values<typeof CONTENT_OPTIONS>;
export type ComposeInput = Values<typeof COMPOSE_OPTIONS>;
