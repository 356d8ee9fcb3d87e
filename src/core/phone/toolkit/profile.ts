// What the SIM is told that the terminal can do, and its language: 3GPP TS 27.007, 12.2.1 to 12.2.3 and 8.30.
import { PalmError } from '../../error.ts';
import { parseHex } from '../../sms/octets.ts';
import { toHex } from '../../text/ucs2.ts';
import { STANDARD } from '../../toolkit/families.ts';
import { facilitiesOf } from '../../toolkit/profile.ts';
import { sendWithWords } from '../charset-selection.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import type { Family } from './open.ts';

const [HOST_STORAGE, MODEM_STORAGE] = [0, 1];

export interface ProfileReport {
  readonly family: string;
  /** What the host does for the SIM. */
  readonly profile: string | null;
  readonly facilities: readonly string[];
  /** What the modem does by itself. */
  readonly modemProfile: string | null;
  readonly language: string | null;
}

const settingOf = (family: Family): string | null =>
  'profileSetting' in family ? family.profileSetting : null;

export async function readLanguage(phone: Phone): Promise<string | null> {
  const code = (await phone.attempt('AT+CLAN?'))?.rows.at(-1)?.text(0);
  return code ? decodeIfUcs2Hex(code).toLowerCase() : null;
}

export async function writeLanguage(phone: Phone, language: string): Promise<void> {
  await sendWithWords(phone, (word) => `AT+CLAN=${word(language)}`);
}

async function readHex(phone: Phone, query: string): Promise<Buffer | null> {
  const field = (await phone.attempt(query))?.rows.at(-1)?.text(1) ?? null;
  return field === null ? null : parseHex(field);
}

export async function readProfile(phone: Phone, family: Family): Promise<ProfileReport> {
  const query = family === STANDARD ? `AT+CUSATR=${HOST_STORAGE}` : settingOf(family)?.replace(/.+/, 'AT$&?');
  const host = query ? await readHex(phone, query) : null;
  const modem = family === STANDARD ? await readHex(phone, `AT+CUSATR=${MODEM_STORAGE}`) : null;
  return {
    family: family.name,
    profile: host && toHex(host),
    facilities: host ? facilitiesOf(host) : [],
    modemProfile: modem && toHex(modem),
    language: await readLanguage(phone),
  };
}

export async function writeProfile(phone: Phone, family: Family, profile: string): Promise<void> {
  const setting = settingOf(family);
  if (setting !== null) return void (await phone.send(`AT${setting}=1,"${profile}"`));
  if (family !== STANDARD)
    throw new PalmError('unsupported', `the ${family.name} toolkit commands set no profile`);
  await phone.send(`AT+CUSATW=${HOST_STORAGE},"${profile}"`);
  // Without this, the next start gives the SIM the modem's default profile again.
  await phone.attempt('AT+CUSATD=1');
}
