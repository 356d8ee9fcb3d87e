import path from 'node:path';
import { defineBody, option } from '../../cli/command.ts';
import { lineOf, withPhone } from '../../cli/connection.ts';
import { connectionOf } from '../../cli/profile.ts';
import { integer } from '../../cli/values.ts';
import { hasCode, PalmError, toPalmError } from '../../core/error.ts';
import { LARGEST_FRAME } from '../../core/mux/frame.ts';
import { RESET_HINT, serveChannels, type ServedChannel } from '../../core/phone/mux/serve.ts';

/** The address of channel 62 would read as a flag, and 63 is reserved. */
const MOST_CHANNELS = 61;
/** Room for the longest control message that palm sends. */
const SMALLEST_FRAME = 8;

export default defineBody({
  description:
    'Prints the port of each channel, one a line, and runs until it is stopped.\n' +
    'Each takes palm commands or any other program, all at the same time.\n' +
    'Stopping it returns the modem to plain AT.',
  options: {
    channels: option('-c, --channels <n>', 'how many channels to open', {
      parse: integer(1, MOST_CHANNELS),
      default: '2',
    }),
    link: option('--link <path>', 'also name them <path>1, <path>2 and so on', { complete: 'file' }),
    frameSize: option('--frame-size <bytes>', 'the most data in one frame', {
      parse: integer(SMALLEST_FRAME, LARGEST_FRAME),
    }),
  },
  examples: [
    {
      about: 'Three ports on one modem',
      command: 'palm mux serve --channels 3 --link /tmp/modem',
      untested: 'runs until stopped',
    },
  ],
  async run(context, { channels, link, frameSize }) {
    const { baud, dataBits, flow } = lineOf(connectionOf(context));
    if (dataBits !== 8 || flow === 'software') {
      throw new PalmError('usage', 'frames need a line of 8 data bits without XON/XOFF');
    }
    if (context.globals.trace !== undefined)
      context.out.warn('the trace can hold a PIN or a password that is sent on a channel');
    // A terminal that is closed must not leave the modem in multiplexer mode.
    process.on('SIGHUP', () => context.signal.aborted || process.kill(process.pid, 'SIGTERM'));
    const onReady = (served: readonly ServedChannel[], size: number): void => {
      context.out.beforeWrite?.();
      context.out.item({ channels: served, frameSize: size }, served.map(({ port }) => port).join('\n'));
      context.out.note('The channels are open. Ctrl-C closes them.');
    };
    const request = { channels, link: link && path.resolve(link), frameSize, baud, onReady };
    await withPhone(context, 'Starting the multiplexer', (phone) => serveChannels(phone, request)).catch(
      (error: unknown) => {
        if (!hasCode(error, 'no-reply') || error.hint === RESET_HINT) throw error;
        throw new PalmError('no-reply', error.message, { hint: `${error.hint}\n${RESET_HINT}` });
      },
    );
    return toPalmError(context.signal.reason).exit;
  },
});
