// Who a SIM is. Each value is null where the card or the modem does not give it.
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import { readIccid, readImsi } from '../identity.ts';
import type { Phone } from '../phone.ts';
import { needSim } from '../sim.ts';
import { parseCardFile } from './catalogue.ts';
import { openFile, readBytes } from './read.ts';

export interface CardSummary {
  readonly iccid: string | null;
  readonly imsi: string | null;
  readonly provider: string | null;
  readonly mcc: string | null;
  readonly mnc: string | null;
}

async function tryRead(phone: Phone, name: string): Promise<Buffer | null> {
  try {
    return await readBytes(phone, await openFile(phone, parseCardFile(name)));
  } catch (error) {
    if (hasCode(error, 'bad-reply') || (isRefusal(error) && error.exit !== 5)) return null;
    throw error;
  }
}

async function tryReadText(phone: Phone, name: string): Promise<string | null> {
  const bytes = await tryRead(phone, name);
  return bytes && (parseCardFile(name).reader?.(bytes) ?? null);
}

export async function readCardSummary(phone: Phone): Promise<CardSummary> {
  await needSim(phone);
  const iccid = await readIccid(phone);
  const imsi = (await readImsi(phone)) ?? (await tryReadText(phone, 'IMSI'));
  const provider = await tryReadText(phone, 'SPN');
  if ((iccid ?? imsi ?? provider) === null)
    throw new PalmError('unsupported', 'the phone tells nothing of its SIM');
  // 3GPP TS 31.102, 4.2.18: only this says whether the network's code has two digits or three.
  const length = ((await tryRead(phone, 'AD'))?.[3] ?? 0) & 0x0f;
  const mnc = length === 2 || length === 3 ? imsi?.slice(3, 3 + length) : null;
  return { iccid, imsi, provider, mcc: imsi?.slice(0, 3) ?? null, mnc: mnc ?? null };
}
