// From the options and the profile to an open port, and to a session with the phone on it.
import { hasCode, PalmError } from '../core/error.ts';
import type { Phone, PhoneOptions } from '../core/phone/phone.ts';
import { runSession } from '../core/phone/session.ts';
import { NO_PROGRESS, type Progress } from '../core/progress.ts';
import type { Turn, TurnOutcome } from '../core/serial/background.ts';
import { REPLAY_PREFIX } from '../core/serial/drivers.ts';
import { DEFAULT_WAIT, LONGEST_POLL, openPort, type OpenOptions } from '../core/serial/open.ts';
import { DEFAULT_LINE, type LineSettings, type Port } from '../core/serial/port.ts';
import { describeHolder } from '../core/system/lock.ts';
import { Backoff } from '../core/timing.ts';
import { isVirtualSpec } from '../core/virtual/spec.ts';
import type { Context } from './context.ts';
import { connectionOf, type Connection } from './profile.ts';
import { secretsOf } from './secrets.ts';

/** Palm's automatic flow control is on above this speed. */
const HANDSHAKE_BAUD = 2400;

export function lineOf(connection: Connection): LineSettings {
  const { baud = DEFAULT_LINE.baud, parity = DEFAULT_LINE.parity, flow } = connection;
  const isHardware = flow === 'on' || (flow === 'auto' && baud > HANDSHAKE_BAUD);
  return {
    baud,
    dataBits: (connection.dataBits ?? DEFAULT_LINE.dataBits) as LineSettings['dataBits'],
    parity,
    stopBits: (connection.stopBits ?? DEFAULT_LINE.stopBits) as LineSettings['stopBits'],
    flow: isHardware ? 'hardware' : flow === 'xonxoff' ? 'software' : 'none',
  };
}

export function portOf(context: Context): string {
  const { port, profile } = connectionOf(context);
  if (port === undefined) {
    const reason = profile === undefined ? 'no profile is in use' : `the profile "${profile}" has none`;
    throw new PalmError('no-port', `no port was named, and ${reason}`);
  }
  if (isVirtualSpec(port)) context.out.markVirtual();
  return port;
}

export async function traceOf(context: Context): Promise<OpenOptions['trace']> {
  const { trace } = context.globals;
  return trace === undefined ? undefined : (await import('./trace.ts')).recorderOf(context, trace);
}

export async function openOptionsOf(context: Context, progress: Progress): Promise<OpenOptions> {
  const connection = connectionOf(context);
  return {
    line: lineOf(connection),
    wait: connection.wait,
    pace: connection.pace,
    command: context.commandName,
    signal: context.signal,
    onWait: (holder) => progress({ stage: `Waiting for ${describeHolder(holder)} to free the port` }),
    trace: await traceOf(context),
  };
}

/** The caller closes the port. */
export async function connect(context: Context, progress: Progress): Promise<Port> {
  return openPort(portOf(context), await openOptionsOf(context, progress));
}

/** Runs work on the raw port, under a spinner with this title. */
export function withPort<T>(
  context: Context,
  title: string,
  work: (port: Port, progress: Progress) => Promise<T>,
): Promise<T> {
  return context.withProgress(title, async (progress) => {
    const port = await connect(context, progress);
    return work(port, progress).finally(() => port.close());
  });
}

/** Runs work against the phone, under a spinner with this title, and puts the phone back afterwards. */
export function withPhone<T>(
  context: Context,
  title: string,
  work: (phone: Phone) => Promise<T>,
  overrides: Partial<PhoneOptions> = {},
): Promise<T> {
  return context.withProgress(title, async (progress) => {
    const session = await sessionOf(context, { progress, ...overrides });
    const patience = new Backoff(connectionOf(context).wait ?? DEFAULT_WAIT, context.signal, LONGEST_POLL);
    for (let hasBegun = false; ;) {
      const port = await connect(context, progress);
      try {
        return await session(port, (phone) => {
          hasBegun = true;
          return work(phone);
        });
      } catch (error) {
        // A plain TCP server says that its port is taken only once the connection stands.
        if (hasBegun || !hasCode(error, 'port-busy') || !(await patience.next())) throw error;
      }
    }
  });
}

/** Has the raw port as its background owner: see `withBackgroundPhone`. `stop` ends a wait for it. */
export async function withBackgroundPort(
  context: Context,
  work: (turn: Turn) => Promise<TurnOutcome>,
  stop: AbortSignal = context.signal,
): Promise<void> {
  const { ownInBackground } = await import('../core/serial/background.ts');
  const signal = AbortSignal.any([context.signal, stop]);
  return ownInBackground(portOf(context), { ...(await openOptionsOf(context, NO_PROGRESS)), signal }, work);
}

/**
 * For a listener that runs for long. Each turn is a session of its own. Once `wanted` is aborted, `work`
 * should finish its step and return 'again'; it is called anew when the foreground runs have had the port.
 */
export async function withBackgroundPhone(
  context: Context,
  work: (phone: Phone, wanted: AbortSignal) => Promise<TurnOutcome>,
  stop?: AbortSignal,
  overrides: Partial<PhoneOptions> = {},
): Promise<void> {
  const session = await sessionOf(context, overrides);
  const turn = ({ port, wanted }: Turn): Promise<TurnOutcome> =>
    session(port, (phone) => work(phone, wanted));
  return withBackgroundPort(context, turn, stop);
}

type Session = <T>(port: Port, work: (phone: Phone) => Promise<T>) => Promise<T>;

/** Finds what is wrong with the settings before any port is opened. */
async function sessionOf(context: Context, overrides: Partial<PhoneOptions>): Promise<Session> {
  const given = connectionOf(context);
  const { kind, profile } = given;
  if (kind === 'serial') {
    throw new PalmError('unsupported', `the profile "${profile}" is for a serial device that speaks no AT`, {
      hint: 'Use it with `palm srm`, or set its kind to phone or modem.',
    });
  }
  const own = overrides.secrets ?? secretsOf(context, given.pinFile);
  const [connection, secrets] = given.port?.startsWith(REPLAY_PREFIX)
    ? await (await import('./trace.ts')).forReplay(given.port, given, own)
    : [given, own];
  const { timeout, charset, reset, init } = connection;
  const warn = (text: string): void => context.out.warn(text);
  const options = { signal: context.signal, warn, charset, timeout, ...overrides, secrets };
  const hasStrings = (reset ?? init) !== undefined && !options.bare;
  const setUp = hasStrings ? await import('../core/phone/set-up.ts') : null;
  return (port, work) =>
    runSession(port, options, async (phone) => {
      try {
        await setUp?.sendSetUpStrings(phone, connection);
        return await work(phone);
      } finally {
        const overheard = phone.channel.takeUnkept();
        if (overheard.length > 0 && !given.port?.startsWith(REPLAY_PREFIX) && !options.bare)
          await (await import('../core/mail/direct.ts')).keepOverheard(phone, overheard);
      }
    });
}
