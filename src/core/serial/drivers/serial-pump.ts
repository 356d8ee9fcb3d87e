// Moves bytes to and from an open device. The binding's own read spins for ever on a hang-up.
import fs from 'node:fs';
import { describeSystemError, systemCode } from '../../error.ts';
import type { BoundPort } from '../../system/serial-binding.ts';
import type { Inflow } from '../port.ts';

export interface Pump {
  /** One write at a time. */
  write(bytes: Uint8Array): Promise<void>;
}

type Lose = (cause?: string) => void;
type UnixPort = Extract<BoundPort, { poller: unknown }>;

const CHUNK = 16_384;
const [READABLE, WRITABLE] = [1, 2];

export function pumpFor(bound: BoundPort, inflow: Inflow, lose: Lose): Pump {
  return 'poller' in bound ? unixPump(bound, inflow, lose) : windowsPump(bound, inflow, lose);
}

function mustWait(error: unknown): boolean {
  return ['EAGAIN', 'EINTR'].includes(systemCode(error) ?? '');
}

function unixPump(bound: UnixPort, inflow: Inflow, lose: Lose): Pump {
  const { poller } = bound;
  const fd = bound.fd ?? -1;
  const buffer = Buffer.allocUnsafe(CHUNK);
  let writable: (() => void) | null = null;
  // Each call to poll replaces the events watched, so both are always named together.
  const watch = (): void => {
    if (!inflow.ended) poller.poll(READABLE | (writable ? WRITABLE : 0));
  };
  const wakeWriter = (): void => {
    writable?.();
    writable = null;
  };

  poller.on('readable', (failure: Error | null) => {
    if (inflow.ended) return;
    let length = 0;
    try {
      length = fs.readSync(fd, buffer);
    } catch (error) {
      if (mustWait(error) && !failure) return watch();
    }
    if (length > 0) inflow.push(Buffer.from(buffer.subarray(0, length)));
    if (length > 0 && !failure) return watch();
    lose();
    wakeWriter();
  });
  poller.on('writable', () => {
    wakeWriter();
    watch();
  });
  watch();

  return {
    async write(bytes) {
      for (let offset = 0; offset < bytes.length;) {
        inflow.throwIfEnded();
        try {
          offset += fs.writeSync(fd, bytes, offset);
        } catch (error) {
          if (!mustWait(error)) lose();
          inflow.throwIfEnded();
          await new Promise<void>((resolve) => {
            writable = resolve;
            watch();
          });
        }
      }
    },
  };
}

function windowsPump(bound: BoundPort, inflow: Inflow, lose: Lose): Pump {
  const read = async (): Promise<void> => {
    while (!inflow.ended) {
      const { buffer, bytesRead } = await bound.read(Buffer.allocUnsafe(CHUNK), 0, CHUNK);
      inflow.push(buffer.subarray(0, bytesRead));
    }
  };
  const fail = (error: unknown): void => lose(describeSystemError(error));
  read().catch(fail);
  return {
    async write(bytes) {
      await bound.write(Buffer.from(bytes)).catch(fail);
      inflow.throwIfEnded();
    },
  };
}
