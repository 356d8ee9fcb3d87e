// A job is what handlers still owe one message of the inbox. Its file goes when they owe nothing.
import { namesIn, readOrReport, remove, save, type OnDamage } from '../../mail/files.ts';
import { followLinks } from '../../store/atomic-file.ts';
import { withFileLock } from '../../store/file-lock.ts';
import { dataPath } from '../../store/home.ts';
import { acquireLock, type Lock } from '../../system/lock.ts';
import { defineFormat, listOf, objectOf, TEXT, TIME, WHOLE } from '../../text/json-shape.ts';

export interface Offer {
  readonly app: string;
  readonly topic: string;
  /** How often the handler has been started, counted before each start so that a crash counts too. */
  readonly attempts: number;
  readonly due: string;
}

const FORMAT = defineFormat<{ offers: readonly Offer[] }>('palm-handler-job', 1, {
  offers: listOf(objectOf<Offer>({ app: TEXT, topic: TEXT, attempts: WHOLE, due: TIME })),
});

const jobPath = (...names: string[]): string => dataPath('handlers', ...names);
const fileOf = (id: number): string => jobPath(`${id}.json`);

export function jobIds(): number[] {
  return namesIn(jobPath(), /^([1-9]\d*)\.json$/)
    .map(Number)
    .sort((a, b) => a - b);
}

/** In the order in which the handlers run. */
export function readOffers(id: number, onDamage: OnDamage): readonly Offer[] {
  return readOrReport(fileOf(id), FORMAT, onDamage)?.offers ?? [];
}

export function createJob(id: number, offers: readonly Offer[]): Promise<void> {
  return save(fileOf(id), FORMAT, { offers });
}

/** Reads the job afresh, since another run may be working on it too. */
export function changeOffers(
  id: number,
  change: (offers: readonly Offer[]) => readonly Offer[],
  onDamage: OnDamage,
): Promise<void> {
  return withFileLock(fileOf(id), async () => {
    const before = readOffers(id, onDamage);
    const after = before.length > 0 ? change(before) : before;
    if (after === before) return;
    if (after.length > 0) await createJob(id, after);
    else remove([fileOf(id)]);
  });
}

/** Held while the handler runs; null when another run holds it. The kernel frees it when its holder dies. */
export async function claimOffer(id: number, { topic, app }: Offer): Promise<Lock | null> {
  return (await acquireLock(`offer:${followLinks(fileOf(id))} ${topic} ${app}`, { wait: 0 })).lock;
}
