import { defineBody, option } from '../../cli/command.ts';
import { withPort } from '../../cli/connection.ts';
import { connectionOf } from '../../cli/profile.ts';
import { integer } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { runLoopback } from '../../core/serial/loopback.ts';
import { count } from '../../core/text/words.ts';
import { CTS_TIMEOUT, sendOptionsOf } from './sending.ts';

const LARGEST_TEST = 16 * 1024 * 1024;
const DEFAULT_IDLE = 2000;

export default defineBody({
  description:
    'Sends every byte value and then noise, and compares what comes back. It needs a\n' +
    'plug that joins TX to RX, or a far end that echoes. Exit 1 on any error.',
  options: {
    size: option('-c, --count <n>', 'how many bytes to send', {
      parse: integer(1, LARGEST_TEST),
      default: '4096',
    }),
    ctsTimeout: CTS_TIMEOUT,
  },
  examples: [
    {
      about: 'Test an adapter at its top speed',
      command: 'palm srm loopback --baud 921600 --count 1000000',
      untested: 'needs a loopback plug',
    },
  ],
  async run(context, { size, ctsTimeout }) {
    const result = await withPort(context, 'Testing the line', async (port, progress) => ({
      port: port.name,
      ...(await runLoopback(port, size, {
        ...sendOptionsOf(context, ctsTimeout),
        idle: connectionOf(context).timeout ?? DEFAULT_IDLE,
        onReceived: (done) => progress({ stage: 'Received', done, total: size, message: 'bytes' }),
      })),
    }));
    const { errors, corrupted, missing, extra, received } = result;
    context.out.record(result, [
      ['Sent', result.sent],
      ['Received', received],
      ['Errors', errors === 0 ? 0 : `${errors} (${corrupted} corrupted, ${missing} missing, ${extra} extra)`],
      ['Bytes a second', result.bytesPerSecond],
    ]);
    if (received === 0) {
      throw new PalmError('line-error', 'nothing came back', {
        hint: 'Join TX to RX: pins 2 and 3 of a DE-9 plug.',
      });
    }
    if (errors > 0) throw new PalmError('line-error', `${count(errors, 'error')} in ${count(size, 'byte')}`);
  },
});
