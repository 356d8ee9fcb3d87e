// What the SIM is told that the terminal can do, and its language: 3GPP TS 27.007, 12.2.1 to 12.2.3 and 8.30.
import { parseFields } from '../../at/fields.ts';
import { isRefusal, PalmError } from '../../error.ts';
import { parseHex } from '../../sms/octets.ts';
import { toHex } from '../../text/ucs2.ts';
import { STANDARD } from '../../toolkit/families.ts';
import { facilitiesOf, hostProfile, without } from '../../toolkit/profile.ts';
import { sendWithWords } from '../charset-selection.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import type { Family } from './open.ts';

const [HOST_STORAGE, MODEM_STORAGE, MODEM_ONLY_STORAGE] = [0, 1, 5];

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

interface Conflict {
  readonly storage: number | null;
  readonly bits: Buffer;
}

/** Null once it is written. A profile that shares facilities with another is rejected, and they are named. */
async function store(phone: Phone, storage: number, profile: Buffer): Promise<Conflict[] | null> {
  const conflicts: Conflict[] = [];
  const onLine = (line: string): void => {
    const row = parseFields(line);
    const bits = line.startsWith('+CUSATW') ? parseHex(row.text(1) ?? '') : null;
    if (bits?.some(Boolean)) conflicts.push({ storage: row.int(0), bits });
  };
  await phone.send(`AT+CUSATW=${storage},"${toHex(profile)}"`, { onLine }).catch((error: unknown) => {
    if (!isRefusal(error) || conflicts.length === 0) throw error;
  });
  return conflicts.length > 0 ? conflicts : null;
}

function conflictError(conflicts: readonly Conflict[]): PalmError {
  const names = conflicts.map(({ bits }) => facilitiesOf(bits).join(', ') || toHex(bits)).join(', ');
  return new PalmError('not-allowed', `the modem keeps these facilities for itself: ${names}`, {
    hint: 'Leave them out of the profile.',
  });
}

/** As in 12.3, the modem's profile gives up what the host's takes. With `adapt`, the host's gives up the rest. */
async function writeStandardProfile(phone: Phone, wanted: Buffer, adapt: boolean): Promise<void> {
  let profile = wanted;
  const own = await readHex(phone, `AT+CUSATR=${MODEM_STORAGE}`);
  const modemOnly = await readHex(phone, `AT+CUSATR=${MODEM_ONLY_STORAGE}`);
  if (adapt && modemOnly) profile = without(profile, modemOnly);
  let conflicts = await store(phone, HOST_STORAGE, profile);
  if (!conflicts) return;
  if (!own || conflicts.some(({ storage }) => storage !== MODEM_STORAGE)) throw conflictError(conflicts);
  if (await store(phone, MODEM_STORAGE, without(own, profile))) throw conflictError(conflicts);
  // Until the host's is written, neither profile has those facilities.
  const keep = phone.onClose("the modem's profile", () => store(phone, MODEM_STORAGE, own));
  conflicts = await store(phone, HOST_STORAGE, profile);
  if (conflicts) throw conflictError(conflicts);
  keep();
}

/** `profile` is hex, or "host" for what palm can do. */
export async function writeProfile(phone: Phone, family: Family, profile: string): Promise<void> {
  const setting = settingOf(family);
  const hex = profile === 'host' ? hostProfile(setting !== null) : profile;
  if (setting !== null) return void (await phone.send(`AT${setting}=1,"${hex}"`));
  if (family !== STANDARD)
    throw new PalmError('unsupported', `the ${family.name} toolkit commands set no profile`);
  await writeStandardProfile(phone, Buffer.from(hex, 'hex'), profile === 'host');
  // Without this, the next start gives the SIM the modem's default profile again.
  await phone.attempt('AT+CUSATD=1');
}
