// The phone's message stores, and the choice among them: 3GPP TS 27.005, 3.2.2.
import type { Fields } from '../../at/fields.ts';
import { PalmError } from '../../error.ts';
import { sendWithWords } from '../charset-selection.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { needSim } from '../sim.ts';
import { isPlainRefusal } from './mode.ts';

/** What <mem1>, <mem2> and <mem3> are for. */
export const STORE_ROLES = ['read', 'write', 'receive'] as const;

/** The SIM, the phone's memory, and the store of delivery reports. */
const USUAL_STORES = ['SM', 'ME', 'SR'];
/** Stands for the store of a phone that cannot name it. */
const ONLY_STORE = 'MT';
const SELECT_TIMEOUT = 15_000;
/** Some modems count no messages for a moment after one has arrived. */
const RECOUNT_PAUSE = 500;

export interface StoreUsage {
  readonly storage: string;
  readonly used: number | null;
  readonly capacity: number | null;
}

export interface StoreReport extends StoreUsage {
  readonly selectedTo: readonly (typeof STORE_ROLES)[number][];
}

const nameOf = (field: string): string => decodeIfUcs2Hex(field).toUpperCase();
const isName = (name: string): boolean => /^[A-Z]\w*$/.test(name);

function namedUsage(row: Fields | undefined): StoreUsage[] {
  return STORE_ROLES.map((_, role) => ({
    storage: nameOf(row?.text(role * 3) ?? ''),
    used: row?.int(role * 3 + 1) ?? null,
    capacity: row?.int(role * 3 + 2) ?? null,
  })).filter(({ storage }) => isName(storage));
}

/** The store of each role, with its usage; empty where the phone does not say. */
export async function readSelection(phone: Phone): Promise<StoreUsage[]> {
  await needSim(phone);
  const selection = namedUsage((await phone.attempt('AT+CPMS?', { timeout: SELECT_TIMEOUT }))?.rows.at(-1));
  phone.known.set(
    'selected stores',
    selection.map(({ storage }) => storage),
  );
  return selection;
}

export function selectedStores(phone: Phone): Promise<string[]> {
  return phone.remember('selected stores', async () =>
    (await readSelection(phone)).map(({ storage }) => storage),
  );
}

/** The stores that each role may have; empty where the phone does not say. */
export function offeredStores(phone: Phone): Promise<string[][]> {
  return phone.remember('offered stores', async () => {
    await needSim(phone);
    const row = (await phone.attempt('AT+CPMS=?'))?.rows.at(-1);
    // Wavecom puts brackets round the whole.
    const lists = row?.length === 1 && row.group(0).isGroup(0) ? row.group(0) : row;
    const names = STORE_ROLES.map((_, role) => lists?.group(role).texts().map(nameOf).filter(isName) ?? []);
    return names[0]?.length ? names : [];
  });
}

/** Has the phone asked again which stores it has. */
export function forgetStores(phone: Phone): void {
  for (const key of ['selected stores', 'offered stores', 'message stores']) phone.known.delete(key);
}

function sendSelection(phone: Phone, names: readonly string[]): ReturnType<typeof sendWithWords> {
  return sendWithWords(phone, (word) => `AT+CPMS=${names.map(word).join()}`, { timeout: SELECT_TIMEOUT });
}

/** Selects stores for the first roles until the session ends. Gives the reply's fields, if it had to ask. */
async function select(phone: Phone, names: readonly string[]): Promise<Fields | undefined> {
  const before = await selectedStores(phone);
  const isOnlyStore = before.length === 0 && names.every((name) => name === ONLY_STORE);
  if (isOnlyStore) return undefined;
  const key = `the store to ${STORE_ROLES[names.length - 1]}`;
  let row: Fields | undefined;
  const apply = async (): Promise<void> => {
    row = (await sendSelection(phone, names)).rows.at(-1);
    phone.known.set('selected stores', [...names, ...before.slice(names.length)]);
  };
  if (names.every((name, role) => name === before[role])) {
    // Selected again after a restart, or a delete would strike another store.
    if (names.length === 1) phone.record(key, { apply, restore: null });
    return undefined;
  }
  const restore = async (): Promise<void> => {
    const original = before.slice(0, names.length);
    const now = phone.known.get('selected stores') as string[] | undefined;
    if (original.every((name, role) => name === now?.[role])) return;
    await sendSelection(phone, original);
    phone.known.set('selected stores', [...original, ...(now ?? []).slice(original.length)]);
  };
  // Until the phone has answered, either store may be the selected one.
  phone.known.delete('selected stores');
  await phone.change(key, { apply, restore: before.length > 0 ? restore : null });
  return row;
}

async function selectNamed(
  phone: Phone,
  storage: string,
  names: readonly string[],
): Promise<Fields | undefined> {
  try {
    return await select(phone, names);
  } catch (error) {
    const offered = isPlainRefusal(error) ? (await offeredStores(phone))[names.length - 1] : undefined;
    if (!offered || offered.includes(storage)) throw error;
    throw noSuchStore(storage, names.length - 1, offered);
  }
}

