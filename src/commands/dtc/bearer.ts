// The bearer of a data call by name: the values of +CBST (3GPP TS 27.007, 6.7).
import { option, type Values } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { profileOf } from '../../cli/profile.ts';
import { PalmError } from '../../core/error.ts';
import type { Bearer } from '../../core/phone/calls/data-call.ts';

/** By modulation, then by bits a second. A rate alone takes the first modulation that has it. */
const SPEEDS: Readonly<Record<string, Readonly<Record<number, number>>>> = {
  v21: { 300: 1 },
  v22: { 1200: 2 },
  v23: { 1200: 3 },
  v22bis: { 2400: 4 },
  v26ter: { 2400: 5 },
  v32: { 4800: 6, 9600: 7 },
  v34: { 9600: 12, 14400: 14, 19200: 15, 28800: 16, 33600: 17 },
  v110: {
    300: 65,
    1200: 66,
    2400: 68,
    4800: 70,
    9600: 71,
    14400: 75,
    19200: 79,
    28800: 80,
    38400: 81,
    48000: 82,
    56000: 83,
    64000: 84,
  },
  v120: {
    1200: 34,
    2400: 36,
    4800: 38,
    9600: 39,
    14400: 43,
    19200: 47,
    28800: 48,
    38400: 49,
    48000: 50,
    56000: 51,
  },
  transparent: { 56000: 115, 64000: 116 },
};
const SERVICES = [
  'async',
  'sync',
  'pad',
  'packet',
  'async-rdi',
  'sync-rdi',
  'pad-rdi',
  'packet-rdi',
] as const;
const ELEMENTS = ['transparent', 'non-transparent', 'prefer-transparent', 'prefer-non-transparent'] as const;

export const BEARER_OPTIONS = {
  speed: option('--speed <rate>', 'auto, 9600, or with its modulation: 9600-v110', { parse: parseSpeed }),
  service: option('--service <name>', 'the bearer service', { choices: SERVICES }),
  element: option('--element <name>', 'non-transparent corrects errors on the air', { choices: ELEMENTS }),
};

/** A flag beats the profile. */
export function bearerOf(
  context: Context,
  { speed, service, element }: Values<typeof BEARER_OPTIONS>,
): Bearer {
  const profile = profileOf(context);
  return {
    speed: speed ?? profile.bearerSpeed,
    service: service ? SERVICES.indexOf(service) : profile.bearerService,
    element: element ? ELEMENTS.indexOf(element) : profile.bearerElement,
  };
}

function parseSpeed(text: string): number {
  if (text.toLowerCase() === 'auto') return 0;
  const [, rate, modulation] = /^(\d+)(?:-(.+))?$/.exec(text.toLowerCase().replace('.', '')) ?? [];
  const tables = Object.entries(SPEEDS).filter(([name]) => modulation === undefined || name === modulation);
  const code = tables.map(([, codes]) => codes[Number(rate)]).find((each) => each !== undefined);
  if (code !== undefined) return code;
  throw new PalmError('usage', `"${text}" is not the speed of a bearer`, {
    hint: `Give auto, a rate such as 9600, or a rate and one of ${Object.keys(SPEEDS).join(', ')}: 9600-v110.`,
  });
}
