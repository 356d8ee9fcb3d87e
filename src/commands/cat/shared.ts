import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { readSecretFile } from '../../cli/secrets.ts';
import { PalmError } from '../../core/error.ts';
import {
  actionBehind,
  afterAction,
  canCarryOut,
  carryOut,
  describeAction,
} from '../../core/phone/toolkit/actions.ts';
import { openToolkit } from '../../core/phone/toolkit/open.ts';
import type { Toolkit } from '../../core/phone/toolkit/toolkit.ts';
import type { ProactiveCommand } from '../../core/toolkit/command.ts';
import { describeCommand } from './describe.ts';

export function withToolkit<T>(
  context: Context,
  family: string | undefined,
  work: (toolkit: Toolkit) => Promise<T>,
): Promise<T> {
  return withPhone(context, 'SIM toolkit', async (phone) => work(await openToolkit(phone, family)));
}

export function secretOf(file: string | undefined): string | undefined {
  return file === undefined ? process.env.PALM_CAT_SECRET?.trim() || undefined : readSecretFile(file);
}

/** Tells what was done, and what the SIM now waits for. */
export function reportStep(
  { out }: Context,
  result: { readonly next: ProactiveCommand | null } & Record<string, unknown>,
  sentence: string,
): void {
  if (out.json || !result.next) out.done(result, sentence);
  else out.text(describeCommand(result.next));
}

export async function confirmChoice(
  context: Context,
  menu: ProactiveCommand,
  item: number,
  yes: boolean,
): Promise<void> {
  const action = actionBehind(menu, item);
  if (action !== null) await context.confirm(action, yes);
}

/** Does what the SIM asks, with consent, and tells it the outcome. A failure is thrown once the SIM knows of it. */
export async function agree(
  context: Context,
  toolkit: Toolkit,
  command: ProactiveCommand,
  yes: boolean,
): Promise<void> {
  if (!canCarryOut(toolkit, command)) {
    throw new PalmError('unsupported', `palm cannot carry out ${command.command}`, {
      hint: 'Tell the SIM so with `palm cat respond beyond-capabilities`.',
    });
  }
  await context.confirm(describeAction(command), yes);
  const { answer, failure } = await carryOut(toolkit, command);
  await toolkit.respond(answer).catch((error: unknown) => {
    throw failure ?? afterAction(command, error);
  });
  if (failure) throw failure;
}
