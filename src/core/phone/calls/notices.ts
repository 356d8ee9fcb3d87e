// What a phone says of calls without being asked: 3GPP TS 27.007, 6.11, 7.6 and 7.12, and the vendors' own codes.
import { parseFields } from '../../at/fields.ts';
import type { Phone } from '../phone.ts';
import { numberAt, type CallMode } from './list.ts';

export interface Caller {
  readonly number: string | null;
  readonly withheld: boolean;
}

export type CallNotice =
  | { readonly kind: 'ring'; readonly mode: CallMode | null }
  | ({ readonly kind: 'caller' } & Caller)
  | ({ readonly kind: 'waiting'; readonly mode: CallMode | null } & Caller)
  | { readonly kind: 'answered' }
  /** `cause` is one of 3GPP TS 24.008, table 10.5.123. */
  | { readonly kind: 'ended'; readonly line: string; readonly cause: number | null };

export interface IncomingCall extends Caller {
  readonly mode: CallMode | null;
  /** It came during another call. */
  readonly waiting: boolean;
}

const CAUSES: Readonly<Record<string, number>> = { BUSY: 17, 'NO ANSWER': 19 };
const MODES_BY_CLASS: Readonly<Record<number, CallMode>> = { 1: 'voice', 2: 'data', 4: 'fax' };
/** How long after RING its +CLIP may come. */
const CALLER_WAIT = 200;
/** Rings come every 3 to 6 s; after a longer silence the next one is another call's. */
export const RING_GAP = 8000;

/** Null for a line that is not about a call. */
export function parseCallNotice(line: string): CallNotice | null {
  if (line === 'RING') return { kind: 'ring', mode: null };
  if (line.startsWith('+CRING:')) {
    const mode = /VOICE|VGC|VBC/.test(line)
      ? 'voice'
      : /FAX/.test(line)
        ? 'fax'
        : /SYNC/.test(line)
          ? 'data'
          : null;
    return { kind: 'ring', mode };
  }
  if (/^\+(CLIP|CCWA): *("|,|\+?\d{3})/.test(line)) {
    const row = parseFields(line);
    const number = numberAt(row, 0);
    if (line.startsWith('+CLIP')) return { kind: 'caller', number, withheld: row.int(5) === 1 };
    return {
      kind: 'waiting',
      number,
      withheld: row.int(4) === 1,
      mode: MODES_BY_CLASS[row.int(2) ?? 0] ?? null,
    };
  }
  if (/^(\^CONN:|CONNECT\b|VOICE CALL: *BEGIN)/.test(line)) return { kind: 'answered' };
  if (line.startsWith('^CEND:')) return { kind: 'ended', line, cause: parseFields(line).int(3) };
  const ends = /^(NO CARRIER$|BUSY$|NO ANSWER$|NO DIAL ?TONE$|HANGUP:|MISSED_CALL:|VOICE CALL: *END)/;
  return ends.test(line) ? { kind: 'ended', line, cause: CAUSES[line] ?? null } : null;
}

/** Returns the function that stops listening. */
export function onCallNotice(phone: Phone, listener: (notice: CallNotice) => void): () => void {
  return phone.channel.onUnsolicited(({ line }) => {
    const notice = parseCallNotice(line);
    if (notice) listener(notice);
  });
}

/** Has the phone name its callers and announce waiting calls, where it can. */
export async function enableCallNotices(phone: Phone): Promise<void> {
  // These stay on, since reading +CLIP first would ask the network and take seconds.
  const apply = async (): Promise<void> => {
    for (const command of ['AT+CLIP=1', 'AT+CCWA=1']) await phone.attempt(command);
  };
  await phone.change('the caller display', { apply, restore: null });
}

/** Tells of each call once, however often it rings. Returns the function that stops listening. */
export function onIncomingCall(phone: Phone, listener: (call: IncomingCall) => void): () => void {
  let ringing: { mode: CallMode | null; heard: number; told: Caller | null } | null = null;
  let timer: NodeJS.Timeout | undefined;
  const tell = ({ number, withheld }: Caller, waiting = false): void => {
    clearTimeout(timer);
    if (!ringing) return;
    const { told, mode } = ringing;
    ringing.told = { number: number ?? told?.number ?? null, withheld };
    const isAnother = told?.number && number && told.number !== number;
    if (!told || isAnother) listener({ number, withheld, mode, waiting });
  };
  const unknown = (): void => tell({ number: null, withheld: false });
  const stop = onCallNotice(phone, (notice) => {
    if (notice.kind === 'ended' || notice.kind === 'answered') {
      unknown();
      ringing = null;
      return;
    }
    const now = performance.now();
    if (!ringing || now - ringing.heard > RING_GAP) ringing = { mode: null, heard: now, told: null };
    ringing.heard = now;
    if (notice.kind !== 'caller') ringing.mode = notice.mode;
    clearTimeout(timer);
    if (notice.kind === 'ring') timer = setTimeout(unknown, CALLER_WAIT);
    else tell(notice, notice.kind === 'waiting');
  });
  return () => {
    clearTimeout(timer);
    stop();
  };
}
