import { argument, defineCommand, option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { parseTones, sendTones, TONE_UNIT } from '../../core/phone/calls/tones.ts';
import { exchangeLevel } from '../../core/phone/settings/preferences.ts';
import { parseDuration } from '../../core/text/duration.ts';
import { count } from '../../core/text/words.ts';

const LONGEST_INPUT = 4096;

export const dtmfCommand = defineCommand({
  name: 'dtmf',
  summary: 'Send tones to the far end of the active call',
  arguments: { keys: argument('<keys>', '0-9, *, #, A-D, and a comma to wait 2s; - reads stdin') },
  options: { duration: option('-d, --duration <duration>', 'the length of each tone', { parse: toneUnits }) },
  examples: [
    { about: 'Call a service', command: 'palm spc dial +447700900101 --until-answered' },
    { about: 'Choose from its menu', command: "palm spc dtmf '12#'" },
  ],
  async run(context, { keys: typed, duration }) {
    const keys = parseTones(typed === '-' ? await readKeys(context) : typed);
    const sent = await withPhone(context, 'Sending tones', async (phone) => {
      if (duration !== undefined) await phone.useSetting('+VTD', duration);
      return sendTones(phone, keys);
    });
    context.out.done({ sent }, `Sent ${count(sent, 'tone')}`);
  },
});

export const toneLengthCommand = defineCommand({
  name: 'tone-length',
  summary: 'Show or set how long each tone lasts',
  arguments: {
    length: argument('[duration]', "in steps of 100ms; 0 for the phone's own choice", { parse: toneUnits }),
  },
  examples: [
    { about: 'Show it, with its range', command: 'palm spc tone-length' },
    { about: 'Longer tones, for a slow machine', command: 'palm spc tone-length 300ms' },
  ],
  async run(context, { length }) {
    const units = await withPhone(context, 'Tone length', (phone) => exchangeLevel(phone, '+VTD', length));
    const [milliseconds, min, max] = [units.level, units.min, units.max].map(
      (each) => each && each * TONE_UNIT,
    );
    const range = max === null ? '' : ` (${min}ms to ${max}ms)`;
    context.out.result({ milliseconds, min, max }, `${milliseconds}ms${context.out.isTerminal ? range : ''}`);
  },
});

function toneUnits(text: string): number {
  const units = parseDuration(text) / TONE_UNIT;
  if (!Number.isInteger(units)) throw new PalmError('usage', `"${text}" is not a multiple of ${TONE_UNIT}ms`);
  return units;
}

async function readKeys(context: Context): Promise<string> {
  const { readInput } = await import('../../cli/files.ts');
  return Buffer.from(await readInput(context, '-', LONGEST_INPUT)).toString();
}
