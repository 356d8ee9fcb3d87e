// Collects the delivery reports that arrive during a session, wherever the phone puts them. It reads the
// user's own stores as little as it can, since the phone marks what it shows as read.
import { tryDecodePdu } from '../../sms/decode.ts';
import { summarize, toMessage, type Slot, type StoredPdu } from '../../sms/message.ts';
import type { Pdu } from '../../sms/pdu.ts';
import { delay, Queue } from '../../timing.ts';
import type { Phone } from '../phone.ts';
import { acknowledge, enableIndications, readIndication, type Indication } from './indications.ts';
import { listStored } from './listing.ts';
import { isPlainRefusal } from './mode.ts';
import { deleteStored, readStored, writeStored } from './slots.ts';
import { messageStores, openStore } from './stores.ts';

const REPORT_STORE = 'SR';
/** A report that was not seen to arrive must be about a message this recent, by the centre's clock. */
const CLOCK_TOLERANCE = 600_000;

interface Arrival {
  readonly report: Pdu;
  /** Null for one that came straight to the line. */
  readonly stored: StoredPdu | null;
}

export class ReportWatch {
  private arrivals: Arrival[] = [];
  private readonly started = Date.now();
  /** The reports that were there before, or have been collected. */
  private readonly seen = new Set<string>();
  /** How many PDUs each store is known to hold, and how many more were announced as messages. */
  private readonly counts = new Map<string, { used: number; announced: number }>();
  private readonly announced: Slot[] = [];
  /** How many reports have turned up in SR without being matched to an announcement. */
  private unannounced = 0;
  private hasReportStore = false;
  private news = new AbortController();
  private readonly chores = new Queue();

  private constructor(private readonly phone: Phone) {}

  /** Call before sending, so that older reports can be told from new ones. */
  static async start(phone: Phone): Promise<ReportWatch> {
    const watch = new ReportWatch(phone);
    phone.channel.keepPdus((code) => watch.hear(readIndication(code)));
    phone.onClose('the reports on other messages', () => watch.keepUnclaimed());
    await enableIndications(phone);
    for (const storage of await messageStores(phone)) {
      await watch.survey(storage).catch((error: unknown) => {
        if (!isPlainRefusal(error)) throw error;
      });
    }
    return watch;
  }

  /** Returns when the phone announces something, or after this long. */
  async quiet(milliseconds: number): Promise<void> {
    await delay(milliseconds, AbortSignal.any([this.news.signal, this.phone.signal])).catch(() => undefined);
    this.phone.signal.throwIfAborted();
  }

  /** `thorough` also opens a store whose new PDUs were announced as messages, as some modems announce reports. */
  async look(thorough: boolean): Promise<void> {
    this.news = new AbortController();
    const announced = this.announced.splice(0);
    if (this.hasReportStore) {
      for (const stored of await this.list(REPORT_STORE)) if (this.collect(stored)) this.unannounced++;
    }
    for (const slot of announced) {
      // The slot that is named may be another's: some modems say SM for a report in SR.
      if (this.unannounced > 0) this.unannounced--;
      else if (this.collect(await readStored(this.phone, slot))) this.adjustCount(slot, 1);
    }
    for (const [storage, count] of this.counts) {
      const used = (await openStore(this.phone, storage)).used ?? 0;
      if (used <= count.used + (thorough ? 0 : count.announced) || this.announced.length > 0) continue;
      for (const stored of await this.list(storage)) this.collect(stored, this.started - CLOCK_TOLERANCE);
      this.counts.set(storage, { used, announced: 0 });
    }
  }

  /** Hands over the collected reports that are wanted, and takes them off the phone. */
  async claim(isWanted: (report: Pdu) => boolean): Promise<Pdu[]> {
    const claimed = this.arrivals.filter(({ report }) => isWanted(report));
    this.arrivals = this.arrivals.filter((arrival) => !claimed.includes(arrival));
    for (const { stored } of claimed) {
      // A report that stays on the phone does no harm, so it is still handed over.
      if (stored && (await deleteStored(this.phone, stored).catch(() => false))) this.adjustCount(stored, -1);
    }
    return claimed.map(({ report }) => report);
  }

  private async survey(storage: string): Promise<void> {
    if (storage === REPORT_STORE) {
      for (const { pdu } of await this.list(storage)) this.seen.add(pdu);
      this.hasReportStore = true;
    } else {
      this.counts.set(storage, { used: (await openStore(this.phone, storage)).used ?? 0, announced: 0 });
    }
  }

  private list(storage: string): Promise<StoredPdu[]> {
    return listStored(this.phone, { stores: [storage] });
  }

  private adjustCount({ storage }: Slot, change: number): void {
    const count = this.counts.get(storage);
    if (count) count.used += change;
  }

  /** True for a report that is new. */
  private collect(stored: StoredPdu | null, notBefore = -Infinity): boolean {
    const report = stored && !this.seen.has(stored.pdu) ? tryDecodePdu(stored.pdu) : null;
    if (report?.type !== 'status-report' || Date.parse(report.time ?? '1970') < notBefore) return false;
    this.seen.add(report.pdu);
    this.arrivals.push({ report, stored });
    return true;
  }

  private hear(indication: Indication | null): void {
    if (indication?.kind === 'direct') {
      const report = indication.isReport ? tryDecodePdu(indication.pdu) : null;
      if (report) this.arrivals.push({ report, stored: null });
      const settle = async (): Promise<void> => {
        if (!report) await this.keep(indication.pdu);
        await acknowledge(this.phone);
      };
      // A lost link or a cancel ends the wait by itself.
      this.chores.run(settle).catch(() => undefined);
    } else if (indication?.isReport) {
      this.announced.push(indication.slot);
    } else {
      const count = indication && this.counts.get(indication.slot.storage);
      if (count) count.announced++;
      return;
    }
    this.news.abort();
  }

  /** What came straight to the line exists nowhere else. */
  private async keep(pdu: string): Promise<void> {
    await writeStored(this.phone, pdu, 'unread', null).catch(() =>
      this.phone.warn(
        `this arrived meanwhile, and could not be stored: ${summarize(toMessage([{ pdu }]))} (${pdu})`,
      ),
    );
  }

  private keepUnclaimed(): Promise<void> {
    return this.chores.run(async () => {
      for (const { report, stored } of this.arrivals.splice(0)) if (!stored) await this.keep(report.pdu);
    });
  }
}
