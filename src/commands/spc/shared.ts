import { option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { timeLimit } from '../../cli/values.ts';
import type { Call } from '../../core/phone/calls/list.ts';
import { count } from '../../core/text/words.ts';

export const LISTEN = option('--listen <duration>', 'wait this long for a call to come', {
  parse: timeLimit,
});

export function describeParty({ name, number }: Pick<Call, 'name' | 'number'>): string {
  return name && number ? `${name} (${number})` : (number ?? 'an unknown number');
}

export function showCalls(context: Context, calls: readonly Call[]): Promise<void> {
  return context.out.list(
    calls,
    [
      { title: 'Id', value: ({ id }) => id, align: 'right' },
      { title: 'State', value: ({ state }) => state },
      { title: 'Direction', value: ({ direction }) => direction },
      { title: 'Mode', value: ({ mode }) => mode },
      { title: 'Conference', value: ({ conference }) => conference },
      { title: 'Number', value: ({ number }) => number },
      { title: 'Name', value: ({ name }) => name, shrink: true },
    ],
    'There is no call.',
  );
}

/** `ended` is null where the phone cannot list its calls. */
export function showEnded(context: Context, ended: readonly Call[] | null): void {
  const sentence =
    ended === null
      ? 'Hung up'
      : ended.length === 0
        ? 'There was no call to end'
        : `Ended ${count(ended.length, 'call')}`;
  context.out.done({ ended }, sentence);
}
