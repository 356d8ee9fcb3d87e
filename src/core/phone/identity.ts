// Who the phone and its SIM are: 3GPP TS 27.007, 5.1 to 5.6. Each value is null where the phone lacks it.
import { stripPrefix } from '../at/fields.ts';
import { decodeIfUcs2Hex } from './charset.ts';
import { unlessLacking } from './optional.ts';
import type { Phone } from './phone.ts';
import { isSimUsable } from './sim-look.ts';
import type { SimState } from './sim.ts';

export interface Identity {
  readonly manufacturer: string | null;
  readonly model: string | null;
  readonly revision: string | null;
  readonly imei: string | null;
}

export interface Subscriber {
  readonly imsi: string | null;
  readonly iccid: string | null;
}

const IMEI = /(?<!\d)\d{14,17}(?!\d)/;
const ICCID_QUERIES = ['AT+CCID', 'AT+ICCID', 'AT+QCCID', 'AT^ICCID?', 'AT+CICCID'];
const ICCID_PREFIXES = ['+CCID', '+ICCID', '+QCCID', '^ICCID'];
/** READ BINARY of EF-ICCID, which needs no PIN. */
const ICCID_FILE = 'AT+CRSM=176,12258,0,0,10';

export async function readIdentity(phone: Phone): Promise<Identity> {
  return {
    manufacturer: await readManufacturer(phone),
    model: await readText(phone, 'MM'),
    revision: await readText(phone, 'MR'),
    imei: await readImei(phone),
  };
}

/** Asks only for what a SIM in this state can give. */
export async function readSubscriber(phone: Phone, sim: SimState | null): Promise<Subscriber> {
  return {
    imsi: isSimUsable(sim) ? await readImsi(phone) : null,
    iccid: sim === 'missing' ? null : await readIccid(phone),
  };
}

export function readManufacturer(phone: Phone): Promise<string | null> {
  return readText(phone, 'MI');
}

export async function readImei(phone: Phone): Promise<string | null> {
  const plain = lastMatch(await readLines(phone, 'SN'), IMEI);
  // 5.4: the plain form may give the maker's serial number, as NB-IoT modules do.
  return plain ?? lastMatch((await phone.attempt('AT+CGSN=1', { once: true }))?.lines.map(clean) ?? [], IMEI);
}

export async function readImsi(phone: Phone): Promise<string | null> {
  const reply = await phone.attempt('AT+CIMI');
  return lastMatch(reply?.lines.map(clean) ?? [], /\d{6,15}/);
}

export function readIccid(phone: Phone): Promise<string | null> {
  return phone.remember('iccid', async () => {
    for (const command of [...ICCID_QUERIES, ICCID_FILE]) {
      const prefixes = command === ICCID_FILE ? undefined : ICCID_PREFIXES;
      const reply = await unlessLacking(phone, () => phone.attempt(command, { prefixes, once: true }));
      const digits = lastMatch(reply?.lines.map(clean) ?? [], /[\dA-F]{18,20}/i);
      // Every ICCID begins with 89 (ITU-T E.118); the file, and some modems, swap each pair of digits.
      const ordered = digits?.startsWith('98') ? digits.replace(/(.)(.)/g, '$2$1') : digits;
      if (ordered) return ordered.toUpperCase().replace(/F+$/, '');
    }
    return null;
  });
}

/** Falls back on the form of V.250, such as `+GMI` for `+CGMI`. */
async function readLines(phone: Phone, suffix: string): Promise<string[]> {
  const options = { prefixes: [`+CG${suffix}`, `+G${suffix}`], once: true };
  const reply =
    (await phone.attempt(`AT+CG${suffix}`, options)) ?? (await phone.attempt(`AT+G${suffix}`, options));
  return reply?.lines.map(clean).filter(Boolean) ?? [];
}

async function readText(phone: Phone, suffix: string): Promise<string | null> {
  return (await readLines(phone, suffix)).join(' ') || null;
}

function clean(line: string): string {
  const text = stripPrefix(line)
    .replace(/^(Manufacturer|Model|Revision) *: */i, '')
    .replace(/^"(.*)"$/, '$1')
    // Motorola phones give a list of quoted words.
    .replaceAll('","', ', ');
  return decodeIfUcs2Hex(text).replace(/\s+/g, ' ').trim();
}

function lastMatch(lines: readonly string[], pattern: RegExp): string | null {
  return lines.map((line) => pattern.exec(line)?.[0]).findLast(Boolean) ?? null;
}
