// Makes a message's settings from options and preferences, and its PDUs from those.
import { preferred } from '../../cli/preference.ts';
import { refuseTogether } from '../../cli/values.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import { encodeSubmit, type Encoded, type SubmitEnvelope } from '../../core/sms/encode.ts';
import type { Content } from '../../core/sms/split.ts';
import { stampTime } from '../../core/sms/time-stamp.ts';
import { validFor, validUntil, type Validity } from '../../core/sms/validity.ts';
import type { Prefs } from '../../core/store/prefs.ts';
import { parseDuration } from '../../core/text/duration.ts';
import { choosePorts, type Body } from './body.ts';
import type { ComposeInput, ContentInput } from './compose-options.ts';
import { SMS_CENTRE, SMS_REPORT, SMS_VALIDITY } from './preferences.ts';

type Shape = Omit<Content, 'content'> & Pick<SubmitEnvelope, 'class' | 'protocol'>;

/** All of a message but its recipient and its content. */
export type Settings = Shape & Omit<SubmitEnvelope, 'number'> & { readonly maxParts: number };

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
