import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { needRadio } from '../../core/phone/radio.ts';
import { needSim } from '../../core/phone/sim.ts';

/** Like `withPhone`, for work that needs the SIM to be ready, and with `radio` the radio to be on. */
export function withSim<T>(
  context: Context,
  title: string,
  work: (phone: Phone) => Promise<T>,
  { radio = false } = {},
): Promise<T> {
  return withPhone(context, title, async (phone) => {
    if (radio) await needRadio(phone);
    await needSim(phone);
    return work(phone);
  });
}
