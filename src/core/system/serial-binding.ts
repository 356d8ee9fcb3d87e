import type { SerialPort } from 'serialport';

export type SerialBinding = typeof SerialPort.binding;
export type BoundPort = Awaited<ReturnType<SerialBinding['open']>>;

/** serialport's native layer. Its stream is not used: it neither notices a hang-up nor calls back after one. */
export async function loadSerialBinding(): Promise<SerialBinding> {
  return (await import('serialport')).SerialPort.binding;
}
