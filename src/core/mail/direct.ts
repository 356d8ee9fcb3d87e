// A PDU that the phone writes straight to the line exists nowhere else: 3GPP TS 27.005, 3.4.1.
import { hasCode, PalmError } from '../error.ts';
import { readIndication, type Indication } from '../phone/messages/indications.ts';
import type { Phone } from '../phone/phone.ts';
import type { OnDamage } from './files.ts';
import { receiveAnnounced, type Received } from './receive.ts';

type Direct = Indication & { readonly kind: 'direct' };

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

/** For a short run that takes no announcements itself. What comes during `work` is stored, even if that fails. */
export async function catchingDirect(
  phone: Phone,
  onDamage: OnDamage,
  work: () => Promise<Received>,
): Promise<Received> {
  const caught: Direct[] = [];
  const stopListening = phone.channel.onUnsolicited((code) => {
    const indication = readIndication(code);
    if (indication?.kind === 'direct') caught.push(indication);
  });
  let received: Received;
  let ids: number[];
  try {
    received = await work();
  } finally {
    ids = await takeAll(phone, caught, onDamage).finally(stopListening);
  }
  return { ...received, ids: [...received.ids, ...ids] };
}