function noSuchStore(storage: string, role: number, offered: readonly string[]): PalmError {
  return new PalmError('unsupported', `the phone cannot ${STORE_ROLES[role]} messages in ${storage}`, {
    hint: offered.length > 0 ? `It offers ${offered.join(', ')}.` : null,
    palm: 'telErrInvalidParameter',
  });
}

/** Makes this the store that is read and deleted from, until the session ends. */
export async function useStore(phone: Phone, storage: string): Promise<void> {
  await selectNamed(phone, storage, [storage]);
}

/** Makes this the store that is written to, or with null keeps the phone's choice. Gives its name. */
export async function useWriteStore(phone: Phone, storage: string | null): Promise<string> {
  const [read, write = read] = await selectedStores(phone);
  if (storage === null || storage === write) return write ?? ONLY_STORE;
  await selectNamed(phone, storage, [read ?? storage, storage]);
  return storage;
}

/** Selects a store for reading, and counts it. */
export async function openStore(phone: Phone, storage: string): Promise<StoreUsage> {
  const row = await selectNamed(phone, storage, [storage]);
  if (row && row.int(0) !== null) return { storage, used: row.int(0), capacity: row.int(1) };
  const [usage] = await readSelection(phone);
  return { storage, used: usage?.used ?? null, capacity: usage?.capacity ?? null };
}

/** Like `openStore`, but asks twice before it believes that the store for new messages is empty. */
export async function countStore(phone: Phone, storage: string): Promise<StoreUsage> {
  const usage = await openStore(phone, storage);
  if (usage.used !== 0 || (await selectedStores(phone)).at(-1) !== storage) return usage;
  await phone.pause(RECOUNT_PAUSE);
  return openStore(phone, storage);
}

async function storesThatOpen(phone: Phone): Promise<string[]> {
  const found: string[] = [];
  for (const storage of USUAL_STORES) {
    try {
      await useStore(phone, storage);
      found.push(storage);
    } catch (error) {
      if (!isPlainRefusal(error)) throw error;
    }
  }
  return found;
}

/** The stores that between them hold every message and report once. */
export function messageStores(phone: Phone): Promise<string[]> {
  return phone.remember('message stores', async () => {
    const selected = await selectedStores(phone);
    const [listed] = await offeredStores(phone);
    const offered = listed ?? (await storesThatOpen(phone));
    const stores = USUAL_STORES.filter((name) => offered.includes(name));
    // MT, SM_P and ME_P are views of the others, and BM holds cell broadcasts.
    const isOwnStore = (name: string): boolean => !/^(MT|BM|\w+_P)$/.test(name) && !stores.includes(name);
    stores.push(...new Set(selected.filter((name) => isOwnStore(name) && offered.includes(name))));
    if (stores.some((name) => name !== 'SR')) return stores;
    return [selected[0] ?? offered[0] ?? ONLY_STORE, ...stores].filter(
      (name, at, all) => all.indexOf(name) === at,
    );
  });
}

/** Every store that can be read, or only one, with its usage and the roles that it is selected for. */
export async function countStores(phone: Phone, only?: string): Promise<StoreReport[]> {
  const selected = await selectedStores(phone);
  const reports: StoreReport[] = [];
  for (const storage of only ? [only] : ((await offeredStores(phone))[0] ?? (await messageStores(phone)))) {
    const usage = await countStore(phone, storage).catch((error: unknown) => {
      if (only || !isPlainRefusal(error)) throw error;
      return { storage, used: null, capacity: null };
    });
    reports.push({ ...usage, selectedTo: STORE_ROLES.filter((_, role) => selected[role] === storage) });
  }
  return reports;
}

/** Selects stores for good: those named by role, else `usual` wherever the phone allows it. Gives the result. */
export async function chooseStores(
  phone: Phone,
  named: readonly (string | undefined)[],
  usual?: string,
): Promise<string[]> {
  const [before, offered] = [await selectedStores(phone), await offeredStores(phone)];
  const allows = (role: number, name = ''): boolean => offered[role]?.includes(name) ?? true;
  const wanted = named.map((name, role) => name ?? (role === 0 || allows(role, usual) ? usual : undefined));
  const names = wanted.slice(0, wanted.findLastIndex(Boolean) + 1).map((name, role) => {
    if (name && !allows(role, name)) throw noSuchStore(name, role, offered[role] ?? []);
    return name ?? before[role] ?? 'SM';
  });
  await sendSelection(phone, names);
  const after = (await readSelection(phone)).map(({ storage }) => storage);
  if (after.length === 0) return names;
  if (after.every((storage, role) => storage === (names[role] ?? storage))) return after;
  throw new PalmError('verify-failed', 'the phone accepted the choice of stores, but did not make it');
}
