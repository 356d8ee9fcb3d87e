// Finds the toolkit commands that a modem has, and switches its announcements on.
import { PalmError } from '../../error.ts';
import { DIALECTS, type Dialect } from '../../toolkit/dialects.ts';
import { HEX_FAMILIES, type HexFamily } from '../../toolkit/families.ts';
import { readIccid } from '../identity.ts';
import { isEmptyPromise } from '../optional.ts';
import type { Phone } from '../phone.ts';
import { needRadio } from '../radio.ts';
import { needSim } from '../sim.ts';
import { hexDriver } from './hex-driver.ts';
import { textDriver } from './text-driver.ts';
import { Announcements, Toolkit } from './toolkit.ts';

export type Family = HexFamily | Dialect;

const FAMILIES: readonly Family[] = [...HEX_FAMILIES, ...DIALECTS];

const enablesFirst = (family: Family): boolean => 'enablesFirst' in family && family.enablesFirst;

async function firstKnown(phone: Phone, families: readonly Family[]): Promise<Family | undefined> {
  for (const family of families) {
    const reply = await phone.attempt(`AT${family.probe}=?`);
    if (reply && !(await isEmptyPromise(phone, reply))) return family;
  }
  return undefined;
}

/** A named family is taken on trust. */
export async function findFamily(phone: Phone, name?: string): Promise<Family> {
  const early =
    FAMILIES.find((family) => family.name === name) ??
    (await firstKnown(phone, FAMILIES.filter(enablesFirst)));
  if (early) return early;
  // Many modems refuse even a test form while the SIM is locked.
  await needSim(phone);
  const found = await firstKnown(
    phone,
    FAMILIES.filter((family) => !enablesFirst(family)),
  );
  if (found) return found;
  throw new PalmError('unsupported', 'the phone has none of the SIM toolkit commands that palm knows');
}

/** From here on, `toolkitEvent` finds the SIM's commands among the unsolicited lines. */
export async function openToolkit(phone: Phone, name?: string): Promise<Toolkit> {
  const announcements = new Announcements(phone);
  const family = await findFamily(phone, name);
  const driver = 'request' in family ? hexDriver(phone, family) : textDriver(phone, family);
  if (!enablesFirst(family)) await needSim(phone);
  await phone.change('the toolkit', { apply: () => driver.enable(), restore: null });
  if (enablesFirst(family)) await needRadio(phone);
  await needSim(phone);
  return new Toolkit(phone, driver, announcements, (await readIccid(phone)) ?? phone.channel.port.name);
}
