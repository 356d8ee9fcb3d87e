// The doctor's checks up to the first AT reply.
import { lineOf, openOptionsOf, portOf } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { connectionOf } from '../../cli/profile.ts';
import { hasCode, PalmError, toPalmError } from '../../core/error.ts';
import { listSerialDevices } from '../../core/expansion/serial-devices.ts';
import { ok, type Finding } from '../../core/phone/checkup.ts';
import { probePorts } from '../../core/phone/probe.ts';
import { NO_PROGRESS } from '../../core/progress.ts';
import { accessDenial } from '../../core/serial/access.ts';
import { MODEM_MANAGER_HINT } from '../../core/serial/busy.ts';
import { driverFor } from '../../core/serial/drivers.ts';
import { findRival } from '../../core/serial/holders.ts';
import { openPort } from '../../core/serial/open.ts';
import type { LineSettings, Port } from '../../core/serial/port.ts';
import { describeHolder } from '../../core/system/lock.ts';
import { likelyPorts, noLikelyPort, probeWith, tellingFailure } from '../srm/candidates.ts';
import type { Chart } from './chart.ts';

export interface Target {
  readonly spec: string;
  readonly line: LineSettings;
  /** What is said of the port if it is there. */
  readonly finding: Finding;
}

/** The port that was named, or else the most promising one. Null when the chart has the reason for none. */
export async function chooseTarget(context: Context, chart: Chart): Promise<Target | null> {
  const connection = connectionOf(context);
  if (connection.port !== undefined) {
    const spec = portOf(context);
    chart.port = spec;
    const source = connection.profile === undefined ? '' : `, with the profile "${connection.profile}"`;
    return { spec, line: lineOf(connection), finding: ok(spec + source) };
  }
  const devices = await listSerialDevices();
  const probes = await probeWith(context, likelyPorts(devices));
  const probe = probes.find(({ responds }) => responds) ?? tellingFailure(probes);
  if (!probe) {
    chart.fail('port', noLikelyPort(devices));
    return null;
  }
  const spec = probe.port;
  chart.port = spec;
  const fix = `Other commands need the port named. Keep it with\n\`palm srm probe ${spec} --save NAME\`.`;
  const finding: Finding = probe.responds
    ? { status: 'warning', detail: `${spec}, found by probing`, fix }
    : ok(spec);
  const target = { spec, line: lineOf({ ...connection, baud: probe.baud ?? connection.baud }), finding };
  if (probe.responds) return target;
  noteOpening(chart, target, probe.error);
  return null;
}

/** Does not queue, unless --wait says so. Null when the chart has the reason. */
export async function openTarget(context: Context, chart: Chart, target: Target): Promise<Port | null> {
  const options = await openOptionsOf(context, NO_PROGRESS);
  const outcome = await openPort(target.spec, {
    ...options,
    line: target.line,
    wait: context.globals.wait ?? 0,
  }).catch(toPalmError);
  noteOpening(chart, target, outcome instanceof PalmError ? outcome : null);
  return outcome instanceof PalmError ? null : outcome;
}

/** A modem that is silent may only be at another speed. */
export async function explainSilence(
  context: Context,
  chart: Chart,
  target: Target,
  cause: unknown,
): Promise<void> {
  const { spec, line } = target;
  if (hasCode(cause, 'port-busy')) return noteOpening(chart, target, cause);
  if (!hasCode(cause, 'no-reply') || !driverFor(spec).capabilities.includes('baud'))
    return chart.fail('reply', cause);
  const options = {
    ...(await openOptionsOf(context, NO_PROGRESS)),
    line: { ...line, flow: 'none' as const },
  };
  const [probe] = await probePorts([spec], { ...options, timeout: context.globals.timeout });
  const remedy =
    probe?.baud !== line.baud
      ? `--baud ${probe?.baud}`
      : line.flow === 'none'
        ? '--timeout 30s'
        : '--flow off';
  const hint = probe?.responds
    ? `It answers with ${remedy}; give that, or set it in the profile.`
    : probe?.error?.hint;
  chart.fail('reply', new PalmError('no-reply', cause.message, { hint }));
}

/** Opening a port tests three things at once, and its error says which failed. */
function noteOpening(chart: Chart, { spec, finding }: Target, error: PalmError | null): void {
  const code = error?.code;
  if (error && !hasCode(error, 'port-permission', 'port-busy', 'no-reply')) return chart.fail('port', error);
  chart.note('port', finding);
  if (code === 'port-permission') return chart.fail('permission', error);
  // A holder is found before the device is opened, so the permission has to be asked for.
  const denial = code === 'port-busy' && driverFor(spec).name === 'serial' ? accessDenial(spec) : null;
  if (denial) chart.fail('permission', denial);
  else chart.note('permission', ok('granted'));
  if (code === 'port-busy') return chart.fail('holders', error);
  const rival = driverFor(spec).name === 'serial' ? findRival() : null;
  chart.note(
    'holders',
    rival
      ? {
          status: 'warning',
          detail: `none now, but ${describeHolder(rival)} is running and may take it`,
          fix: MODEM_MANAGER_HINT,
        }
      : ok('none'),
  );
  if (error) chart.fail('reply', error);
}
