import { defineBody, defineCommand } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { parseBattery } from '../../core/phone/battery.ts';
import { describeBattery } from './describe.ts';

async function showBattery(context: Context): Promise<void> {
  const battery = await withPhone(context, 'Reading the battery', async (phone) => {
    const reply = await phone.send('AT+CBC');
    const parsed = parseBattery(reply.row);
    if (Object.values(parsed).every((value) => value === null)) throw reply.unreadable();
    return parsed;
  });
  const voltage = battery.millivolts === null ? null : `${battery.millivolts} mV`;
  context.out.result(
    battery,
    [describeBattery(battery.percent, battery.source), voltage].filter(Boolean).join(', '),
  );
}

export default defineBody({
  description: 'With no command, shows the battery.',
  examples: [{ about: 'How full is the battery?', command: 'palm pow' }],
  run: showBattery,
  commands: [
    defineCommand({
      name: 'battery',
      summary: 'Show the charge and the source of power',
      examples: [{ about: 'For a script', command: 'palm pow battery --json' }],
      run: showBattery,
    }),
    { name: 'level', summary: 'Show or set the functionality level', load: () => import('./level.ts') },
    { name: 'reset', summary: 'Switch the radio off and on, or restart', load: () => import('./reset.ts') },
  ],
});
