// Finds out whether a port has a modem behind it, and at what speed, with queries that change nothing.
import { hasCode, isRefusal, PalmError, toPalmError } from '../error.ts';
import { PortBusy } from '../serial/busy.ts';
import { locatePort, openPort, type OpenOptions } from '../serial/open.ts';
import { DEFAULT_LINE, type Port } from '../serial/port.ts';
import { Receiver } from '../serial/receive.ts';
import type { Holder } from '../system/lock.ts';
import { readIdentity, type Identity } from './identity.ts';
import type { Phone } from './phone.ts';
import { runSession } from './session.ts';
import { readSimState, type SimState } from './sim.ts';

export interface Probe extends Identity {
  readonly port: string;
  readonly responds: boolean;
  readonly busy: boolean;
  /** Null where the port has no speed. */
  readonly baud: number | null;
  readonly sim: SimState | null;
  readonly holder: Omit<Holder, 'yields'> | null;
  /** Why it does not respond. */
  readonly error: PalmError | null;
}

export interface ProbeOptions extends OpenOptions {
  /** The one speed to try. */
  readonly baud?: number;
  /** How long to wait at the first speed, and for each query. */
  readonly timeout?: number;
}

/** The likeliest first. */
const SPEEDS = [115_200, 9600, 19_200, 57_600, 38_400, 230_400, 460_800, 921_600, 4800, 2400];
/** A modem that sleeps or finds the speed by itself misses the first call. */
const CALL_EVERY = 200;
const [FIRST_SPEED_LIMIT, LATER_SPEED_LIMIT, ONLY_SPEED_LIMIT] = [1500, 400, 3000];
const QUERY_LIMIT = 3000;
const HANDOVER = 2000;
/** A result code in words, or the digit of a modem in numeric mode. */
const ANSWER = /(?:^|[\r\n])(?:OK|(?:\+CME )?ERROR.*)[\r\n]|(?:^|\r)[04]\r(?!\n)/;

const NO_IDENTITY: Identity = { manufacturer: null, model: null, revision: null, imei: null };

/** Side by side. A port that is given under two names is tried once, under the first. */
export async function probePorts(specs: readonly string[], options: ProbeOptions): Promise<Probe[]> {
  const keyOf = (spec: string): Promise<string> =>
    locatePort(spec, options.signal).then(
      ({ lockKey }) => lockKey,
      (error: unknown) => (toPalmError(error).exit === 3 ? spec : Promise.reject(toPalmError(error))),
    );
  const keys = await Promise.all(specs.map(keyOf));
  const distinct = specs.filter((_, index) => keys.indexOf(keys[index] ?? '') === index);
  const probes = await Promise.all(distinct.map((spec) => probePort(spec, options)));
  options.signal.throwIfAborted();
  return probes;
}

async function probePort(spec: string, options: ProbeOptions): Promise<Probe> {
  const { timeout = QUERY_LIMIT } = options;
  const silent = {
    port: spec,
    responds: false,
    busy: false,
    baud: null,
    ...NO_IDENTITY,
    sim: null,
    holder: null,
  };
  // Node warns when one signal has many listeners.
  const signal = AbortSignal.any([options.signal]);
  let port: Port | undefined;
  try {
    const line = { ...options.line, baud: options.baud ?? DEFAULT_LINE.baud };
    port = await openPort(spec, { ...options, signal, line, wait: 0, handover: HANDOVER });
    const baud = await findSpeed(port, { ...options, signal });
    const found = await runSession(port, { signal, timeout, bare: true }, describe);
    return { ...silent, responds: true, baud, ...found, error: null };
  } catch (error) {
    await port?.close();
    if (!(error instanceof PortBusy)) return { ...silent, error: toPalmError(error) };
    return { ...silent, busy: true, holder: { pid: error.holder.pid, command: error.holder.command }, error };
  }
}

/** Leaves the port at the speed at which the modem answers. Null where the port has none. */
async function findSpeed(
  port: Port,
  { baud, timeout, signal }: Pick<ProbeOptions, 'baud' | 'timeout' | 'signal'>,
): Promise<number | null> {
  const { setBaud } = port;
  const speeds = setBaud && baud === undefined ? SPEEDS : [baud ?? DEFAULT_LINE.baud];
  const firstLimit = timeout ?? (speeds.length > 1 ? FIRST_SPEED_LIMIT : ONLY_SPEED_LIMIT);
  for (const [index, speed] of speeds.entries()) {
    try {
      if (index > 0) await setBaud?.(speed);
      await call(port, index > 0 ? Math.min(firstLimit, LATER_SPEED_LIMIT) : firstLimit, signal);
      return setBaud ? speed : null;
    } catch (error) {
      if (!hasCode(error, 'timeout', 'port-unsupported')) throw error;
    }
  }
  throw new PalmError(
    'no-reply',
    `${port.name} gives no AT reply${speeds.length > 1 ? ' at any speed' : ''}`,
    {
      hint: 'Check the power and the cable. A USB modem has several ports, and only some speak AT.',
    },
  );
}

async function call(port: Port, limit: number, signal: AbortSignal): Promise<void> {
  const receiver = new Receiver({ pattern: ANSWER, duration: limit }, () => undefined);
  receiver.listenTo(port);
  // ESC leaves an SMS prompt, where the call would become part of a message.
  const say = (): void => void port.write(Buffer.from('\x1b\rAT\r')).catch(() => undefined);
  const timer = setInterval(say, CALL_EVERY);
  say();
  await receiver.run(signal).finally(() => clearInterval(timer));
}

/** A modem that has answered once is found, whatever it leaves unanswered after that. */
function orElse<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (hasCode(error, 'timeout', 'no-reply', 'bad-reply') || isRefusal(error)) return fallback;
    throw error;
  };
}

export function identifyIfAble(phone: Phone): Promise<Identity> {
  return readIdentity(phone).catch(orElse(NO_IDENTITY));
}

async function describe(phone: Phone): Promise<Identity & { sim: SimState | null }> {
  return { ...(await identifyIfAble(phone)), sim: await explainSim(phone).catch(orElse(null)) };
}

/** With numbered errors off, a missing SIM is a plain ERROR: so they are then turned on for the session. */
export async function explainSim(phone: Phone): Promise<SimState | null> {
  const state = await readSimState(phone);
  if (state !== null || !/^\+CMEE: *0/.test(phone.channel.marker ?? '')) return state;
  await phone.useSetting('+CMEE', 1);
  return readSimState(phone);
}
