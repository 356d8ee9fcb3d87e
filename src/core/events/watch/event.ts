// What `palm watch` reports.
import type { PalmError } from '../../error.ts';
import type { ExpansionEvent } from '../../expansion/events.ts';
import type { InboxMessage } from '../../mail/inbox/messages.ts';
import type { OutboxMessage } from '../../mail/outbox/entry.ts';
import type { Battery } from '../../phone/battery.ts';
import type { Call, CallState } from '../../phone/calls/list.ts';
import type { Registration } from '../../phone/network/registration.ts';
import type { Signal } from '../../phone/network/signal.ts';
import type { UssdAnswer } from '../../phone/network/ussd-text.ts';
import type { PacketEvent } from '../../phone/packet/events.ts';
import type { Step } from '../../phone/toolkit/dialogue.ts';

export interface CallChange extends Omit<Call, 'id' | 'state'> {
  /** Null for a call that the phone announces but does not list. */
  readonly id: number | null;
  readonly state: CallState | 'ended';
  readonly withheld: boolean;
  /** It came in, and ended without being answered. */
  readonly missed: boolean;
}

interface CardChange extends Omit<ExpansionEvent, 'event' | 'time'> {
  readonly state: ExpansionEvent['event'];
}

interface EventData {
  readonly sms: { readonly message: InboxMessage };
  readonly report: { readonly message: InboxMessage };
  readonly outbox: { readonly message: OutboxMessage; readonly error: PalmError | null };
  readonly call: CallChange;
  readonly signal: Signal;
  readonly network: Registration;
  readonly ussd: UssdAnswer;
  readonly battery: Battery;
  readonly packet: PacketEvent;
  readonly toolkit: Step;
  readonly connection: {
    readonly state: 'up' | 'down';
    readonly port: string;
    readonly error: PalmError | null;
  };
  readonly card: CardChange;
}

/** An event before it is given its time. */
export type News = { [K in keyof EventData]: { readonly event: K } & EventData[K] }[keyof EventData];

export type WatchEvent = News & { readonly time: string };
