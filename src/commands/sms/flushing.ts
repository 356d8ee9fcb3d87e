// What `outbox flush` and `outbox retry` share: one session of sending, and its verdict.
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { preferred } from '../../cli/preference.ts';
import { hasCode, PalmError, toPalmError } from '../../core/error.ts';
import { catchingDirect } from '../../core/mail/direct.ts';
import type { OnDamage } from '../../core/mail/files.ts';
import { readMessage } from '../../core/mail/inbox/messages.ts';
import { toOutboxMessage, type OutboxMessage } from '../../core/mail/outbox/entry.ts';
import { dueEntries, flushDue, markInterrupted, type FlushOptions } from '../../core/mail/outbox/flush.ts';
import { awaitsReports } from '../../core/mail/outbox/reports.ts';
import { troubleWith } from '../../core/mail/outbox/result.ts';
import { readEntryOrReport } from '../../core/mail/outbox/store.ts';
import { receiveWaiting, type Received } from '../../core/mail/receive.ts';
import { startPeeking } from '../../core/phone/messages/peeking.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { decodeStatus } from '../../core/sms/delivery-status.ts';
import { readPrefs } from '../../core/store/prefs.ts';
import { count } from '../../core/text/words.ts';
import { soundAlarms } from './alarms.ts';
import { listOutboxMessages } from './outbox-listing.ts';
import { SMS_LEAVE } from './preferences.ts';

export interface FlushPlan extends Pick<FlushOptions, 'ids' | 'policy'> {
  /** The least time from the start of one message to the start of the next. */
  readonly gap?: number;
}

/** The messages that a run touched, each with what is wrong with it. */
class Tally {
  readonly messages = new Map<string, OutboxMessage>();
  readonly troubles = new Map<string, PalmError>();
  /** The causes that have been put down to a message. */
  readonly causes = new Set<PalmError | null>();
  sent = 0;

  readonly note = (message: OutboxMessage, cause: PalmError | null): void => {
    this.causes.add(cause);
    if (message.status === 'sent') this.sent++;
    this.put(message, troubleWith(message, cause));
  };

  noteReport(message: OutboxMessage): void {
    const code = message.parts.find(({ delivery }) => delivery === 'failed')?.statusCode ?? null;
    const hint = `\`palm sms outbox retry ${message.id}\` sends it again.`;
    const reason = code !== null && `the message was not delivered: ${decodeStatus(code).statusText}`;
    this.put(message, reason ? new PalmError('network-refused', reason, { hint }) : null);
  }

  private put(message: OutboxMessage, trouble: PalmError | null): void {
    this.messages.set(message.id, message);
    if (trouble) this.troubles.set(message.id, trouble.within(`${message.id} to ${message.number}`));
  }
}

const NOTHING: Received = { ids: [], undeleted: [] };

async function collectReports(phone: Phone, keep: boolean, onDamage: OnDamage): Promise<Received> {
  try {
    // Reports can lie among the user's unread messages.
    await startPeeking(phone);
    const received = await receiveWaiting(phone, { keep, reportsOnly: true, onDamage });
    for (const error of received.undeleted) phone.warn(error.message);
    return received;
  } catch (error) {
    // A modem with only text mode can send, but not show reports.
    if (hasCode(error, 'unsupported')) return NOTHING;
    throw error;
  }
}

async function sendDue(
  phone: Phone,
  { gap = 0, ...plan }: FlushPlan,
  tally: Tally,
  onDamage: OnDamage,
): Promise<void> {
  let earliest = 0;
  const proceed = async (): Promise<boolean> => {
    if (earliest > performance.now()) await phone.pause(earliest - performance.now());
    earliest = performance.now() + gap;
    return true;
  };
  const { elsewhere } = await flushDue(phone, { ...plan, onDamage, onResult: tally.note, proceed });
  for (const id of elsewhere)
    phone.warn(`${id} was begun with another SIM, and waits for it; a retry frees it`);
}

/** Every trouble is reported, and the gravest sets the exit code. */
function conclude({ out }: Context, tally: Tally, stop: PalmError | null): void {
  const errors = [...tally.troubles.values(), ...(stop && !tally.causes.has(stop) ? [stop] : [])];
  const [first] = errors;
  if (!first) return;
  if (errors.length === 1 && (tally.sent === 0 || first.exit >= 7)) throw first;
  for (const error of errors) out.error(error);
  const summary = `${count(tally.sent, 'message')} went out, with ${count(errors.length, 'problem')}`;
  const gravest = errors.find(({ exit }) => exit === 8) ?? errors.find(({ exit }) => exit >= 7);
  throw new PalmError(gravest?.code ?? (tally.sent > 0 ? 'partial' : (stop ?? first).code), summary, {
    hint: '`palm sms outbox list` shows what became of each.',
  });
}

/** Opens the port only when there is something to send, or a report to look for. */
export async function flushAndShow(context: Context, plan: FlushPlan, onDamage: OnDamage): Promise<void> {
  const keep = preferred(readPrefs(), SMS_LEAVE) === true;
  const wantsReports = (): boolean => plan.ids === undefined && awaitsReports(onDamage);
  const tally = new Tally();
  let stop: PalmError | null = null;
  try {
    for (const message of await markInterrupted(onDamage)) tally.note(message, null);
    if (plan.ids === undefined) await soundAlarms(context, onDamage);
    if (dueEntries(onDamage).length > 0 || wantsReports()) {
      await withPhone(context, 'Sending', async (phone) => {
        const { ids } = await catchingDirect(phone, onDamage, async () => {
          await sendDue(phone, plan, tally, onDamage);
          return wantsReports() ? collectReports(phone, keep, onDamage) : NOTHING;
        });
        for (const id of new Set(ids.flatMap((each) => readMessage(each, onDamage)?.outboxId ?? []))) {
          const entry = readEntryOrReport(id, onDamage);
          if (entry) tally.noteReport(toOutboxMessage(entry));
        }
      });
    }
  } catch (error) {
    stop = toPalmError(error);
    if (tally.messages.size === 0) throw stop;
  }
  try {
    await listOutboxMessages(context.out, [...tally.messages.values()], 'Nothing is due.');
  } finally {
    // A doubt about a message is told once, so it must not hide behind a failure to print.
    conclude(context, tally, stop);
  }
}
