// A USSD dialogue with the network: 3GPP TS 27.007, 7.15.
import type { ErrorCode } from '../../error-table.ts';
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import { formatDuration } from '../../text/duration.ts';
import { toSeptets } from '../../text/gsm-alphabet.ts';
import { toHex, toUcs2 } from '../../text/ucs2.ts';
import { Backoff } from '../../timing.ts';
import { useCharset } from '../charset-selection.ts';
import type { Charset } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { needRadio } from '../radio.ts';
import { needSim } from '../sim.ts';
import { packUssd, parseUssd, type UssdAnswer } from './ussd-text.ts';

const ANSWER_TIMEOUT = 30_000;
/** How long an "ended" with no text may still be followed by the answer. */
const ENDED_GRACE = 2000;
const LOOK_EVERY = 50;
const [DEFAULT_SCHEME, UCS2_SCHEME] = [15, 72];

const FAILURES: Partial<Record<UssdAnswer['status'], readonly [ErrorCode, message: string, hint?: string]>> =
  {
    'answered-elsewhere': ['refused', 'another program on the phone answered the network'],
    'not-supported': [
      'network-refused',
      'the network does not support this request',
      "Check the operator's codes.",
    ],
    'timed-out': ['network-timeout', 'the network timed out'],
  };

const isAnswer = (line: string): boolean => line.startsWith('+CUSD:');
/** A bare "ended" may be the echo of a cancel. */
const isTelling = ({ status, text, data }: UssdAnswer): boolean =>
  status !== 'ended' || (text ?? data) !== null;

export interface UssdOptions {
  /** Answer a menu that is open already, instead of starting afresh. */
  readonly resume?: boolean;
  /** Leave a menu open at the end. */
  readonly keepOpen?: boolean;
  /** The phone speaks packed 7-bit hex. */
  readonly packed?: boolean;
}

/**
 * Ends any session. Some modems answer with errors, even after the OK, which a handshake then absorbs.
 * With `insist`, a phone that has no USSD is an error.
 */
export async function cancelUssd(phone: Phone, { insist = false } = {}): Promise<void> {
  const reply = await phone.attempt('AT+CUSD=2', {
    isUnsolicited: isAnswer,
    once: true,
    timeout: ANSWER_TIMEOUT,
  });
  phone.channel.loseStep();
  if (!reply && insist && !(await phone.supports('+CUSD')))
    throw new PalmError('unsupported', 'the phone does not support USSD');
}

export class UssdDialogue {
  private heard: string[] = [];
  /** Until the phone has taken one string, it is not known which form it wants. */
  private formIsKnown = false;

  private constructor(
    private readonly phone: Phone,
    private readonly charset: Charset,
    private packed: boolean,
    private readonly keepOpen: boolean,
    private readonly resumed: boolean,
  ) {
    phone.channel.onUnsolicited(({ line }) => isAnswer(line) && this.heard.push(line));
  }

  static async open(
    phone: Phone,
    { resume = false, keepOpen = false, packed }: UssdOptions = {},
  ): Promise<UssdDialogue> {
    await needRadio(phone);
    await needSim(phone);
    const wasOff = (await phone.attempt('AT+CUSD?'))?.rows.at(-1)?.int(0) === 0;
    // A menu that an earlier run left open would take the code as its reply.
    if (!resume) await cancelUssd(phone);
    // Not UCS2, under which modems disagree on whether the code is hex.
    const charset = await useCharset(phone, ['UTF-8', 'GSM', '8859-1', 'IRA']);
    if (wasOff && !keepOpen) phone.onClose('+CUSD', () => phone.attempt('AT+CUSD=0'));
    packed ||= (await phone.attempt('AT^USSDMODE?'))?.rows.at(-1)?.int(0) === 1;
    return new UssdDialogue(phone, charset, packed, keepOpen, resume);
  }

  /** Sends a code or a reply, once, and gives the network's answer. Throws unless that is a good one. */
  async send(text: string): Promise<UssdAnswer> {
    const leaveAlone = this.phone.onClose('the USSD session', () => cancelUssd(this.phone));
    const isCode = !this.formIsKnown && !this.resumed;
    this.heard = [];
    let answer: UssdAnswer;
    try {
      await this.transmit(text);
      answer = await this.awaitAnswer();
    } catch (error) {
      if (!hasCode(error, 'timeout', 'link-lost', 'phone-restarted', 'no-reply')) throw error;
      throw new PalmError('outcome-unknown', `the USSD request may have gone out: ${error.message}`, {
        hint: 'If it buys or changes something, check that before you send it again.',
      });
    }
    if (answer.status !== 'open' || this.keepOpen) leaveAlone();
    if (isCode && !isTelling(answer))
      throw new PalmError('network-refused', 'the network ended the session without an answer');
    const failure = FAILURES[answer.status];
    if (!failure) return answer;
    throw new PalmError(failure[0], [failure[1], answer.text].filter(Boolean).join(': '), {
      device: this.heard.at(-1)?.split(',')[0],
      hint: failure[2],
    });
  }

  private async transmit(text: string): Promise<void> {
    const septets = toSeptets(text);
    const string = septets && (this.packed ? `"${packUssd(septets)}"` : this.charset.literal(text));
    const values = string ? `${string},${DEFAULT_SCHEME}` : `"${toHex(toUcs2(text))}",${UCS2_SCHEME}`;
    try {
      await this.phone.send(`AT+CUSD=1,${values}`, {
        isUnsolicited: isAnswer,
        once: true,
        timeout: ANSWER_TIMEOUT,
      });
    } catch (error) {
      if (!isRefusal(error)) throw error;
      // The network's answer outweighs an error beside it.
      if (this.answers().some(isTelling)) return;
      // Only an error that faults the form shows that nothing went out.
      const faultsForm = error.code !== 'unsupported' && /^ERROR$|: ?(25|50)$/.test(error.device);
      if (!faultsForm || !string || this.packed || this.formIsKnown) throw error;
      this.packed = true;
      await this.transmit(text).catch((second: unknown) => {
        throw isRefusal(second) && second.device === error.device ? error : second;
      });
    }
    this.formIsKnown = true;
  }

  private answers(): UssdAnswer[] {
    return this.heard.flatMap((line) => parseUssd(line, this.charset, this.packed) ?? []);
  }

  private async awaitAnswer(): Promise<UssdAnswer> {
    const { phone } = this;
    phone.progress({ stage: 'Waiting for the network' });
    const limit = phone.options.timeout ?? ANSWER_TIMEOUT;
    const patience = new Backoff(limit, phone.signal, LOOK_EVERY);
    for (let graceEnds = Infinity, waiting = true; ; waiting = await patience.next()) {
      const answers = this.answers();
      const telling = answers.find(isTelling);
      if (telling) return telling;
      if (answers[0]) graceEnds = Math.min(graceEnds, performance.now() + ENDED_GRACE);
      if (answers[0] && (!waiting || performance.now() >= graceEnds)) return answers[0];
      if (!waiting) throw new PalmError('timeout', `no answer came within ${formatDuration(limit)}`);
    }
  }
}
