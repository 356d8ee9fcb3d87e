import type { Context } from '../../cli/context.ts';
import { dateJson } from '../../core/date/date-json.ts';
import { render } from '../../core/date/write/sink.ts';
import type { GivenDate, Settings } from './settings.ts';

export function printDate(
  { out }: Context,
  settings: Settings,
  { moment, input }: Omit<GivenDate, 'zone'>,
): void {
  if (out.json) out.result(dateJson(moment, input, settings.askedWriter), '');
  // Written as it is: any tab or control character comes from the user's own pattern.
  else out.write(`${render(settings.writer, moment)}\n`);
}
