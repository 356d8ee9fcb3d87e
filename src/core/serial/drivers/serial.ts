// A device of this machine, through serialport.
import fs from 'node:fs';
import { describeSystemError, PalmError, systemCode } from '../../error.ts';
import { loadSerialBinding, type BoundPort } from '../../system/serial-binding.ts';
import { delay, Queue } from '../../timing.ts';
import { PortBusy } from '../busy.ts';
import { commandOf, findHolder, opener } from '../holders.ts';
import { Inflow, linkLost, type Endpoint, type LineSettings, type Port } from '../port.ts';
import { pumpFor } from './serial-pump.ts';

/** Closing a port whose output cannot drain blocks for 30 s. */
const CLOSE_LIMIT = 1000;

export function locate(name: string): Endpoint {
  if (process.platform === 'win32') {
    return { lockKey: `device:${name.toUpperCase()}`, open: ({ line }) => open(name, name, line) };
  }
  try {
    const stat = fs.statSync(name);
    if (!stat.isCharacterDevice()) throw new PalmError('port-not-found', `${name} is not a serial device`);
    const device = fs.realpathSync.native(name);
    // Each container numbers its pseudo-terminals from 0.
    const lockKey = `device:${stat.rdev}${device.startsWith('/dev/pts/') ? `:${stat.dev}` : ''}`;
    return { lockKey, open: ({ line }) => open(name, device, line) };
  } catch (error) {
    throw error instanceof PalmError ? error : openFailure(name, name, error);
  }
}

async function open(name: string, device: string, line: LineSettings): Promise<Port> {
  const holder = findHolder(device);
  if (holder) throw new PortBusy(name, holder);
  const binding = await loadSerialBinding();
  try {
    const bound = await binding.open({
      path: device,
      baudRate: line.baud,
      dataBits: line.dataBits,
      parity: line.parity,
      stopBits: line.stopBits,
      rtscts: line.flow === 'hardware',
      xon: line.flow === 'software',
      xoff: line.flow === 'software',
    });
    return wrap(name, bound);
  } catch (error) {
    throw openFailure(name, device, error);
  }
}

function wrap(name: string, bound: BoundPort): Port {
  const inflow = new Inflow(name);
  const pump = pumpFor(bound, inflow, (cause) => inflow.lose(linkLost(name, cause)));
  const writes = new Queue();
  return {
    name,
    listen: (listener) => inflow.listen(listener),
    write: (bytes) => writes.run(() => pump.write(bytes)),
    async setBaud(baudRate) {
      await bound.update({ baudRate }).catch((error: unknown) => {
        throw new PalmError('port-unsupported', `${name} cannot run at ${baudRate} baud`, { cause: error });
      });
    },
    async close() {
      inflow.close();
      if (!bound.isOpen) return;
      const patience = new AbortController();
      await Promise.race([bound.close(), delay(CLOSE_LIMIT, patience.signal)]).catch(() => undefined);
      patience.abort();
    },
  };
}

/** The binding gives only strerror's words, not a code. */
function openFailure(name: string, device: string, error: unknown): PalmError {
  const reason = describeSystemError(error);
  if (/busy|Cannot lock|temporarily unavailable|Access denied/i.test(reason)) {
    const pid = opener(device);
    return new PortBusy(name, findHolder(device) ?? { pid, command: pid === null ? null : commandOf(pid) });
  }
  if (/permission denied|not permitted/i.test(reason)) {
    return new PalmError('port-permission', `no permission to open ${name}`);
  }
  if (systemCode(error) === 'ENOENT' || /No such file|not found/i.test(reason)) {
    return new PalmError('port-not-found', `${name} does not exist`);
  }
  return new PalmError('port-not-found', `cannot open ${name}: ${reason.replace(/^Error:? /, '')}`);
}
