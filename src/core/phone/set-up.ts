// A profile's reset and init strings, which Palm's Connection Manager sends in that order.
import { PalmError } from '../error.ts';
import type { Phone } from './phone.ts';

export interface SetUpStrings {
  readonly reset?: string;
  readonly init?: string;
}

const SET_UP_TIMEOUT = 15_000;

/** A refused reset string is passed over, since some modems refuse ATZ until the PIN is in. */
export async function sendSetUpStrings(phone: Phone, { reset, init }: SetUpStrings): Promise<void> {
  const options = { timeout: SET_UP_TIMEOUT, anyPrefix: true };
  // Either may have changed the echo or the form of errors.
  const startAgain = (): Promise<void> => {
    phone.channel.loseStep();
    return phone.start();
  };
  if (reset !== undefined && (await phone.attempt(reset, { ...options, once: true }))) await startAgain();
  if (init === undefined) return;
  const apply = async (): Promise<void> => {
    await phone.send(init, options).catch((error: unknown) => {
      throw error instanceof PalmError ? error.within("the profile's init string") : error;
    });
    await startAgain();
  };
  await phone.change('init string', { apply, restore: null });
}
