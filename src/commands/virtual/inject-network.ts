// The network's side of the virtual phone: each command schedules one event.
import { argument, defineBody, option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { integer } from '../../cli/values.ts';
import { POWER_SOURCES } from '../../core/phone/battery.ts';
import { REGISTRATION_STATES } from '../../core/phone/network/registration.ts';
import { TECHNOLOGIES } from '../../core/phone/network/technology.ts';
import { virtualState } from './shared.ts';

async function inject(context: Context, event: string, data: object, sentence: string): Promise<void> {
  const state = virtualState(context);
  await state.transact(() => state.schedule(event, data));
  context.out.done({ event }, sentence);
}

export const SIGNAL = defineBody({
  arguments: {
    dbm: argument('<dbm>', 'from -113 to -51, or none', {
      parse: (text: string) => (text === 'none' ? null : integer(-113, -51)(text)),
    }),
  },
  examples: [{ about: 'A weak signal', command: 'palm virtual inject signal -105' }],
  run: (context, { dbm }) =>
    inject(context, 'signal', { dbm }, dbm === null ? 'The signal is gone' : `The signal is ${dbm} dBm`),
});

export const REGISTRATION = defineBody({
  arguments: { state: argument('<state>', 'the new state', { choices: REGISTRATION_STATES }) },
  options: {
    technology: option('--technology <name>', 'the new technology', { choices: TECHNOLOGIES }),
    area: option('--area <n>', 'the new area', { parse: integer(1, 0xfffd) }),
    cell: option('--cell <n>', 'the new cell', { parse: integer(0, 0xfffffff) }),
  },
  examples: [
    { about: 'Lose the network', command: 'palm virtual inject registration searching' },
    { about: 'Come back on 5G', command: 'palm virtual inject registration home --technology 5g' },
  ],
  run(context, { state, technology, area, cell }) {
    const status = REGISTRATION_STATES.indexOf(state);
    const data = { status, technology: technology && TECHNOLOGIES.indexOf(technology), area, cell };
    return inject(context, 'registration', data, `The registration is ${state}`);
  },
});

export const BATTERY = defineBody({
  arguments: { percent: argument('<percent>', 'the charge', { parse: integer(0, 100) }) },
  options: { source: option('--source <name>', 'the source of power', { choices: POWER_SOURCES }) },
  examples: [{ about: 'Run low', command: 'palm virtual inject battery 5' }],
  run: (context, { percent, source }) =>
    inject(
      context,
      'battery',
      { percent, status: source && POWER_SOURCES.indexOf(source) },
      `The battery is at ${percent}%`,
    ),
});

export const USSD = defineBody({
  arguments: { text: argument('<text>', 'what the network says') },
  examples: [
    { about: 'A notice after a call', command: "palm virtual inject ussd 'That call cost 0.10 EUR.'" },
  ],
  run: (context, { text }) => inject(context, 'ussd', { text }, 'The network sends a notice'),
});

export const PACKET = defineBody({
  arguments: { cid: argument('[cid]', 'end only this context', { parse: integer(1, 255) }) },
  examples: [{ about: 'Detach the phone', command: 'palm virtual inject packet' }],
  run: (context, { cid }) =>
    inject(
      context,
      'packet',
      { cid },
      cid === undefined ? 'The network detaches the phone' : `The network ends context ${cid}`,
    ),
});
