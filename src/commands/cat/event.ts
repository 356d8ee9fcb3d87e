import { argument, defineBody, option } from '../../cli/command.ts';
import { PalmError } from '../../core/error.ts';
import { HOST_EVENTS } from '../../core/phone/toolkit/routine.ts';
import { awaitPending, sendEnvelope } from '../../core/phone/toolkit/stepping.ts';
import { encodeEvent, type TerminalEvent } from '../../core/toolkit/encode.ts';
import { FAMILY, languageCode } from './options.ts';
import { reportStep, withToolkit } from './shared.ts';

function eventOf(name: TerminalEvent['name'], language: string | undefined, byError: boolean): TerminalEvent {
  if (byError && name !== 'browser-end') throw new PalmError('usage', '--error goes with browser-end');
  if (name === 'language' && language !== undefined) return { name, language };
  if (name === 'language' || language !== undefined)
    throw new PalmError('usage', 'the language event, and only that, needs a code such as en');
  return name === 'browser-end' ? { name, byError } : { name };
}

export default defineBody({
  description: 'An event that is not on the list that the SIM gave is sent only with --force.',
  arguments: {
    name: argument('<event>', 'what happened', { choices: HOST_EVENTS }),
    language: argument('[language]', 'the language chosen, such as en', { parse: languageCode }),
  },
  options: {
    byError: option('--error', 'the browser ended with an error'),
    force: option('--force', 'send it though the SIM did not ask for it'),
    family: FAMILY,
  },
  examples: [{ about: 'A change of language', command: 'palm cat event language de' }],
  async run(context, { name, language, byError, force, family }) {
    const envelope = encodeEvent(eventOf(name, language, byError));
    const { next } = await withToolkit(context, family, async (toolkit) => {
      await awaitPending(toolkit);
      if (!force && toolkit.events?.includes(name) === false)
        throw new PalmError('not-allowed', `the SIM did not ask to be told of ${name}`, {
          hint: '--force sends it anyway.',
        });
      return sendEnvelope(toolkit, envelope);
    });
    reportStep(context, { event: name, envelope, next }, `Told the SIM of ${name}`);
  },
});
