// Waits for the delivery report of every part of a message that was sent.
import { PalmError, toPalmError } from '../../error.ts';
import { decodeStatus, isReportOn } from '../../sms/delivery-status.ts';
import { deliveryOf, type PartResult, type SendResult } from '../../sms/send-result.ts';
import { formatDuration } from '../../text/duration.ts';
import type { Phone } from '../phone.ts';
import type { ReportWatch } from './report-watch.ts';

/** The stores are polled too, since some modems announce on another port. */
const FIRST_POLL = 250;
const LONGEST_POLL = 5000;

const isPending = ({ delivery }: PartResult): boolean => delivery === 'pending';

/** Null when every part was delivered. */
export function verdict(
  parts: readonly PartResult[],
  interruption: PalmError | null,
  limit: number,
): PalmError | null {
  const reason = (part: PartResult | undefined): string | null =>
    typeof part?.statusCode === 'number' ? decodeStatus(part.statusCode).statusText : null;
  const failure = reason(parts.find(({ delivery }) => delivery === 'failed'));
  if (failure) {
    return new PalmError('network-refused', `the message was sent, but not delivered: ${failure}`, {
      hint: 'Check the number, or try again later.',
    });
  }
  if (!parts.some(isPending)) return null;
  if (interruption && interruption.exit >= 130) return interruption.within('the message was sent');
  const latest = reason(parts.find(isPending));
  const why =
    interruption?.message ??
    `no final report came within ${formatDuration(limit)}${latest ? ` (${latest})` : ''}`;
  return new PalmError('outcome-unknown', `the message was sent, but its delivery is unconfirmed: ${why}`, {
    hint: 'It may still arrive. Do not send it again before you have checked.',
  });
}

/** The result with each part's delivery. Never throws, as that would hide that the message was sent. */
export async function awaitDelivery(
  phone: Phone,
  watch: ReportWatch,
  sent: SendResult,
  limit: number,
): Promise<SendResult> {
  const parts = sent.parts.map((part): PartResult => ({ ...part, delivery: 'pending' }));
  const deadline = performance.now() + limit;
  const claim = async (): Promise<void> => {
    for (const [at, { reference }] of parts.entries()) {
      for (const { delivery, statusCode } of await watch.claim((report) =>
        isReportOn(report, sent.number, reference),
      )) {
        const part = parts[at];
        if (part && isPending(part)) parts[at] = { ...part, delivery, statusCode };
      }
    }
  };
  let interruption: PalmError | null = null;
  try {
    for (
      let pause = FIRST_POLL, over = false;
      !over && parts.some(isPending);
      pause = Math.min(pause * 2, LONGEST_POLL)
    ) {
      const done = parts.filter((part) => !isPending(part)).length;
      phone.progress({
        stage: 'Waiting for the report',
        message: parts.length > 1 ? `${done}/${parts.length}` : undefined,
      });
      await watch.quiet(Math.max(0, Math.min(pause, deadline - performance.now())));
      over = performance.now() >= deadline;
      await watch.look(over);
      await claim();
    }
  } catch (error) {
    interruption = toPalmError(error);
    await claim();
  }
  return { ...sent, parts, delivery: deliveryOf(parts), error: verdict(parts, interruption, limit) };
}
