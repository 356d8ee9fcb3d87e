import { argument, defineBody, option } from '../../cli/command.ts';
import { PalmError } from '../../core/error.ts';
import { Dialogue } from '../../core/phone/toolkit/dialogue.ts';
import { awaitSequel } from '../../core/phone/toolkit/stepping.ts';
import { findItem } from '../../core/toolkit/answer.ts';
import { CONSENT, FAMILY } from './options.ts';
import { Script } from './script.ts';
import { confirmChoice, reportStep, withToolkit } from './shared.ts';

export default defineBody({
  description:
    'Ends any open session, chooses from the main menu, and shows the command that\n' +
    'the SIM sends. `palm cat respond` answers it. For a whole session in one run,\n' +
    'use `palm cat menu`.',
  arguments: { wanted: argument('<item>', 'its id or its name') },
  options: { about: option('--about', "ask for the item's help"), yes: CONSENT, family: FAMILY },
  examples: [{ about: 'Open a submenu', command: 'palm cat select Extras --json' }],
  async run(context, { wanted, about, yes, family }) {
    const result = await withToolkit(context, family, async (toolkit) => {
      const menu = await new Dialogue(
        toolkit,
        new Script(context, { yes, dryRun: false }, [], [], undefined),
      ).mainMenu();
      const item = findItem(menu, wanted);
      if (about && !menu.help) throw new PalmError('not-found', "the SIM's menu has no help");
      if (!about) await confirmChoice(context, menu, item.id, yes);
      await toolkit.driver.select(item.id, about);
      return { item, next: await awaitSequel(toolkit) };
    });
    reportStep(context, result, `Chose ${result.item.text}; the SIM asks for nothing`);
  },
});
