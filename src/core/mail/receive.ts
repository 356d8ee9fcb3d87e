// Moves messages and reports from the phone into the inbox.
import type { PalmError } from '../error.ts';
import { acknowledge, type Indication } from '../phone/messages/indications.ts';
import { listStored } from '../phone/messages/listing.ts';
import { isPlainRefusal, usePduMode } from '../phone/messages/mode.ts';
import { readStored } from '../phone/messages/slots.ts';
import type { Phone } from '../phone/phone.ts';
import { tryDecodePdu } from '../sms/decode.ts';
import type { Slot, StoredPdu } from '../sms/message.ts';
import { withFileLock } from '../store/file-lock.ts';
import { clearFromPhone, type Clearance } from './clearing.ts';
import type { OnDamage } from './files.ts';
import { admit, mayHaveMoved, type Admission, type Sighting } from './inbox/admission.ts';
import { inboxPath, withInboxLock } from './inbox/folder.ts';
import { changeReceipt, readReceipts } from './inbox/receipts.ts';
import { isHeldBy, recognise } from './inbox/recognition.ts';
import { identify, imeiOf, type PhoneId } from './phone-id.ts';

/** A flood of messages must not keep one run going for ever. */
const MOST_PASSES = 5;

export interface ReceiveOptions {
  /** Leaves everything on the phone. */
  readonly keep: boolean;
  /** Takes delivery reports only. */
  readonly reportsOnly?: boolean;
  readonly onDamage: OnDamage;
  /** Called when messages are in the inbox, before they are deleted from the phone. */
  readonly onStored?: (ids: readonly number[]) => void | Promise<void>;
}

export interface Received {
  /** The messages and reports that this call added to the inbox. */
  readonly ids: readonly number[];
  /** Why PDUs that are in the inbox are still on the phone. The next call tries again. */
  readonly undeleted: readonly PalmError[];
}

const isReportPdu = ({ pdu }: { pdu: string }): boolean => tryDecodePdu(pdu)?.type === 'status-report';

/** The user's own drafts and sent messages are not. */
function isIncoming({ status, pdu }: StoredPdu): boolean {
  const type = tryDecodePdu(pdu)?.type;
  // A SIM files a report under the status of the message that it is about (3GPP TS 31.102, 4.2.25).
  return type === 'status-report' || (type !== 'submit' && (status === 'unread' || status === 'read'));
}

/** One modem can have several ports, and a run must not act on a listing that another has outdated. */
async function alone<T>(phone: Phone, work: () => Promise<T>): Promise<T> {
  await usePduMode(phone);
  const lock = inboxPath('phones', (await imeiOf(phone)) ?? 'unknown');
  return withFileLock(lock, work, { signal: phone.signal });
}

async function store(
  phone: Phone,
  seen: Omit<Sighting, 'identify'> & Partial<Sighting>,
  options: ReceiveOptions,
): Promise<Admission> {
  const admission = await admit({ identify: () => identify(phone), ...seen }, options.onDamage);
  if (admission.ids.length > 0) await options.onStored?.(admission.ids);
  return admission;
}

async function clear(phone: Phone, { receipts }: Admission, options: ReceiveOptions): Promise<Clearance[]> {
  const clearances: Clearance[] = [];
  // From the last index down, for phones that close the gap.
  for (const receipt of options.keep ? [] : receipts.toReversed()) {
    phone.progress({ stage: 'Clearing the phone', done: clearances.length, total: receipts.length });
    clearances.push(await clearFromPhone(phone, receipt, options.onDamage));
  }
  return clearances;
}

const errorsOf = (clearances: readonly Clearance[]): PalmError[] =>
  clearances.flatMap((clearance) => ('error' in clearance ? [clearance.error] : []));

/** Some phones show one memory under two names. A true twin is found once the first has been deleted. */
function withoutMirrors(listed: readonly StoredPdu[]): StoredPdu[] {
  const first = new Map(listed.toReversed().map((stored) => [`${stored.index} ${stored.pdu}`, stored]));
  return listed.filter((stored) => first.get(`${stored.index} ${stored.pdu}`) === stored);
}

async function receiveListed(phone: Phone, options: ReceiveOptions): Promise<Received> {
  const ids: number[] = [];
  for (let pass = 1; ; pass++) {
    const listed = (await listStored(phone)).filter(isIncoming);
    const pdus = withoutMirrors(listed);
    const wanted = options.reportsOnly ? isReportPdu : undefined;
    const admission = await store(phone, { pdus, isListing: true, wanted }, options);
    ids.push(...admission.ids);
    const clearances = await clear(phone, admission, options);
    const had = (outcome: Clearance['outcome']): boolean =>
      clearances.some((each) => each.outcome === outcome);
    const mayHoldMore =
      had('refilled') || (had('moved') && pass === 1) || (had('deleted') && pdus.length < listed.length);
    if (!mayHoldMore || pass === MOST_PASSES) return { ids, undeleted: errorsOf(clearances) };
  }
}

/** Takes everything that waits on the phone. */
export function receiveWaiting(phone: Phone, options: ReceiveOptions): Promise<Received> {
  return alone(phone, () => receiveListed(phone, options));
}

/** The PDUs that `receiveWaiting` would add to the inbox. It stores and deletes nothing. */
export async function previewWaiting(phone: Phone, onDamage: OnDamage): Promise<StoredPdu[]> {
  const pdus = withoutMirrors((await listStored(phone)).filter(isIncoming));
  const id = await identify(phone);
  const known = recognise(
    pdus,
    readReceipts(onDamage).filter((receipt) => isHeldBy(receipt, id)),
  );
  return pdus.filter((pdu) => !known.has(pdu));
}

async function receiveSlot(
  phone: Phone,
  slot: Slot,
  isReport: boolean,
  options: ReceiveOptions,
): Promise<Received> {
  const stored = await readStored(phone, slot).catch((error: unknown) => {
    if (isPlainRefusal(error)) return null;
    throw error;
  });
  // Some modems name the wrong store, and MT is only a view of the others.
  const isAsAnnounced =
    stored && slot.storage !== 'MT' && isIncoming(stored) && isReportPdu(stored) === isReport;
  if (!isAsAnnounced || mayHaveMoved(stored, await identify(phone), options.onDamage)) {
    return receiveListed(phone, options);
  }
  const admission = await store(phone, { pdus: [stored], isListing: false }, options);
  return { ids: admission.ids, undeleted: errorsOf(await clear(phone, admission, options)) };
}

/** The receipt stays until the phone has acknowledged the PDU, since the network would deliver it again. */
async function receiveDirect(phone: Phone, pdu: string, options: ReceiveOptions): Promise<Received> {
  const pdus = [{ pdu, status: 'unread', storage: null, index: null } as const];
  // There is no other copy, so it is stored even when the phone has gone.
  const identifyIfThere = (): Promise<PhoneId> => identify(phone).catch(() => ({ iccid: null, imei: null }));
  const { ids, receipts } = await store(
    phone,
    { pdus, isListing: false, identify: identifyIfThere },
    options,
  );
  if (await acknowledge(phone)) {
    for (const { name } of receipts)
      await withInboxLock(() => changeReceipt(name, { onPhone: false }, options.onDamage));
  }
  return { ids, undeleted: [] };
}

/** Takes the one PDU that the phone announced, and acknowledges it where that is expected. */
export function receiveAnnounced(
  phone: Phone,
  indication: Indication,
  options: ReceiveOptions,
): Promise<Received> {
  if (indication.kind === 'direct') return receiveDirect(phone, indication.pdu, options);
  return alone(phone, () => receiveSlot(phone, indication.slot, indication.isReport, options));
}
