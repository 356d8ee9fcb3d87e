import { defineBody, option } from '../../cli/command.ts';
import { OUTPUT_FILE } from '../../cli/common-options.ts';
import { connect, withBackgroundPort } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { isStdout } from '../../cli/files.ts';
import { Receiver, type EndedBy } from '../../core/serial/receive.ts';
import { count } from '../../core/text/words.ts';
import { untilAborted } from '../../core/timing.ts';
import { ENDING_OPTIONS, endingOf, sinkOf } from './reception.ts';

export default defineBody({
  description:
    'Prints the bytes as they come, until it is stopped or an option ends it.\n' +
    'A count or a pattern that does not come within --timeout (default: 60s) is\n' +
    'exit 3. To hear the reply to something, use `palm srm send --until`.',
  options: {
    ...ENDING_OPTIONS,
    hex: option('-x, --hex', 'print a hex dump'),
    output: OUTPUT_FILE,
    background: option('--background', 'give the port up while other palm commands want it'),
  },
  examples: [
    { about: 'Listen for a moment', command: 'palm srm recv --for 200ms --hex' },
    {
      about: 'Log a line that others use too',
      command: 'palm srm recv --background >> line.log',
      untested: 'runs until stopped',
    },
  ],
  async run(context, { hex, output, background, ...values }) {
    const { out, globals } = context;
    const ending = endingOf(context, values, background) ?? { duration: globals.timeout };
    const isEndless = background || Object.values(ending).every((value) => value === undefined);
    const sink = sinkOf(context, { dump: hex, file: output, isEndless });
    context.stopWhenOutputCloses();
    const receiver = new Receiver(ending, sink.write);
    const endedBy = await (background ? listen : receive)(context, receiver).catch((error: unknown) => {
      // A failure that brought nothing leaves an older file as it was.
      if (receiver.received > 0 || (receiver.over.aborted && isStdout(output))) sink.end();
      throw error;
    });
    sink.end();
    if (isStdout(output)) return;
    const { received: bytes } = receiver;
    out.done({ file: output, bytes, endedBy }, `Received ${count(bytes, 'byte')} into ${output}`);
  },
});

async function receive(context: Context, receiver: Receiver): Promise<EndedBy> {
  const port = await context.withProgress('Opening the port', (progress) => connect(context, progress));
  receiver.listenTo(port);
  return receiver.run(context.signal).finally(() => port.close());
}

async function listen(context: Context, receiver: Receiver): Promise<EndedBy> {
  let reception: Promise<EndedBy> | undefined;
  const owning = withBackgroundPort(
    context,
    async ({ port, wanted }) => {
      receiver.listenTo(port);
      reception ??= receiver.run(context.signal);
      reception.catch(() => undefined);
      await untilAborted(AbortSignal.any([wanted, receiver.over])).catch(() => undefined);
      return receiver.over.aborted ? 'done' : 'again';
    },
    receiver.over,
  );
  await owning.catch((error: unknown) => {
    if (!receiver.over.aborted) throw error;
  });
  return reception ?? receiver.run(context.signal);
}
