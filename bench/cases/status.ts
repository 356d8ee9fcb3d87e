// The whole of `palm status` on the standard line, beside gammu's identity alone.
import { describeTimes, race, timeChecked, type Figure } from '../case.ts';
import { startPhone } from '../phone.ts';

export default async function* status(): AsyncGenerator<Figure> {
  const phone = await startPhone();
  try {
    const times = await race(5, {
      palm: () => timeChecked(phone.palm('status'), /IMSI\t\d+.*dBm.*Messages\tSM \d/s),
      gammu: () => timeChecked(phone.gammu('identify'), /IMSI *: \d+/),
    });
    yield {
      name: 'status, to gammu identify',
      detail: describeTimes(times),
      value: times.palm / times.gammu,
      atMost: 0.3,
    };
  } finally {
    await phone.stop();
  }
}
