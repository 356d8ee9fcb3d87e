// The state of the phone as a whole. Reading it switches nothing on, and asks nobody for a PIN.
import { readBattery, type Battery } from './battery.ts';
import { readSubscriber, readIdentity, type Identity, type Subscriber } from './identity.ts';
import { messageStores, openStore, readSelection } from './messages/stores.ts';
import { readOperator } from './network/operators.ts';
import { readRegistration, type RegistrationState } from './network/registration.ts';
import { readSignal, type Signal } from './network/signal.ts';
import type { Technology } from './network/technology.ts';
import { unlessLacking } from './optional.ts';
import type { Phone } from './phone.ts';
import { listBooks, selectBook } from './phonebook/selection.ts';
import { isRadioOn } from './radio.ts';
import { isSimUsable, lookAtSim } from './sim-look.ts';
import type { SimState } from './sim.ts';

export interface StorageUse {
  readonly storage: string;
  readonly used: number | null;
  readonly capacity: number | null;
}

export interface Status extends Identity, Subscriber {
  readonly sim: SimState | null;
  readonly radio: boolean | null;
  readonly operator: string | null;
  readonly operatorId: string | null;
  readonly registration: RegistrationState | null;
  readonly registered: boolean | null;
  readonly technology: Technology | null;
  readonly signal: Signal | null;
  /** In percent. */
  readonly battery: number | null;
  readonly powerSource: Battery['source'];
  readonly contacts: readonly StorageUse[] | null;
  readonly messages: readonly StorageUse[] | null;
}

export async function readStatus(phone: Phone): Promise<Status> {
  const identity = await readIdentity(phone);
  const sim = await lookAtSim(phone);
  const usable = isSimUsable(sim);
  const subscriber = await readSubscriber(phone, sim);
  const radio = await isRadioOn(phone);
  // A SIM that is still starting is a finding: no command waits for it.
  const once = sim === 'busy';
  const registration = once ? null : await unlessLacking(phone, () => readRegistration(phone));
  const isOnNetwork = usable && registration?.registered !== false;
  const operator = isOnNetwork ? await unlessLacking(phone, () => readOperator(phone)) : null;
  const signal = await unlessLacking(phone, () => readSignal(phone, { once }));
  const battery = await unlessLacking(phone, () => readBattery(phone, { once }));
  return {
    ...identity,
    ...subscriber,
    sim,
    radio,
    operator: operator?.name ?? operator?.id ?? null,
    operatorId: operator?.id ?? null,
    registration: registration?.state ?? null,
    registered: registration?.registered ?? null,
    technology: operator?.technology ?? registration?.technology ?? null,
    signal,
    battery: battery?.percent ?? null,
    powerSource: battery?.source ?? null,
    contacts: usable ? await unlessLacking(phone, () => contactUse(phone)) : null,
    messages: usable ? await unlessLacking(phone, () => messageUse(phone)) : null,
  };
}

async function contactUse(phone: Phone): Promise<StorageUse[] | null> {
  const uses: StorageUse[] = [];
  for (const storage of (await listBooks(phone)).filter((book) => book === 'SM' || book === 'ME')) {
    const status = await unlessLacking(phone, () => selectBook(phone, storage));
    if (status) uses.push({ storage, used: status.used, capacity: status.total });
  }
  return uses.length > 0 ? uses : null;
}

async function messageUse(phone: Phone): Promise<StorageUse[] | null> {
  const uses: StorageUse[] = [];
  const selected = await readSelection(phone);
  for (const storage of (await messageStores(phone)).filter((name) => name !== 'SR')) {
    const counted = selected.find((each) => each.storage === storage && each.used !== null);
    const use = counted ?? (await unlessLacking(phone, () => openStore(phone, storage)));
    if (use && use.used !== null) uses.push(use);
  }
  return uses.length > 0 ? uses : null;
}
