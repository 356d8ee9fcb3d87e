// The phone's SMS centre: 3GPP TS 27.005, 3.3.1.
import { numberType, withPlus } from '../../text/dial-number.ts';
import { sendWithWords } from '../charset-selection.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';

/** Empty when the phone has none; null where it does not say. */
export async function readCentre(phone: Phone): Promise<string | null> {
  const row = (await phone.attempt('AT+CSCA?'))?.rows.at(-1);
  return row ? withPlus(decodeIfUcs2Hex(row.text(0) ?? ''), row.int(1)) : null;
}

export async function writeCentre(phone: Phone, number: string): Promise<void> {
  await sendWithWords(phone, (word) => `AT+CSCA=${word(number)},${numberType(number)}`);
}
