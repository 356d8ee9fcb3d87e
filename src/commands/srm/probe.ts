import { argument, defineBody, option } from '../../cli/command.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import { deviceAt, listSerialDevices, stableName } from '../../core/expansion/serial-devices.ts';
import type { Probe } from '../../core/phone/probe.ts';
import { describeHolder } from '../../core/system/lock.ts';
import { isVirtualSpec } from '../../core/virtual/spec.ts';
import { checkSavable, saveFound } from '../cnc/found.ts';
import { profileName } from '../cnc/names.ts';
import { likelyPorts, noLikelyPort, probeWith, tellingFailure } from './candidates.ts';

type Row = Probe & { readonly stablePath: string };

const STATES: Readonly<Record<string, string>> = {
  'no-reply': 'silent',
  'port-permission': 'no permission',
  'port-not-found': 'not found',
};

export default defineBody({
  description:
    'Tries the named ports, or else the USB, ACM and Bluetooth ones, side by side,\n' +
    'and finds the speed unless --baud gives it. It sends only harmless queries,\n' +
    'and does not wait for a busy port. Exit 3 if nothing answers.',
  arguments: { ports: argument('[ports...]', 'the ports to try', { complete: 'port' }) },
  options: {
    all: option('--all', 'try the built-in UARTs too'),
    save: option('--save <name>', 'keep the modem that answers as this profile', { parse: profileName }),
  },
  examples: [
    { about: 'Find the modem', command: 'palm srm probe', untested: 'needs a modem' },
    { about: 'Try one port, and keep it as a profile', command: 'palm srm probe virtual --save trial' },
  ],
  async run(context, { ports, all, save }) {
    const { out, globals, flagged } = context;
    if (save !== undefined) checkSavable(save);
    const devices = await listSerialDevices();
    const given = globals.port === undefined ? [] : [globals.port];
    const named = flagged.has('port') ? [...ports, ...given] : ports;
    const specs =
      named.length === 0
        ? [...given, ...likelyPorts(devices, all)]
        : [...named, ...(all ? likelyPorts(devices, all) : [])];
    if (specs.some(isVirtualSpec)) out.markVirtual();
    const rows = (await probeWith(context, specs)).map((probe): Row => {
      const device = /\/serial\/by-/.test(probe.port) ? null : deviceAt(probe.port, devices);
      const stable = device && stableName(device, devices);
      return { ...probe, stablePath: stable && stable !== device.path ? stable : probe.port };
    });
    if (rows.length > 0 || out.json) await show(context, rows);
    const found = rows.filter(({ responds }) => responds);
    if (found.length === 0) throw rows.length === 0 ? noLikelyPort(devices) : nothingAnswered(rows);
    if (save !== undefined) await keep(context, save, found);
    else out.note('Add --save NAME to keep it as a profile.');
  },
});

function show({ out }: Context, rows: readonly Row[]): Promise<void> {
  const state = ({ responds, holder, error }: Row): string =>
    holder
      ? `busy: ${describeHolder(holder)}`
      : responds
        ? 'answers'
        : (STATES[error?.code ?? ''] ?? 'failed');
  return out.list(rows, [
    { title: 'Port', value: (row) => row.port },
    { title: 'State', value: state },
    { title: 'Baud', value: (row) => row.baud, align: 'right' },
    {
      title: 'Modem',
      value: (row) => [row.manufacturer, row.model].filter(Boolean).join(' ') || null,
      shrink: true,
    },
    { title: 'IMEI', value: (row) => row.imei },
    { title: 'SIM', value: (row) => row.sim },
  ]);
}

function nothingAnswered(rows: readonly Row[]): PalmError {
  const error = tellingFailure(rows)?.error;
  const hint = error?.hint?.includes('--wait') ? 'Stop the holder, or try again later.' : error?.hint;
  return new PalmError(error?.exit === 3 ? error.code : 'no-reply', `no modem answered: ${error?.message}`, {
    hint,
  });
}

async function keep(context: Context, name: string, found: readonly Row[]): Promise<void> {
  // One modem often answers on several ports.
  const modems = new Set(found.map(({ imei, port }) => imei ?? port));
  const [first] = found;
  if (!first || modems.size > 1) {
    throw new PalmError('ambiguous', `${modems.size} modems answered, so none was saved`, {
      hint: `Name one, as in \`palm srm probe ${first?.port} --save NAME\`.`,
    });
  }
  const isCurrent = await saveFound(context, name, first.stablePath, first.baud);
  context.out.note(
    `Saved ${first.stablePath} as the profile "${name}"${isCurrent ? ', which is in use' : ''}.`,
  );
}
