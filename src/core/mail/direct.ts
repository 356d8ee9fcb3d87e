// A PDU that the phone writes straight to the line exists nowhere else: 3GPP TS 27.005, 3.4.1.
import type { Unsolicited } from '../at/request.ts';
import { hasCode, PalmError, toPalmError } from '../error.ts';
import { readIndication, type Indication } from '../phone/messages/indications.ts';
import type { Phone } from '../phone/phone.ts';
import type { OnDamage } from './files.ts';
import { receiveAnnounced, type Received } from './receive.ts';

type Direct = Indication & { readonly kind: 'direct' };

function directOf(code: Unsolicited): Direct[] {
  const indication = readIndication(code);
  return indication?.kind === 'direct' ? [indication] : [];
}

async function takeAll(phone: Phone, caught: readonly Direct[], onDamage: OnDamage): Promise<number[]> {
  const ids: number[] = [];
  const onStored = (stored: readonly number[]): void => void ids.push(...stored);
  // An acknowledgement can bring the next one, which this loop then reaches too.
  for (const [at, indication] of caught.entries()) {
    try {
      await receiveAnnounced(phone, indication, { keep: false, onDamage, onStored });
    } catch (error) {
      // Only the acknowledgement needs the phone, and without one the network delivers it again.
      if (!hasCode(error, 'write-failed', 'store-busy', 'newer-format', 'read-failed', 'internal')) continue;
      const pdus = caught.slice(at).map(({ pdu }) => pdu);
      throw new PalmError(error.code, error.message, {
        hint: `The phone keeps no copy of what just came. To read it: palm sms decode ${pdus.join(' ')}`,
      });
    }
  }
  return ids;
}

/** For a run that is about something else. It only warns, since a failure would have that work done again. */
export async function keepOverheard(phone: Phone, codes: readonly Unsolicited[]): Promise<void> {
  const warn = ({ message, hint }: PalmError): void => phone.warn([message, hint].filter(Boolean).join('. '));
  const caught = codes.flatMap(directOf);
  const stopListening = phone.channel.keepPdus((code) => caught.push(...directOf(code)));
  await takeAll(phone, caught, warn)
    .catch((error: unknown) => warn(toPalmError(error)))
    .finally(stopListening);
}

/** For a short run that takes no announcements itself. What comes during `work` is stored, even if that fails. */
export async function catchingDirect(
  phone: Phone,
  onDamage: OnDamage,
  work: () => Promise<Received>,
): Promise<Received> {
  const caught = phone.channel.takeUnkept().flatMap(directOf);
  const stopListening = phone.channel.keepPdus((code) => caught.push(...directOf(code)));
  let received: Received;
  let ids: number[];
  try {
    received = await work();
  } finally {
    ids = await takeAll(phone, caught, onDamage).finally(stopListening);
  }
  return { ...received, ids: [...received.ids, ...ids] };
}
