// Prints events in order and passes them to the handlers, at its own pace: the phone never waits for it.
import type { Output } from '../../cli/output.ts';
import { openPatientOutput } from '../../cli/patient-output.ts';
import { PalmError, toPalmError } from '../../core/error.ts';
import { localIso } from '../../core/date/iso.ts';
import { messageEvent } from '../../core/events/jobs/offers.ts';
import type { EventKind } from '../../core/events/topics.ts';
import type { News, WatchEvent } from '../../core/events/watch/event.ts';
import { readMark } from '../../core/mail/inbox/marks.ts';
import type { InboxMessage } from '../../core/mail/inbox/messages.ts';
import { openReader, PRINTED, type Reader } from '../../core/mail/inbox/reader.ts';
import { safeJson } from '../../core/text/escape.ts';
import { Queue } from '../../core/timing.ts';
import { describeEvent } from './describe.ts';
import type { Handling } from './handling.ts';

/** Events past this many that nobody reads are dropped. Messages wait in the inbox instead. */
const LONGEST_BACKLOG = 10_000;
/** The reader of a watch for reports alone, which must leave messages for another run to print. */
const REPORTS_ONLY = 'reports';

export interface PublisherOptions {
  readonly out: Output;
  readonly kinds: readonly EventKind[];
  readonly count: number;
  readonly handling: Handling;
  readonly complain: (error: PalmError) => void;
}

export class Publisher {
  private readonly ending = new AbortController();
  /** Aborted once the count is reached or the output has failed. */
  readonly done = this.ending.signal;
  /** Why the output failed. */
  failure: PalmError | null = null;
  private readonly write = openPatientOutput();
  private readonly queue = new Queue();
  private reader: Reader | null = null;
  private backlog = 0;
  private printed = 0;
  private willReadInbox = false;

  constructor(private readonly options: PublisherOptions) {}

  async openInbox(signal: AbortSignal): Promise<void> {
    const { kinds, complain: onDamage } = this.options;
    const settings = { onDamage, signal: AbortSignal.any([signal, this.done]) };
    if (kinds.includes('sms')) this.reader = await openReader(PRINTED, { ...settings, start: 'oldest' });
    else if (kinds.includes('report'))
      this.reader = await openReader(REPORTS_ONLY, { ...settings, start: 'next' });
  }

  tell(news: News): void {
    if (!this.options.kinds.includes(news.event)) return;
    if (this.backlog >= LONGEST_BACKLOG)
      return this.options.complain(
        new PalmError('write-failed', 'nothing reads the output, so events are dropped', {
          hint: 'Messages wait in the inbox.',
        }),
      );
    const stamped = Object.assign({ event: news.event, time: localIso() }, news);
    this.enqueue(() => this.publish(stamped));
  }

  /** Prints the messages that are new in the inbox, whichever run put them there. */
  readInbox(): void {
    const { reader } = this;
    if (!reader || this.willReadInbox) return;
    this.willReadInbox = true;
    this.enqueue(async () => {
      this.willReadInbox = false;
      await reader
        .takeNew((message) => this.take(message))
        .finally(() => this.options.handling.courier.deliverAccepted());
    });
  }

  /** Resolves when all that was told has been printed. */
  idle(): Promise<void> {
    return this.queue.run(() => undefined);
  }

  private enqueue(step: () => Promise<void>): void {
    this.backlog++;
    void this.queue
      .run(() => (this.done.aborted ? undefined : step()))
      .catch((thrown: unknown) => {
        const error = toPalmError(thrown);
        if (!this.done.aborted && error.exit < 130) this.options.complain(error);
      })
      .finally(() => this.backlog--);
  }

  private async take(message: InboxMessage): Promise<void> {
    const { kinds, handling, complain } = this.options;
    const event = messageEvent(message);
    if (kinds.includes('sms')) {
      await handling.courier.accept(message);
      if (kinds.includes(event.event)) await this.print(event);
    } else if (event.event === 'report' && message.id > (readMark(PRINTED, complain) ?? 0))
      await this.publish(event);
  }

  private async publish(event: WatchEvent): Promise<void> {
    await this.print(event);
    this.options.handling.broadcast(event.event, event);
  }

  private async print(event: WatchEvent): Promise<void> {
    const { out, count } = this.options;
    try {
      await this.write(`${out.json ? safeJson(event) : describeEvent(out, event)}\n`);
    } catch (error) {
      this.ending.abort((this.failure = toPalmError(error)));
      throw error;
    }
    if (++this.printed === count) this.ending.abort(new PalmError('cancelled', 'the count is reached'));
  }
}
