import { argument, defineBody } from '../../cli/command.ts';
import { awaitPending, sendEnvelope } from '../../core/phone/toolkit/stepping.ts';
import { FAMILY, hexBytes } from './options.ts';
import { reportStep, withToolkit } from './shared.ts';

export default defineBody({
  description: 'For what `palm cat select` and `palm cat event` do not cover.',
  arguments: { envelope: argument('<hex>', 'the whole envelope, from its tag', { parse: hexBytes }) },
  options: { family: FAMILY },
  examples: [{ about: 'Choose item 1', command: 'palm cat envelope D30782020181900101' }],
  async run(context, { envelope, family }) {
    const { data, next } = await withToolkit(context, family, async (toolkit) => {
      await awaitPending(toolkit);
      return sendEnvelope(toolkit, envelope);
    });
    reportStep(
      context,
      { envelope, data, next },
      data === null ? 'The SIM took the envelope' : `The SIM answered ${data}`,
    );
  },
});
