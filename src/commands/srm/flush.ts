import { defineBody, option } from '../../cli/command.ts';
import { withPort } from '../../cli/connection.ts';
import { connectionOf } from '../../cli/profile.ts';
import { waitingTime } from '../../cli/values.ts';
import { PalmError } from '../../core/error.ts';
import { Receiver } from '../../core/serial/receive.ts';
import { formatDuration } from '../../core/text/duration.ts';
import { count } from '../../core/text/words.ts';

const DEFAULT_LIMIT = 10_000;

export default defineBody({
  description:
    "Empties the port's buffers, then discards what comes until the line is quiet.\n" +
    'Exit 3 if it is not quiet within --timeout (default: 10s).',
  options: {
    idle: option('--idle <duration>', 'the silence that counts as quiet', {
      parse: waitingTime,
      default: '200ms',
    }),
  },
  examples: [{ about: 'Drop the rest of an old reply', command: 'palm srm flush' }],
  async run(context, { idle }) {
    const limit = connectionOf(context).timeout ?? DEFAULT_LIMIT;
    const result = await withPort(context, 'Flushing', async (port) => {
      const receiver = new Receiver({ idle, duration: limit + idle }, () => undefined);
      receiver.listenTo(port);
      await port.flush?.();
      if ((await receiver.run(context.signal)) === 'idle')
        return { port: port.name, discarded: receiver.received };
      throw new PalmError('timeout', `${port.name} did not fall quiet within ${formatDuration(limit)}`, {
        hint: 'See what it sends with `palm srm recv`.',
      });
    });
    context.out.done(result, `The line is quiet; discarded ${count(result.discarded, 'byte')} on the way`);
  },
});
