// tel: URLs (RFC 3966) and sms: URLs (RFC 5724), with the liberties that links on the web take.
import { PalmError } from '../error.ts';

export interface Subscriber {
  /** Without visual separators, and not yet checked as a number to call or write to. */
  readonly number: string;
  readonly extension: string | null;
  /** Where a local number is valid: a prefix or a domain. */
  readonly context: string | null;
}

export interface SmsUrl {
  readonly recipients: readonly Subscriber[];
  readonly body: string | null;
  /** The names of the fields that RFC 5724 leaves to extensions. */
  readonly otherFields: readonly string[];
}

const badUrl = (reason: string, hint?: string): PalmError => new PalmError('bad-input', reason, { hint });

/** A + stays a +: only web forms write a space so. */
function decode(escaped: string): string {
  try {
    return decodeURIComponent(escaped);
  } catch {
    throw badUrl(
      'the URL has a % that does not start the code of a UTF-8 character',
      'Write a % itself as %25.',
    );
  }
}

const withoutScheme = (url: string): string => url.trim().replace(/^[a-z]+:(\/\/)?/i, '');
/** RFC 3966, 5.1.1; the rest of the separators go when the number is checked. */
const withoutDots = (digits: string): string => digits.replaceAll('.', '');

function splitField(field: string): [name: string, value: string | null] {
  const at = field.indexOf('=');
  return at < 0 ? [field.toLowerCase(), null] : [field.slice(0, at).toLowerCase(), field.slice(at + 1)];
}

/** telephone-subscriber, RFC 3966, 3. */
function parseSubscriber(text: string): Subscriber {
  const [digits = '', ...rest] = text.split(';');
  const number = withoutDots(decode(digits)).trim();
  if (number === '') throw badUrl('the URL lacks a number');
  const parameters = new Map<string, string>();
  for (const [name, value] of rest.map(splitField)) {
    if (parameters.has(name)) throw badUrl(`the URL has ;${name} twice`);
    // A parameter led by m- is mandatory (5.4), and without the subaddress another party would answer.
    if (name === 'isub' || name.startsWith('m-')) throw badUrl(`palm cannot honour the URL's ;${name}`);
    parameters.set(name, decode(value ?? ''));
  }
  const extension = parameters.get('ext')?.replace(/[-.()]/g, '') ?? null;
  if (extension !== null && !/^\d+$/.test(extension)) throw badUrl("the URL's ;ext is not digits");
  const context = number.startsWith('+') ? null : (parameters.get('phone-context') ?? null);
  return { number, extension, context };
}

export function parseTelUrl(url: string): Subscriber {
  return parseSubscriber(withoutScheme(url));
}

/** RFC 5724, 2.2. Links made for iPhones lead the body with & or ; in place of the ?. */
export function parseSmsUrl(url: string): SmsUrl {
  const [, numbers = '', query = ''] =
    /^(.*?)(?:(?:\?|[&;](?=body=))(.*))?$/is.exec(withoutScheme(url)) ?? [];
  const fields = query.replace(/^&/, '').split('&').map(splitField);
  if (query !== '' && fields.some(([name, value]) => value === null || !/^[\w.~-]+$/.test(name)))
    throw badUrl('the URL has a field that is not NAME=VALUE', 'Write an & in the body as %26.');
  const [body, second] = fields.flatMap(([name, value]) => (name === 'body' ? [decode(value ?? '')] : []));
  if (second !== undefined) throw badUrl('the URL has two bodies');
  return {
    recipients: numbers.split(',').map(parseSubscriber),
    body: body || null,
    otherFields: fields.map(([name]) => name).filter((name) => name !== '' && name !== 'body'),
  };
}
