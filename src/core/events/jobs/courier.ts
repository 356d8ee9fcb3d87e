// Brings each message to its handlers at least once, across failures and crashes.
import { PalmError, toPalmError } from '../../error.ts';
import type { OnDamage } from '../../mail/files.ts';
import { readMark } from '../../mail/inbox/marks.ts';
import { readMessage, type InboxMessage } from '../../mail/inbox/messages.ts';
import { PRINTED } from '../../mail/inbox/reader.ts';
import type { App } from '../../store/apps.ts';
import type { Lock } from '../../system/lock.ts';
import type { Dispatcher, Turn } from '../apps/dispatcher.ts';
import { isAncestor, type Launch } from '../apps/launch.ts';
import type { Outcome } from '../apps/run.ts';
import {
  afterOutcome,
  firstOffers,
  handlerId,
  isOpen,
  isSameOffer,
  launchOf,
  MOST_ATTEMPTS,
  without,
} from './offers.ts';
import { changeOffers, claimOffer, createJob, jobIds, readOffers, type Offer } from './store.ts';

/** How long an offer waits for a handler that is gone, or for a watcher with the same --exec. */
const ORPHAN_LIFETIME = 7 * 86_400_000;

export interface CourierOptions {
  readonly dispatcher: Dispatcher;
  /** The handlers as they are now, in the order in which they run. */
  readonly apps: () => readonly App[];
  readonly onDamage: OnDamage;
  readonly complain: (error: PalmError) => void;
  /** Told when an offer that failed is due again, in milliseconds since 1970. */
  readonly onPostponed?: (id: number, due: number) => void;
}

/** Shared by the turns of one broadcast. */
interface Round {
  /** Another run has a handler at work on this message, and will see to those after it. */
  isTaken: boolean;
}

export class Courier {
  private readonly inHand = new Map<string, Round>();
  private readonly accepted: number[] = [];
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly options: CourierOptions) {}

  /** Notes who must get the message. Call it before the message counts as printed. */
  async accept(message: InboxMessage): Promise<void> {
    this.deliverAccepted();
    const offers = firstOffers(message, this.options.apps());
    if (offers.length === 0) return;
    await createJob(message.id, offers);
    this.accepted.push(message.id);
  }

  deliverAccepted(): void {
    this.deliverPrinted(this.accepted.splice(0));
  }

  /** Starts all that is due, whichever run left it. */
  deliverAll(): void {
    this.deliverPrinted(jobIds());
  }

  deliverAllAndWait(): Promise<void> {
    this.deliverAll();
    return this.idle();
  }

  deliver(id: number): void {
    const { dispatcher, onDamage } = this.options;
    const all = readOffers(id, onDamage);
    const keyOf = ({ topic, app }: Offer): string => `${id} ${topic} ${app}`;
    const due = all.filter(
      (offer) => Date.parse(offer.due) <= Date.now() && isOpen(offer, all) && !this.inHand.has(keyOf(offer)),
    );
    const apps = due.length > 0 ? this.options.apps() : [];
    for (const topic of new Set(due.map((offer) => offer.topic))) {
      const round: Round = { isTaken: false };
      const offers = due.filter((offer) => offer.topic === topic && !isAncestor(offer.app));
      const letGo = (offer: Offer): void =>
        void (this.inHand.get(keyOf(offer)) === round && this.inHand.delete(keyOf(offer)));
      const turns = offers.flatMap((offer) => {
        const app = apps.find((each) => handlerId(each) === offer.app);
        if (!app) return this.dropIfStale(id, offer);
        this.inHand.set(keyOf(offer), round);
        return this.turnOf(id, offer, app, round, () => letGo(offer));
      });
      this.track(dispatcher.play(turns).finally(() => offers.forEach(letGo)));
    }
  }

  /** Resolves when no handler is running or waiting for its turn. */
  async idle(): Promise<void> {
    while (this.running.size > 0) await Promise.all(this.running);
  }

  /** A message that does not count as printed will be accepted again, and must not have been handled by then. */
  private deliverPrinted(ids: readonly number[]): void {
    const last = ids.length > 0 ? (readMark(PRINTED, () => undefined) ?? 0) : 0;
    for (const id of ids) if (id <= last) this.deliver(id);
  }

  private track(work: Promise<unknown>): void {
    const tracked = work
      .catch((error: unknown) => this.options.complain(toPalmError(error)))
      .finally(() => this.running.delete(tracked));
    this.running.add(tracked);
  }

  private dropIfStale(id: number, offer: Offer): [] {
    if (Date.now() - Date.parse(offer.due) > ORPHAN_LIFETIME)
      this.track(changeOffers(id, (all) => without(all, offer, false), this.options.onDamage));
    return [];
  }

  private turnOf(id: number, planned: Offer, app: App, round: Round, letGo: () => void): Turn {
    let lock: Lock | null = null;
    let offer = planned;
    const begin = async (): Promise<Launch | null> => {
      lock = round.isTaken ? null : await claimOffer(id, offer);
      round.isTaken = !lock;
      let launch: Launch | null = null;
      try {
        const current =
          lock && readOffers(id, this.options.onDamage).find((each) => isSameOffer(each, offer));
        if (current && Date.parse(current.due) <= Date.now()) {
          offer = current;
          launch = await this.count(id, offer);
        }
        return launch;
      } finally {
        if (!launch) lock?.release();
      }
    };
    const end = async (outcome: Outcome): Promise<void> => {
      await this.settle(id, offer, outcome).finally(() => lock?.release());
      letGo();
      this.deliver(id);
    };
    return { app, begin, end };
  }

  /** Notes the attempt and gives its launch; null, with the offer dropped, when there is to be none. */
  private async count(id: number, offer: Offer): Promise<Launch | null> {
    const { onDamage } = this.options;
    const message = readMessage(id, onDamage);
    const launch = message && offer.attempts < MOST_ATTEMPTS ? launchOf(message, offer) : null;
    const counted = (each: Offer): Offer =>
      isSameOffer(each, offer) ? { ...each, attempts: each.attempts + 1 } : each;
    await changeOffers(id, (all) => (launch ? all.map(counted) : without(all, offer, false)), onDamage);
    if (message && !launch) this.giveUp(id, offer);
    return launch;
  }

  private async settle(id: number, offer: Offer, outcome: Outcome): Promise<void> {
    let left: Offer | undefined;
    const change = (all: readonly Offer[]): Offer[] => {
      const after = afterOutcome(all, offer, outcome);
      left = after.find((each) => isSameOffer(each, offer));
      return after;
    };
    await changeOffers(id, change, this.options.onDamage);
    if (left) this.options.onPostponed?.(id, Date.parse(left.due));
    else if (!outcome.ok) this.giveUp(id, offer);
  }

  private giveUp(id: number, { app }: Offer): void {
    const message = `the handler "${app}" had message ${id} ${MOST_ATTEMPTS} times, and does not get it again`;
    this.options.complain(
      new PalmError('handler-failed', message, { hint: 'The message stays in the inbox.' }),
    );
  }
}
