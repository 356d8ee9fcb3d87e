// Matches delivery reports to sent parts. The reference wraps at 256, so recipient, SIM and time decide too.
import { tryDecodePdu } from '../../sms/decode.ts';
import { decodeStatus, isReportOn } from '../../sms/delivery-status.ts';
import type { SendResult } from '../../sms/send-result.ts';
import { isSameSim } from '../../store/refused-codes.ts';
import { defineFormat, FLAG, listOf, objectOf, TEXT, TIME, WHOLE } from '../../text/json-shape.ts';
import { namesIn, readReplaceable, save, type OnDamage } from '../files.ts';
import { PHONE_ID, type PhoneId } from '../phone-id.ts';
import { partDelivery, withPart } from './entry.ts';
import { outboxPath, readEntryOrReport, withOutboxLock, writeEntry } from './store.ts';

const HOUR = 3_600_000;
/** Centres stamp reports in a wrong time zone often enough, and no two zones are further apart. */
const CLOCK_TOLERANCE = 26 * HOUR;
/** How long a flush keeps asking the phone for a report. `receive` matches later ones too. */
const LOOK_LIMIT = 7 * 24 * HOUR;
const USES_KEPT = 100;

/** One part that went out under a reference. */
interface Use {
  readonly id: string;
  /** From 1. */
  readonly part: number;
  readonly number: string;
  readonly time: string;
  readonly phone: PhoneId;
  /** No final report has come. */
  readonly open: boolean;
}

const FORMAT = defineFormat<{ uses: readonly Use[] }>('palm-outbox-reference', 1, {
  uses: listOf(
    objectOf<Use>({ id: TEXT, part: WHOLE, number: TEXT, time: TIME, phone: PHONE_ID, open: FLAG }),
  ),
});

const fileOf = (reference: number | string): string => outboxPath('references', `${reference}.json`);

function readUses(reference: number | string, onDamage: OnDamage): readonly Use[] {
  return readReplaceable(fileOf(reference), FORMAT, onDamage)?.uses ?? [];
}

export function expectReport(reference: number, use: Omit<Use, 'open'>, onDamage: OnDamage): Promise<void> {
  return withOutboxLock(() => {
    const uses = [...readUses(reference, onDamage), { ...use, open: true }].slice(-USES_KEPT);
    return save(fileOf(reference), FORMAT, { uses });
  });
}

export function awaitsReports(onDamage: OnDamage): boolean {
  const isRecent = ({ open, time }: Use): boolean => open && Date.now() - Date.parse(time) < LOOK_LIMIT;
  return namesIn(outboxPath('references'), /^(\d+)\.json$/).some((name) =>
    readUses(name, onDamage).some(isRecent),
  );
}

/** Needs the outbox's lock. False when the message is no longer there. */
async function applyStatus(
  reference: number,
  uses: readonly Use[],
  use: Use,
  statusCode: number,
  onDamage: OnDamage,
): Promise<boolean> {
  const entry = readEntryOrReport(use.id, onDamage);
  const part = entry?.parts[use.part - 1];
  // A part that was sent again has another reference, and a final report stands.
  if (entry && part?.reference === reference && [null, 'pending'].includes(partDelivery(part))) {
    await writeEntry(withPart(entry, use.part - 1, { statusCode }));
  }
  if (use.open && decodeStatus(statusCode).delivery !== 'pending') {
    await save(fileOf(reference), FORMAT, {
      uses: uses.map((each) => (each === use ? { ...use, open: false } : each)),
    });
  }
  return entry !== null;
}

/** Records a report, and gives the id of its message. Null for any other PDU. Doing it twice changes nothing. */
export async function matchReport(hex: string, phone: PhoneId, onDamage: OnDamage): Promise<string | null> {
  const report = tryDecodePdu(hex);
  if (report?.type !== 'status-report') return null;
  const { reference, statusCode } = report;
  if (reference === null || statusCode === null) return null;
  const stamp = report.time === null ? Date.now() : Date.parse(report.time);
  const distance = ({ time }: Use): number => Math.abs(stamp - Date.parse(time));

  return withOutboxLock(async () => {
    const uses = readUses(reference, onDamage);
    const [use] = uses
      .filter((each) => isSameSim(each.phone, phone) && isReportOn(report, each.number, reference))
      .filter((each) => distance(each) <= CLOCK_TOLERANCE)
      .sort((a, b) => distance(a) - distance(b) || Number(b.open) - Number(a.open));
    return use && (await applyStatus(reference, uses, use, statusCode, onDamage)) ? use.id : null;
  });
}

/** Records the reports that a send waited for by itself. */
export function noteDeliveries({ id, parts }: SendResult, onDamage: OnDamage): Promise<void> {
  return withOutboxLock(async () => {
    for (const [at, { reference, statusCode }] of parts.entries()) {
      if (reference === null || statusCode === null) continue;
      const uses = readUses(reference, onDamage);
      const use = uses.findLast((each) => each.id === id && each.part === at + 1);
      if (use) await applyStatus(reference, uses, use, statusCode, onDamage);
    }
  });
}
