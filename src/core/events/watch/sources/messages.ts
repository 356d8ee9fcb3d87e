// Moves messages into the inbox as they are announced, and at each poll for modems that announce nothing.
import type { Unsolicited } from '../../../at/request.ts';
import { hasCode, isRefusal } from '../../../error.ts';
import {
  receiveAnnounced,
  receiveWaiting,
  type Received,
  type ReceiveOptions,
} from '../../../mail/receive.ts';
import {
  enableIndications,
  readIndication,
  storeMessages,
  storeReports,
  type Indication,
} from '../../../phone/messages/indications.ts';
import { LISTING_HANGS } from '../../../phone/messages/listing.ts';
import { forgetStores } from '../../../phone/messages/stores.ts';
import type { Source, Turn } from '../source.ts';

/** With more announcements than this waiting, one listing is quicker than reading each. */
const MOST_SINGLE_READS = 4;

export class MessageSource implements Source {
  readonly kinds = ['sms', 'report'] as const;
  readonly needsSim = true;
  readonly isVital = true;
  private stored: Indication[] = [];
  /** The phone keeps no copy of these, so they outlive the turn and the connection. */
  private readonly direct: Indication[] = [];
  private wasRefused = false;
  private lastKnown: ReadonlyMap<string, unknown> | null = null;

  constructor(private readonly options: ReceiveOptions) {}

  listen(turn: Turn): void {
    this.stored = [];
    // Finding this out again would hold the port for half a minute after every other command.
    if (!turn.isFresh) turn.phone.known.set(LISTING_HANGS, this.lastKnown?.get(LISTING_HANGS));
    this.lastKnown = turn.phone.known;
    // Recorded first, so it runs last: after the phone has stopped sending PDUs to the line.
    turn.phone.onClose('the messages in hand', () => this.takeDirect(turn));
    const hear = (code: Unsolicited): void => {
      const indication = readIndication(code);
      if (!indication) return;
      (indication.kind === 'direct' ? this.direct : this.stored).push(indication);
      this.planTaking(turn);
    };
    turn.phone.channel.takeUnkept().forEach(hear);
    turn.phone.channel.keepPdus(hear);
  }

  async setUp({ phone }: Turn): Promise<void> {
    // These two last, so that what comes while the port is lent is stored.
    await storeMessages(phone);
    await storeReports(phone);
    await enableIndications(phone);
  }

  async poll(turn: Turn): Promise<void> {
    await this.takeDirect(turn);
    this.stored = [];
    // A modem that is still starting refuses or hides what it has later, and the watch must not go on believing it.
    forgetStores(turn.phone);
    try {
      if (this.wasRefused) {
        this.wasRefused = false;
        turn.phone.known.clear();
        await this.setUp(turn);
      }
      this.check(turn, await receiveWaiting(turn.phone, this.options));
    } catch (error) {
      this.wasRefused = isRefusal(error) || hasCode(error, 'unsupported');
      throw error;
    }
  }

  private planTaking(turn: Turn): void {
    turn.plan('announced', () => this.takeAnnounced(turn), { urgent: true });
  }

  private async takeAnnounced(turn: Turn): Promise<void> {
    await this.takeDirect(turn);
    const isSelective = this.options.reportsOnly === true;
    if (this.stored.length > (isSelective ? 0 : MOST_SINGLE_READS)) return this.poll(turn);
    const indication = this.stored.shift();
    if (this.stored.length > 0) this.planTaking(turn);
    if (indication) this.check(turn, await receiveAnnounced(turn.phone, indication, this.options));
  }

  private async takeDirect({ phone }: Turn): Promise<void> {
    for (let [first] = this.direct; first; [first] = this.direct) {
      await receiveAnnounced(phone, first, this.options);
      this.direct.shift();
    }
  }

  private check({ complain }: Turn, { undeleted: [error] }: Received): void {
    if (error) complain(error.within('a message is in the inbox but still on the phone'));
  }
}
