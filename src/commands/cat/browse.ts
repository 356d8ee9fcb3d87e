// Walks the SIM's menu, for a person or by the answers on the command line.
import type { Values } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import { ACTIONS, afterAction } from '../../core/phone/toolkit/actions.ts';
import { Dialogue } from '../../core/phone/toolkit/dialogue.ts';
import type { Toolkit } from '../../core/phone/toolkit/toolkit.ts';
import { listWords } from '../../core/text/words.ts';
import type { ProactiveCommand } from '../../core/toolkit/command.ts';
import { describeMenu, screenText } from './describe.ts';
import type { BROWSE_OPTIONS } from './options.ts';
import { Person } from './person.ts';
import { Script } from './script.ts';
import { secretOf, withToolkit } from './shared.ts';

async function guide({ out }: Context, toolkit: Toolkit, person: Person): Promise<void> {
  const dialogue = new Dialogue(toolkit, person);
  for (let menu = await dialogue.mainMenu(); menu.items.length > 0; menu = toolkit.menu ?? menu) {
    const choice = await person.answer(menu);
    if (choice.item === undefined) return;
    // The SIM may have spoken while the person thought.
    await dialogue.endSession();
    await dialogue.select(menu, choice);
    if (dialogue.failure?.exit === 8) throw dialogue.failure;
    if (dialogue.failure && dialogue.failure.code !== 'declined') out.error(dialogue.failure);
    dialogue.failure = null;
  }
}

async function printMenu({ out }: Context, menu: ProactiveCommand): Promise<void> {
  if (out.isTerminal) return out.text(describeMenu(menu));
  await out.list(menu.items, [
    { title: 'Id', value: ({ id }) => id },
    { title: 'Item', value: ({ text }) => text },
  ]);
}

async function follow(context: Context, toolkit: Toolkit, script: Script): Promise<void> {
  const dialogue = new Dialogue(toolkit, script);
  const menu = await dialogue.mainMenu();
  const choice = await script.answer(menu);
  const before = dialogue.steps.length;
  if (choice.item !== undefined) {
    // What the SIM did before the failure is still reported.
    await dialogue.select(menu, choice).catch((error: unknown) => {
      if (dialogue.failure?.exit !== 8) dialogue.failure = toPalmError(error);
    });
  }
  const { openMenu, withheld, unused } = script;
  if (unused.length > 0 && withheld.length === 0)
    dialogue.failure ??= new PalmError(
      'not-found',
      `the session ended without asking for ${listWords(unused, 'or')}`,
    );
  const { steps } = dialogue;
  const done = steps
    .slice(before)
    .findLast(({ command, response }) => command in ACTIONS && (response ?? 'ok') === 'ok');
  const isPlain = !done || !dialogue.failure || dialogue.failure.exit >= 8;
  const failure = isPlain ? dialogue.failure : afterAction(done, dialogue.failure);
  const status = failure ? 'failed' : withheld.length > 0 ? 'dry-run' : openMenu ? 'menu' : 'done';
  const text = openMenu?.text ?? steps.slice(before).map(screenText).findLast(Boolean) ?? null;
  const result = {
    status,
    text,
    items: openMenu?.items ?? [],
    steps,
    withheld,
    family: toolkit.driver.family,
  };
  if (context.out.json) context.out.result(result, '');
  else if (openMenu) await printMenu(context, openMenu);
  if (failure) throw failure;
}

export function browse(context: Context, options: Values<typeof BROWSE_OPTIONS>): Promise<void> {
  const { select, input, secretFile, family } = options;
  if (input.length > 0 && select.length === 0)
    throw new PalmError('usage', '--input needs --select, to choose the item that asks for it');
  if (select.length === 0 && context.interactive && context.out.isTerminal && !context.out.json)
    return withToolkit(context, family, (toolkit) => guide(context, toolkit, new Person(context, options)));
  const choices = select.flatMap((choice) => (/^\d+(,\d+)+$/.test(choice) ? choice.split(',') : [choice]));
  const script = new Script(context, options, choices, [...input], secretOf(secretFile));
  return withToolkit(context, family, (toolkit) => follow(context, toolkit, script));
}
