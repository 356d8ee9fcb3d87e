import { AtChannel } from '../at/channel.ts';
import type { Port } from '../serial/port.ts';
import { Phone, type PhoneOptions } from './phone.ts';

/** Runs work against the phone on a port; then, whatever happened, puts the phone back and closes the port. */
export async function runSession<T>(
  port: Port,
  options: PhoneOptions,
  work: (phone: Phone) => Promise<T>,
): Promise<T> {
  const channel = new AtChannel(port, { timeout: options.timeout });
  const phone = new Phone(channel, options);
  try {
    await phone.start();
    return await work(phone);
  } finally {
    await phone.close().finally(() => channel.close());
  }
}
