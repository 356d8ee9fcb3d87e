import { argument, defineBody } from '../../cli/command.ts';
import { withPort } from '../../cli/connection.ts';
import { timeLimit } from '../../cli/values.ts';
import { attend, needControl } from '../../core/serial/controls.ts';
import { formatDuration } from '../../core/text/duration.ts';
import { delay } from '../../core/timing.ts';

export default defineBody({
  arguments: {
    duration: argument('[duration]', 'how long it lasts', { parse: timeLimit, default: '250ms' }),
  },
  examples: [{ about: 'Interrupt a console', command: 'palm srm break 500ms', untested: 'needs a device' }],
  async run(context, { duration }) {
    const name = await withPort(context, 'Sending a break', async (port) => {
      const setBreak = needControl(port, 'setBreak', 'cannot send a break');
      const ended = attend(port, context.signal);
      await setBreak(true);
      await delay(duration, ended).finally(() => setBreak(false));
      return port.name;
    });
    context.out.done({ port: name, milliseconds: duration }, `Sent a break of ${formatDuration(duration)}`);
  },
});
