// Probing on behalf of `srm probe` and `doctor`, the only commands that talk to ports which nobody named.
import { lineOf, traceOf } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { PalmError } from '../../core/error.ts';
import type { SerialDevice } from '../../core/expansion/serial-devices.ts';
import { probePorts, type Probe } from '../../core/phone/probe.ts';
import { count } from '../../core/text/words.ts';

/** A built-in UART is often a console, or wired to something that minds being called. */
export function likelyPorts(devices: readonly SerialDevice[], all = false): string[] {
  return devices.filter(({ kind }) => all || kind !== 'uart').map(({ path }) => path);
}

export function noLikelyPort(devices: readonly SerialDevice[]): PalmError {
  return new PalmError('no-port', 'there is no USB, ACM or Bluetooth serial port', {
    hint:
      'Plug the modem in; a stick that shows up as a disk needs usb_modeswitch.' +
      (devices.length > 0 ? '\nFor a built-in UART, run `palm srm probe --all`.' : ''),
  });
}

/** A profile describes one modem, so only the options apply. */
export function probeWith(context: Context, specs: readonly string[]): Promise<Probe[]> {
  const { globals, commandName: command, signal } = context;
  return context.withProgress(`Probing ${count(specs.length, 'port')}`, async () => {
    const { baud, timeout, pace } = globals;
    const trace = await traceOf(context);
    return probePorts(specs, { line: lineOf(globals), baud, timeout, pace, command, signal, trace });
  });
}

/** Why nothing answered: the failure that a person can do most about. */
export function tellingFailure(probes: readonly Probe[]): Probe | undefined {
  const first = (code: string): Probe | undefined => probes.find(({ error }) => error?.code === code);
  return first('port-permission') ?? first('port-busy') ?? probes[0];
}
