// How the virtual phone frames its lines and words its errors (V.250, 5.7; 27.007, 9).
import { Final, type Modem, type NumberedError } from './service.ts';
import { LINE } from './services/basic.ts';

const NUMERIC_RESULTS = [
  'OK',
  'CONNECT',
  'RING',
  'NO CARRIER',
  'ERROR',
  '',
  'NO DIALTONE',
  'BUSY',
  'NO ANSWER',
];

const VENDOR_ERRORS: Readonly<Record<string, string>> = {
  huawei: 'COMMAND NOT SUPPORT',
  motorola: 'MODEM ERROR:1',
  samsung: 'NA',
};

const ERROR_WORDS: Readonly<Record<number, string>> = {
  3: 'operation not allowed',
  4: 'operation not supported',
  10: 'SIM not inserted',
  11: 'SIM PIN required',
  12: 'SIM PUK required',
  14: 'SIM busy',
  16: 'incorrect password',
  17: 'SIM PIN2 required',
  18: 'SIM PUK2 required',
  20: 'memory full',
  21: 'invalid index',
  22: 'not found',
  24: 'text string too long',
  25: 'invalid characters in text string',
  26: 'dial string too long',
  27: 'invalid characters in dial string',
  30: 'no network service',
  100: 'unknown',
  310: 'SIM not inserted',
  311: 'SIM PIN required',
  314: 'SIM busy',
  321: 'invalid memory index',
  322: 'memory full',
  330: 'SMSC address unknown',
  331: 'no network service',
  500: 'unknown error',
};

export const WORDING_QUIRKS = {
  'vendor-errors': 'says ERROR as a vendor does: =huawei (default), motorola or samsung',
  'cme-no-space': 'writes +CME ERROR:11, with no space',
  'cme-words': 'gives errors in words, whatever +CMEE asks',
  'cr-cr-lf': 'ends lines with CR CR LF',
  'no-leading-cr': 'leaves out the CR before a line',
};

export function frameLines(modem: Modem, lines: readonly string[]): string {
  if (lines.length === 0) return '';
  const end = modem.quirk('cr-cr-lf') === null ? '\r\n' : '\r\r\n';
  const start = modem.quirk('no-leading-cr') === null ? end : '\n';
  return `${modem.session(LINE).verbose ? start : ''}${lines.join(end)}${end}`;
}

export function frameFinal(modem: Modem, final: string): string {
  const { verbose, quiet } = modem.session(LINE);
  if (final === '' || quiet) return '';
  const numeric = NUMERIC_RESULTS.indexOf(final);
  return verbose || numeric < 0 ? frameLines(modem, [final]) : `${numeric}\r`;
}

export function wordError(modem: Modem, error: Final | NumberedError): string {
  const vendor = modem.quirk('vendor-errors');
  const plain = vendor === null ? 'ERROR' : (VENDOR_ERRORS[vendor || 'huawei'] ?? 'ERROR');
  if (error instanceof Final) return error.line === 'ERROR' ? plain : error.line;
  const { errors } = modem.session(LINE);
  // +CMEE governs only the errors of 27.007; those of 27.005 are always numbered.
  if (errors === 0 && error.family === 'CME') return 'ERROR';
  const inWords = errors === 2 || modem.quirk('cme-words') !== null;
  const space = modem.quirk('cme-no-space') === null ? ' ' : '';
  return `+${error.family} ERROR:${space}${(inWords && ERROR_WORDS[error.number]) || error.number}`;
}
