import { PalmError } from '../error.ts';
import { isVirtualSpec } from '../virtual/spec.ts';
import type { Endpoint } from './port.ts';

export interface Driver {
  readonly name: string;
  matches(spec: string): boolean;
  load(): Promise<{ locate(spec: string, signal: AbortSignal): Endpoint | Promise<Endpoint> }>;
}

export const DRIVERS: readonly Driver[] = [
  { name: 'virtual', matches: isVirtualSpec, load: () => import('./drivers/virtual.ts') },
  { name: 'tcp', matches: (spec) => spec.startsWith('tcp://'), load: () => import('./drivers/tcp.ts') },
  {
    name: 'serial',
    matches: (spec) => !/^\w*:\/\/|^$/.test(spec),
    load: () => import('./drivers/serial.ts'),
  },
];

export function driverFor(spec: string): Driver {
  const driver = DRIVERS.find((candidate) => candidate.matches(spec));
  if (driver) return driver;
  throw new PalmError('usage', `"${spec}" is not a port`, {
    hint: 'Give a device, tcp://host:port, rfc2217://host:port, virtual[:FILE] or replay:FILE.',
  });
}
