// A device of this machine, through serialport.
import fs from 'node:fs';
import { describeSystemError, PalmError, systemCode } from '../../error.ts';
import { describeHolder } from '../../system/lock.ts';
import { loadSerialBinding, type BoundPort } from '../../system/serial-binding.ts';
import { Queue } from '../../timing.ts';
import { noPermission } from '../access.ts';
import { MODEM_MANAGER_HINT, PortBusy } from '../busy.ts';
import { commandOf, findHolder, findRival, opener } from '../holders.ts';
import { Inflow, linkLost, type Endpoint, type LineSettings, type Port } from '../port.ts';
import { closeDevice, controlsOf } from './serial-controls.ts';
import { pumpFor } from './serial-pump.ts';

/** /dev/null and its kin, which some process always has open: they would pass for a busy port. */
const MEMORY_MAJOR = 1;

export function locate(name: string): Endpoint {
  if (process.platform === 'win32') {
    return { lockKey: `device:${name.toUpperCase()}`, open: ({ line }) => open(name, name, line) };
  }
  try {
    const stat = fs.statSync(name);
    const isMemory = process.platform === 'linux' && stat.rdev >> 8 === MEMORY_MAJOR;
    if (!stat.isCharacterDevice() || isMemory)
      throw new PalmError('port-not-found', `${name} is not a serial device`);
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
    return wrap(name, device, bound);
  } catch (error) {
    throw openFailure(name, device, error);
  }
}

function wrap(name: string, device: string, bound: BoundPort): Port {
  const inflow = new Inflow(name);
  const closing = new AbortController();
  let isAnswered = true;
  const pump = pumpFor(bound, inflow, (cause) => inflow.lose(linkLost(name, cause)));
  const writes = new Queue();
  const controls = controlsOf(name, device, bound, closing.signal);
  return {
    ...controls,
    name,
    listen: (listener) =>
      inflow.listen({
        data(chunk) {
          isAnswered = true;
          listener.data(chunk);
        },
        lost: (error) => listener.lost(error),
      }),
    write(bytes) {
      isAnswered = false;
      return writes.run(() => pump.write(bytes));
    },
    async close() {
      const mayBlock = !isAnswered && !inflow.ended;
      inflow.close();
      if (closing.signal.aborted) return;
      closing.abort();
      await closeDevice(bound, mayBlock);
    },
  };
}

/** The binding gives only strerror's words, not a code. */
function openFailure(name: string, device: string, error: unknown): PalmError {
  const reason = describeSystemError(error);
  if (/busy|Cannot lock|temporarily unavailable|Access denied/i.test(reason)) {
    const pid = opener(device);
    const holder = findHolder(device) ?? { pid, command: pid === null ? null : commandOf(pid) };
    // What root has open is hidden from other users.
    const rival = holder.pid === null ? findRival() : null;
    return new PortBusy(
      name,
      holder,
      rival ? `${describeHolder(rival)} is the likely holder.\n${MODEM_MANAGER_HINT}` : undefined,
    );
  }
  if (/permission denied|not permitted/i.test(reason)) {
    return noPermission(name);
  }
  if (/baud rate/i.test(reason) && !/Inappropriate ioctl/i.test(reason)) {
    return new PalmError('port-unsupported', `${name} cannot run at that baud rate`);
  }
  if (/Inappropriate ioctl/i.test(reason))
    return new PalmError('port-not-found', `${name} is not a serial device`);
  if (systemCode(error) === 'ENOENT' || /No such file|not found/i.test(reason)) {
    return new PalmError('port-not-found', `${name} does not exist`);
  }
  return new PalmError('port-not-found', `cannot open ${name}: ${reason.replace(/^Error:? /, '')}`);
}
