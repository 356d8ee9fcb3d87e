// The names of the formats.
import { PalmError } from '../error.ts';

/** Forms of text that tell themselves apart, and so need no `--from`. */
const TEXT_FORMATS = ['rfc822', 'rfc850', 'asctime', 'iso', 'at'] as const;

const NUMBER_FORMATS = ['unix', 'unix-ms', 'palm', 'palm-local', 'days', 'packed'] as const;

/** DateFormatType, in the order of its enum, as strftime patterns. */
export const PALM_DATE_FORMATS = {
  dfMDYWithSlashes: '%-m/%-d/%y',
  dfDMYWithSlashes: '%-d/%-m/%y',
  dfDMYWithDots: '%-d.%-m.%y',
  dfDMYWithDashes: '%-d-%-m-%y',
  dfYMDWithSlashes: '%y/%-m/%-d',
  dfYMDWithDots: '%y.%-m.%-d',
  dfYMDWithDashes: '%y-%-m-%-d',
  dfMDYLongWithComma: '%b %-d, %Y',
  dfDMYLong: '%-d %b %Y',
  dfDMYLongWithDot: '%-d. %b %Y',
  dfDMYLongNoDay: '%b %Y',
  dfDMYLongWithComma: '%-d %b, %Y',
  dfYMDLongWithDot: '%Y.%-m.%-d',
  dfYMDLongWithSpace: '%Y %b %-d',
  dfMYMed: "%b '%y",
  dfMYMedNoPost: '%b %y',
  dfMDYWithDashes: '%-m-%-d-%y',
} as const;

/** TimeFormatType, likewise. */
export const PALM_TIME_FORMATS = {
  tfColon: '%-I:%M',
  tfColonAMPM: '%-I:%M %P',
  tfColon24h: '%-H:%M',
  tfDot: '%-I.%M',
  tfDotAMPM: '%-I.%M %P',
  tfDot24h: '%-H.%M',
  tfHoursAMPM: '%-I %P',
  tfHours24h: '%-H',
  tfComma24h: '%-H,%M',
} as const;

export type TextFormat = (typeof TEXT_FORMATS)[number];
export type NumberFormat = (typeof NUMBER_FORMATS)[number];
export type PalmFormat = keyof typeof PALM_DATE_FORMATS | keyof typeof PALM_TIME_FORMATS;
export type Format = TextFormat | NumberFormat | PalmFormat;

export const PALM_FORMATS: Readonly<Record<PalmFormat, string>> = {
  ...PALM_DATE_FORMATS,
  ...PALM_TIME_FORMATS,
};
export const FORMATS = [
  ...TEXT_FORMATS,
  ...NUMBER_FORMATS,
  ...Object.keys(PALM_FORMATS),
] as readonly Format[];

const ALIASES: Readonly<Record<string, Format>> = {
  rfc1123: 'rfc822',
  rfc2822: 'rfc822',
  rfc5322: 'rfc822',
  iso8601: 'iso',
  rfc3339: 'iso',
};

export function isNumberFormat(format: Format): format is NumberFormat {
  return (NUMBER_FORMATS as readonly Format[]).includes(format);
}

export function isPalmFormat(format: Format): format is PalmFormat {
  return format in PALM_FORMATS;
}

export function isTimeFormat(format: Format): boolean {
  return format in PALM_TIME_FORMATS;
}

/** What a format lacks to be read back, or null when it holds enough. */
export function missingField(format: Format): string | null {
  const pattern = isPalmFormat(format) ? PALM_FORMATS[format] : '';
  if (pattern.includes('%b') && !pattern.includes('%-d')) return 'day';
  return pattern.includes('%-I') && !pattern.includes('%P') ? 'am or pm' : null;
}

export function parseFormat(text: string): Format {
  const wanted = text.toLowerCase();
  const format = Object.hasOwn(ALIASES, wanted)
    ? ALIASES[wanted]
    : FORMATS.find((name) => name.toLowerCase() === wanted);
  if (format) return format;
  throw new PalmError('usage', `"${text}" is not a format`, {
    hint: `Use ${[...TEXT_FORMATS, ...NUMBER_FORMATS].join(', ')} or one of Palm's; \`palm date formats\` shows them all.`,
  });
}
