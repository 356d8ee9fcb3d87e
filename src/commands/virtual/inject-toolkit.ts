import { argument, defineBody, option } from '../../cli/command.ts';
import { PalmError } from '../../core/error.ts';
import { toSeptets } from '../../core/text/gsm-alphabet.ts';
import { decodeCommand } from '../../core/toolkit/decode.ts';
import type { ProactiveEvent } from '../../core/virtual/services/toolkit.ts';
import { virtualState } from './shared.ts';

/** What a command of 255 bytes has room for. */
const LONGEST_TEXT = 239;

function eventOf(content: string, isHex: boolean): ProactiveEvent {
  if (isHex) return { hex: decodeCommand(content).hex ?? content };
  if ((toSeptets(content)?.length ?? content.length * 2) <= LONGEST_TEXT) return { text: content };
  throw new PalmError('too-large', `the text is longer than the limit of ${LONGEST_TEXT} bytes`);
}

export default defineBody({
  arguments: { content: argument('<text>', 'the text for the SIM to display') },
  options: { hex: option('-x, --hex', 'the text is a whole proactive command, in hex') },
  examples: [
    { about: 'Have the SIM say something', command: "palm virtual inject toolkit 'Welcome abroad'" },
    {
      about: 'Have it ask for the time',
      command: 'palm virtual inject toolkit --hex D009810301260382028182',
    },
  ],
  async run(context, { content, hex }) {
    const event = eventOf(content, hex);
    const state = virtualState(context);
    await state.transact(() => state.schedule('proactive', event));
    context.out.done({ hex: null, text: null, ...event }, 'The SIM has a proactive command to issue');
  },
});
