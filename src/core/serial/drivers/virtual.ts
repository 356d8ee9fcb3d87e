// The virtual phone, inside this process.
import { followLinks } from '../../store/atomic-file.ts';
import { VirtualPhone } from '../../virtual/device.ts';
import { stateFileOf } from '../../virtual/spec.ts';
import { Inflow, linkLost, type Endpoint, type Port } from '../port.ts';

export function locate(name: string): Endpoint {
  const file = stateFileOf(name);
  return {
    lockKey: `virtual:${followLinks(file)}`,
    open: async () => portTo(name, await VirtualPhone.start({ file })),
  };
}

/** Closing the port stops the phone. */
export function portTo(name: string, phone: VirtualPhone): Port {
  const inflow = new Inflow(name);
  phone.connect({
    // Never from within `write`, as on a real line.
    send: (bytes) => setImmediate(() => inflow.push(bytes)),
    hangUp: (failure) => setImmediate(() => inflow.lose(failure ?? linkLost(name))),
  });
  return {
    name,
    listen: (listener) => inflow.listen(listener),
    write(bytes) {
      if (inflow.ended) return Promise.reject(inflow.ended);
      phone.receive(Buffer.from(bytes));
      return Promise.resolve();
    },
    async close() {
      inflow.close();
      await phone.stop();
    },
  };
}
