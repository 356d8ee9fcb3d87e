// Which phone a message came through. A port's name will not do: it changes, and one modem has several.
import { readIccid, readImei } from '../phone/identity.ts';
import type { Phone } from '../phone/phone.ts';
import type { SimIdentity } from '../store/refused-codes.ts';
import { objectOf, orNull, TEXT } from '../text/json-shape.ts';

export type PhoneId = SimIdentity;

export const PHONE_ID = objectOf<PhoneId>({ iccid: orNull(TEXT), imei: orNull(TEXT) });

export function imeiOf(phone: Phone): Promise<string | null> {
  return phone.remember('imei', () => readImei(phone));
}

export async function identify(phone: Phone): Promise<PhoneId> {
  return { iccid: await readIccid(phone), imei: await imeiOf(phone) };
}
