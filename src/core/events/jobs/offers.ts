// The rules of offering a message to handlers: to whom, with what, and what their outcomes leave to do.
import { localIso } from '../../date/iso.ts';
import { saveAttachment } from '../../mail/inbox/attachments.ts';
import { inboxPath } from '../../mail/inbox/folder.ts';
import type { InboxMessage } from '../../mail/inbox/messages.ts';
import { isReport } from '../../mail/inbox/search.ts';
import type { App } from '../../store/apps.ts';
import { subscribes, type Launch } from '../apps/launch.ts';
import type { Outcome } from '../apps/run.ts';
import type { WatchEvent } from '../watch/event.ts';
import type { Offer } from './store.ts';

/** The pause after each failed attempt, in milliseconds. */
const PAUSES = [1000, 5000, 30_000, 300_000];
export const MOST_ATTEMPTS = PAUSES.length + 1;

const [ASK, RECEIVE] = ['ask-user', 'receive-data'];

/** The name under which `palm watch --exec` runs its command. No app can have it. */
export const EXEC = '--exec';

/** What one --exec command left undone is not for another to finish. */
export function handlerId({ name, command }: App): string {
  return name === EXEC ? `${EXEC} ${command.at(-1)}` : name;
}

export const isSameOffer = (a: Offer, b: Offer): boolean => a.app === b.app && a.topic === b.topic;

export function messageEvent(message: InboxMessage): WatchEvent {
  return { event: isReport(message) ? 'report' : 'sms', time: message.received, message };
}

export function firstOffers(message: InboxMessage, apps: readonly App[]): Offer[] {
  const topics = [messageEvent(message).event, ...(message.attachment ? [ASK, RECEIVE] : [])];
  const due = localIso();
  return topics.flatMap((topic) =>
    apps
      .filter((app) => subscribes(app, topic))
      .map((app) => ({ app: handlerId(app), topic, attempts: 0, due })),
  );
}

/** As on a Palm, an object is received only after everyone has been asked about it. */
export function isOpen({ topic }: Offer, all: readonly Offer[]): boolean {
  return topic !== RECEIVE || !all.some((offer) => offer.topic === ASK);
}

export function launchOf(message: InboxMessage, { topic, attempts }: Offer): Launch {
  const file = topic === RECEIVE ? saveAttachment(message, inboxPath('attachments')) : null;
  const object = topic === ASK || topic === RECEIVE ? { ...message.attachment, file } : {};
  return { topic, attempt: attempts + 1, params: { ...messageEvent(message), ...object } };
}

/** The offers without this one. An object that was not accepted is not received either. */
export function without(all: readonly Offer[], offer: Offer, isAccepted: boolean): Offer[] {
  const isRefused = offer.topic === ASK && !isAccepted;
  return all.filter((each) => !isSameOffer(each, offer) && !(isRefused && each.topic === RECEIVE));
}

/** `offer` is as it was before the attempt. */
export function afterOutcome(all: readonly Offer[], offer: Offer, outcome: Outcome): Offer[] {
  const pause = PAUSES[offer.attempts];
  if (!outcome.ok && pause !== undefined) {
    const due = new Date(Date.now() + pause).toISOString().replace('Z', '+00:00');
    return all.map((each) => (isSameOffer(each, offer) ? { ...each, due } : each));
  }
  const place = all.findIndex((each) => isSameOffer(each, offer));
  const isPassedOver = (each: Offer, at: number): boolean =>
    outcome.handled && at > place && each.topic === offer.topic;
  const rest = all.filter((each, at) => !isPassedOver(each, at));
  return without(rest, offer, outcome.ok && outcome.answer?.accept !== false);
}
