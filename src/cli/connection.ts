// From the global options to an open port, and to a session with the phone on it.
import { PalmError } from '../core/error.ts';
import type { Phone, PhoneOptions } from '../core/phone/phone.ts';
import { runSession } from '../core/phone/session.ts';
import type { Progress } from '../core/progress.ts';
import { openPort } from '../core/serial/open.ts';
import type { Port } from '../core/serial/port.ts';
import { describeHolder } from '../core/system/lock.ts';
import { isVirtualSpec } from '../core/virtual/spec.ts';
import type { Context } from './context.ts';
import { secretsOf } from './secrets.ts';

/** The caller closes the port. */
export async function connect(context: Context, progress: Progress): Promise<Port> {
  const { port: spec, baud, wait, pace } = context.globals;
  if (spec === undefined) throw new PalmError('no-port', 'no port was named, and no profile is in use');
  if (isVirtualSpec(spec)) context.out.markVirtual();
  return openPort(spec, {
    line: baud === undefined ? {} : { baud },
    wait,
    pace,
    command: context.commandName,
    signal: context.signal,
    onWait: (holder) => progress({ stage: `Waiting for ${describeHolder(holder)} to free ${spec}` }),
  });
}

/** Runs work against the phone, under a spinner with this title, and puts the phone back afterwards. */
export function withPhone<T>(
  context: Context,
  title: string,
  work: (phone: Phone) => Promise<T>,
  overrides: Partial<PhoneOptions> = {},
): Promise<T> {
  const { timeout, charset } = context.globals;
  const secrets = secretsOf(context);
  return context.withProgress(title, async (progress) => {
    const warn = (text: string): void => context.out.warn(text);
    const options = { signal: context.signal, progress, warn, secrets, charset, timeout, ...overrides };
    return runSession(await connect(context, progress), options, work);
  });
}
