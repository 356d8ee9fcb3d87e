// What `send`, `save` and `encode` share: the options that shape a message, and its content.
import { argument, option, type Values } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { inputName, readInput } from '../../cli/files.ts';
import { preferred } from '../../cli/preference.ts';
import { integer, oneOf, refuseTogether } from '../../cli/values.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import { portFor } from '../../core/sms/attachment.ts';
import { ENCODINGS } from '../../core/sms/coding-scheme.ts';
import { encodeSubmit, type Encoded, type SubmitEnvelope } from '../../core/sms/encode.ts';
import type { Ports } from '../../core/sms/header.ts';
import { LANGUAGES } from '../../core/sms/language.ts';
import { parseHex } from '../../core/sms/octets.ts';
import { PROTOCOLS } from '../../core/sms/protocol.ts';
import { MAX_PARTS, type Content } from '../../core/sms/split.ts';
import { stampTime } from '../../core/sms/time-stamp.ts';
import { validFor, validUntil, type Validity } from '../../core/sms/validity.ts';
import type { Prefs } from '../../core/store/prefs.ts';
import { decodeText, markedEncoding } from '../../core/text/decode.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { parseDuration } from '../../core/text/duration.ts';
import { SMS_CENTRE, SMS_REPORT, SMS_VALIDITY } from './preferences.ts';

/** More than 255 parts can hold, in any encoding of the file. */
const CONTENT_LIMIT = 200_000;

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

type ContentInput = Values<typeof CONTENT_OPTIONS>;
export type ComposeInput = Values<typeof COMPOSE_OPTIONS>;

type Shape = Omit<Content, 'content'> & Pick<SubmitEnvelope, 'class' | 'protocol'>;

/** All of a message but its recipient and its content. */
export type Settings = Shape & Omit<SubmitEnvelope, 'number'> & { readonly maxParts: number };

/** A content, with the ports that its kind calls for. */
export type Body = Pick<Content, 'content' | 'ports'>;

async function parseValidity(text: string): Promise<Validity> {
  if (/^([\d.]+[a-z]*)+$/.test(text)) return validFor(parseDuration(text));
  const { parseUserTime } = await import('../date/user-time.ts');
  const until = parseUserTime(text, 'future').getTime();
  if (until <= Date.now()) throw new PalmError('out-of-range', `${text} is not in the future`);
  return validUntil(stampTime(until));
}

async function chooseValidity(
  { validity, singleShot }: ComposeInput,
  prefs: Prefs,
): Promise<Validity | null> {
  const chosen =
    validity === undefined
      ? preferred(prefs, SMS_VALIDITY)
      : await parseValidity(validity).catch((error: unknown) =>
          Promise.reject(toPalmError(error).within('--validity')),
        );
  if (!singleShot) return chosen ?? null;
  if (chosen?.until) throw new PalmError('usage', '--single-shot takes a --validity that is a duration');
  return { format: 'enhanced', seconds: chosen?.seconds ?? null, until: null, singleShot };
}

function choosePorts({ destPort, sourcePort }: ContentInput, usual?: number): Ports | undefined {
  const destination = destPort ?? usual;
  return destination === undefined ? undefined : { destination, source: sourcePort ?? destination };
}

export function readShape(input: ContentInput): Shape {
  refuseTogether({ '--flash': input.flash, '--class': input.class });
  if (input.sourcePort !== undefined && input.destPort === undefined && input.attach === undefined) {
    throw new PalmError('usage', '--source-port needs --dest-port');
  }
  return {
    encoding: input.encoding === 'auto' ? undefined : input.encoding,
    language: input.language,
    class: input.flash ? 0 : input.class,
    protocol: input.protocol,
    ports: choosePorts(input),
    partRef: input.partRef,
  };
}

export async function readSettings(input: ComposeInput, prefs: Prefs): Promise<Settings> {
  return {
    ...readShape(input),
    validity: await chooseValidity(input, prefs),
    smsc: input.smsc ?? preferred(prefs, SMS_CENTRE),
    reportRequested: input.report || (!input.noReport && preferred(prefs, SMS_REPORT)),
    replyPath: input.replyPath,
    rejectDuplicates: input.rejectDuplicates,
    maxParts: input.maxParts,
  };
}

/** The settings of a message for which no option is given. */
export function usualSettings(prefs: Prefs, maxParts: number): Settings {
  return {
    validity: preferred(prefs, SMS_VALIDITY) ?? null,
    smsc: preferred(prefs, SMS_CENTRE),
    reportRequested: preferred(prefs, SMS_REPORT),
    maxParts,
  };
}

/** A text file or stdin. Here --encoding means the alphabet of the SMS, so hints name the other flag. */
export async function readTextFile(
  context: Context,
  file: string,
  encoding?: string,
  limit?: number,
  decode = decodeText,
): Promise<string> {
  const bytes = await readInput(context, file, limit);
  try {
    return await decode(bytes, encoding);
  } catch (error) {
    if (!(error instanceof PalmError)) throw error;
    const hint = error.hint?.replace('--encoding', '--file-encoding');
    throw new PalmError(error.code, error.message, { hint }).within(inputName(file));
  }
}

async function readAttachment(context: Context, file: string, input: ContentInput): Promise<Body> {
  const bytes = await readInput(context, file, CONTENT_LIMIT);
  if (bytes.length === 0) throw new PalmError('bad-file', `${inputName(file)} is empty`);
  // Phones know a card by its first bytes, so a byte-order mark or UTF-16 would hide it.
  const isMarkedText = input.destPort === undefined && markedEncoding(bytes) !== null;
  const content = isMarkedText ? Buffer.from(await decodeText(bytes).catch(() => '')) : bytes;
  const ports = choosePorts(input, portFor(content) ?? undefined);
  if (ports) return { content, ports };
  throw new PalmError('bad-file', `${inputName(file)} is neither a vCard nor a vCalendar`, {
    hint: 'To send it as 8-bit data, name a port with --dest-port.',
  });
}

export async function readBody(
  context: Context,
  text: string | undefined,
  input: ContentInput,
): Promise<Body> {
  refuseTogether({ 'a text': text, '--data': input.data, '--attach': input.attach });
  if (input.data) return { content: input.data };
  if (input.attach !== undefined) return readAttachment(context, input.attach, input);
  let content = text;
  if (content === undefined || content === '-') {
    if (context.interactive) context.out.note('Type the message, then Ctrl-D on a line of its own.');
    const read = await readTextFile(context, '-', input.fileEncoding, CONTENT_LIMIT);
    content = read.replace(/\r?\n$/, '');
  }
  if (content === '') throw new PalmError('bad-input', 'the text is empty');
  return { content };
}

export function compose(number: string, body: Body, settings: Settings): Encoded {
  const message = encodeSubmit({ ...settings, ...body, number });
  const { length } = message.pdus;
  if (length <= settings.maxParts) return message;
  throw new PalmError(
    'too-large',
    `the message needs ${length} parts, and the limit is ${settings.maxParts}`,
    {
      hint: `Shorten it, or allow it with --max-parts ${length}.`,
    },
  );
}
