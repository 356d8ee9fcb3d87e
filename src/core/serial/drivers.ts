import { PalmError } from '../error.ts';
import { isVirtualSpec } from '../virtual/spec.ts';
import type { Endpoint } from './port.ts';

export type Capability = 'baud' | 'framing' | 'flow' | 'signals' | 'break' | 'line-errors';

export interface Driver {
  readonly name: string;
  /** How a port of this driver is written. */
  readonly syntax: string;
  readonly description: string;
  /** The most that its ports can do; a device may do less. */
  readonly capabilities: readonly Capability[];
  matches(spec: string): boolean;
  load(): Promise<{ locate(spec: string, signal: AbortSignal): Endpoint | Promise<Endpoint> }>;
}

const WHOLE_LINE: readonly Capability[] = ['baud', 'framing', 'flow', 'signals', 'break', 'line-errors'];

export const REPLAY_PREFIX = 'replay:';

export const DRIVERS: readonly Driver[] = [
  {
    name: 'serial',
    syntax: '/dev/ttyUSB2, COM3',
    description: 'a device of this machine',
    capabilities: WHOLE_LINE,
    matches: (spec) => !/^\w*:\/\/|^$/.test(spec) && !isVirtualSpec(spec) && !spec.startsWith(REPLAY_PREFIX),
    load: () => import('./drivers/serial.ts'),
  },
  {
    name: 'tcp',
    syntax: 'tcp://host:port',
    description: 'plain bytes over TCP',
    capabilities: [],
    matches: (spec) => spec.startsWith('tcp://'),
    load: () => import('./drivers/tcp.ts'),
  },
  {
    name: 'rfc2217',
    syntax: 'rfc2217://host:port',
    description: 'a remote serial port',
    capabilities: WHOLE_LINE,
    matches: (spec) => spec.startsWith('rfc2217://'),
    load: () => import('./drivers/rfc2217.ts'),
  },
  {
    name: 'virtual',
    syntax: 'virtual[:FILE]',
    description: 'the virtual phone',
    capabilities: [],
    matches: isVirtualSpec,
    load: () => import('./drivers/virtual.ts'),
  },
  {
    name: 'replay',
    syntax: 'replay:FILE',
    description: 'a --trace file, played back',
    capabilities: [],
    matches: (spec) => spec.startsWith(REPLAY_PREFIX),
    load: () => import('./drivers/replay.ts'),
  },
];

export function driverFor(spec: string): Driver {
  const driver = DRIVERS.find((candidate) => candidate.matches(spec));
  if (driver) return driver;
  throw new PalmError('usage', `"${spec}" is not a port`, {
    hint: 'Give a device, tcp://host:port, rfc2217://host:port, virtual[:FILE] or replay:FILE.',
  });
}
