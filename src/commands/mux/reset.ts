import { defineBody } from '../../cli/command.ts';
import { withPort } from '../../cli/connection.ts';
import { connectionOf } from '../../cli/profile.ts';
import { closeDownBlindly } from '../../core/phone/mux/serve.ts';
import { runSession } from '../../core/phone/session.ts';

export default defineBody({
  description:
    'For a modem that a killed program left in multiplexer mode, where it answers\n' +
    'no AT command. It does no harm to one that is at plain AT.',
  examples: [{ about: 'Close the multiplexer down', command: 'palm mux reset' }],
  async run(context) {
    const options = { signal: context.signal, timeout: connectionOf(context).timeout, bare: true };
    await withPort(context, 'Closing the multiplexer', async (port) => {
      await closeDownBlindly(port, context.signal);
      await runSession({ ...port, close: () => Promise.resolve() }, options, () => Promise.resolve());
    });
    context.out.done({ mode: 'at' }, 'The phone answers plain AT');
  },
});
