// Settings that hold one number, which stands for a named choice.
import { PalmError } from '../error.ts';
import type { Phone, SendOptions } from './phone.ts';

export interface Choice<T> {
  /** `+CGSMS`. */
  readonly command: string;
  /** In the order of their numbers. */
  readonly values: readonly T[];
}

export async function readChoice<T>(phone: Phone, { command, values }: Choice<T>): Promise<T> {
  const reply = await phone.send(`AT${command}?`);
  const value = values[reply.row.int(0) ?? -1];
  if (value === undefined) throw reply.unreadable();
  return value;
}

/** Sets it and reads it back. `more` follows the number in the command. */
export async function writeChoice<T>(
  phone: Phone,
  choice: Choice<T>,
  value: T,
  { more = '', ...options }: SendOptions & { readonly more?: string } = {},
): Promise<T> {
  const command = `AT${choice.command}=${choice.values.indexOf(value)}${more}`;
  await phone.send(command, options);
  if ((await readChoice(phone, choice)) !== value) throw notTaken(command);
  return value;
}

export function notTaken(what: string): PalmError {
  return new PalmError('verify-failed', `the phone accepted ${what}, but did not carry it out`);
}

/** For a value that was asked for and came back null: asks again, to throw the phone's own reason. */
export async function explainLack(phone: Phone, command: string): Promise<never> {
  throw (await phone.send(command)).unreadable();
}
