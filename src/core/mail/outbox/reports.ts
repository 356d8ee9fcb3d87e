// Matches delivery reports to sent parts. The reference wraps at 256, so recipient, SIM and time decide too.
import { sameNumber } from '../../sms/address.ts';
import { tryDecodePdu } from '../../sms/decode.ts';
import { decodeStatus } from '../../sms/delivery-status.ts';
import { isSameSim } from '../../store/refused-codes.ts';
import { namesIn, readReplaceable, save, type OnDamage } from '../files.ts';
import { PHONE_ID, type PhoneId } from '../phone-id.ts';
import { defineFormat, FLAG, listOf, objectOf, TEXT, TIME, WHOLE } from '../shape.ts';
import { deliveryOf, withPart } from './entry.ts';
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

/** Records a report, and gives the id of its message. Null for any other PDU. Doing it twice changes nothing. */
export async function matchReport(hex: string, phone: PhoneId, onDamage: OnDamage): Promise<string | null> {
  const report = tryDecodePdu(hex);
  if (report?.type !== 'status-report') return null;
  const { reference, number, statusCode } = report;
  if (reference === null || statusCode === null) return null;
  const stamp = report.time === null ? Date.now() : Date.parse(report.time);
  const distance = ({ time }: Use): number => Math.abs(stamp - Date.parse(time));

  return withOutboxLock(async () => {
    const uses = readUses(reference, onDamage);
    const [use] = uses
      .filter((each) => isSameSim(each.phone, phone) && (!number || sameNumber(each.number, number)))
      .filter((each) => distance(each) <= CLOCK_TOLERANCE)
      .sort((a, b) => distance(a) - distance(b) || Number(b.open) - Number(a.open));
    const entry = use && readEntryOrReport(use.id, onDamage);
    const part = entry?.parts[(use?.part ?? 0) - 1];
    if (!use || !entry || !part) return null;
    // A part that was sent again has another reference, and a final report stands.
    const isCurrent = part.reference === reference && [null, 'pending'].includes(deliveryOf(part));
    if (isCurrent) await writeEntry(withPart(entry, use.part - 1, { statusCode }));
    if (use.open && decodeStatus(statusCode).delivery !== 'pending') {
      await save(fileOf(reference), FORMAT, {
        uses: uses.map((each) => (each === use ? { ...use, open: false } : each)),
      });
    }
    return entry.id;
  });
}
