import { defineBody, option } from '../../cli/command.ts';
import { parseQuirks, QUIRKS } from '../../core/virtual/quirks.ts';
import { SIM } from '../../core/virtual/services/sim.ts';
import { QUIRK, virtualState } from './shared.ts';

export default defineBody({
  description: 'The SIM has PIN 1234, PUK 12345678, PIN2 5678 and PUK2 87654321.',
  options: {
    sim: option('--sim <state>', 'how the SIM starts', {
      choices: ['ready', 'locked', 'blocked', 'missing'],
      default: 'ready',
    }),
    quirk: QUIRK,
  },
  examples: [
    { about: 'Start afresh', command: 'palm virtual reset' },
    {
      about: 'A phone that asks for its PIN, and chatters',
      command: 'palm virtual reset --sim locked --quirk chatter',
    },
  ],
  async run(context, { sim, quirk }) {
    const quirks = parseQuirks(quirk);
    const state = virtualState(context);
    await state.reset();
    await state.transact(() => {
      state.section(QUIRKS).active = quirks;
      const card = state.section(SIM);
      card.inserted = sim !== 'missing';
      card.pinEnabled = sim === 'locked' || sim === 'blocked';
      if (sim === 'blocked') card.attempts.pin = 0;
    });
    context.out.done({ state: state.file, sim, quirks }, 'The virtual phone is as new');
  },
});
