// Asking a port for what it may not have.
import { PalmError } from '../error.ts';
import { driverFor } from './drivers.ts';
import type { Port, PortControls } from './port.ts';

/** The control, or else exit 6 with the reason. `lack` reads "has no control lines". */
export function needControl<K extends keyof PortControls>(
  port: Port,
  key: K,
  lack: string,
): NonNullable<Port[K]> {
  const control = port[key];
  if (control) return control;
  const driver = driverFor(port.name);
  throw new PalmError('port-unsupported', `${port.name} ${lack}: it is ${driver.description}`, {
    hint: driver.name === 'tcp' ? 'rfc2217:// carries the control lines, if the server offers it.' : null,
  });
}

/** Becomes the port's listener. The signal returned is aborted by a cancel, and by the loss of the link. */
export function attend(
  port: Port,
  signal: AbortSignal,
  data: (chunk: Buffer) => void = () => undefined,
): AbortSignal {
  const loss = new AbortController();
  port.listen({ data, lost: (error) => loss.abort(error) });
  return AbortSignal.any([signal, loss.signal]);
}
