// Following a tel: or an sms: URL. A link may come from anywhere, so palm says what it will do and asks.
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { parseCallNumber } from '../../core/phone/calls/dial-command.ts';
import { parseTones } from '../../core/phone/calls/tones.ts';
import { readPrefs } from '../../core/store/prefs.ts';
import { parseDialNumber } from '../../core/text/dial-number.ts';
import { escapeControls } from '../../core/text/escape.ts';
import { parseSmsUrl, parseTelUrl, type Subscriber } from '../../core/text/phone-url.ts';
import { count, listWords } from '../../core/text/words.ts';
import { sendEach } from '../sms/batch.ts';
import { readTextFile } from '../sms/body.ts';
import { compose, usualSettings } from '../sms/compose.ts';
import { placeCall } from '../spc/place.ts';

export interface LinkOptions {
  readonly maxParts: number;
  readonly dryRun: boolean;
  readonly yes: boolean;
}

const MOST_RECIPIENTS = 100;
const TEXT_LIMIT = 200_000;

/** A context is no prefix: 911 in +1 is not +1911 (RFC 3966, 5.1.5). */
function warnIfLocal({ out }: Context, { number, context }: Subscriber): void {
  if (context !== null) out.warn(`${number} is a local number that is valid only within ${context}`);
}

export async function followTel(context: Context, url: string, { dryRun, yes }: LinkOptions): Promise<void> {
  const callee = parseTelUrl(url);
  const number = parseCallNumber(callee.number);
  const tones = callee.extension === null ? undefined : parseTones(callee.extension);
  warnIfLocal(context, callee);
  const action = `call ${number}${tones ? `, extension ${tones}` : ''}`;
  if (!dryRun) await context.confirm(action, yes);
  else if (!context.out.json) return context.out.text(`Would ${action}`);
  await placeCall(context, number, { tones, dryRun });
}

function numbersOf(recipients: readonly Subscriber[]): string[] {
  if (recipients.some(({ extension }) => extension !== null))
    throw new PalmError('bad-number', 'a message cannot go to an extension');
  const numbers = [...new Set(recipients.map(({ number }) => parseDialNumber(number)))];
  if (numbers.length <= MOST_RECIPIENTS) return numbers;
  throw new PalmError('too-large', `the URL has more than ${MOST_RECIPIENTS} recipients`, {
    hint: '`palm sms send --batch` takes more.',
  });
}

async function askForText(context: Context): Promise<string> {
  const text = context.interactive
    ? await context.ask('Message:')
    : (await readTextFile(context, '-', undefined, TEXT_LIMIT)).replace(/\r?\n$/, '');
  if (text !== '') return text;
  throw new PalmError('bad-input', 'the URL has no body, and no text was given', {
    hint: 'Add ?body=TEXT to it, or give the text on stdin.',
  });
}

export async function followSms(
  context: Context,
  url: string,
  { maxParts, dryRun, yes }: LinkOptions,
): Promise<void> {
  const { recipients, body, otherFields } = parseSmsUrl(url);
  const numbers = numbersOf(recipients);
  for (const recipient of recipients) warnIfLocal(context, recipient);
  if (otherFields.length > 0)
    context.out.warn(`the URL's ${listWords(otherFields, 'and')} is no part of the message`);
  const content = body ?? (await askForText(context));
  const settings = usualSettings(readPrefs(), maxParts);
  const messages = numbers.map((number) => compose(number, { content }, settings));
  const parts = messages.flatMap(({ pdus }) => pdus).length;
  const action = `send "${escapeControls(content)}" to ${listWords(numbers, 'and')}, as ${count(parts, 'SMS', 'SMS')}`;
  if (!dryRun) await context.confirm(action, yes);
  else if (!context.out.json) return context.out.text(`Would ${action}`);
  await sendEach(context, messages, dryRun);
}
