// Announcements of new messages and reports: 3GPP TS 27.005, 3.4.1 and 4.6.
import { parseFields } from '../../at/fields.ts';
import type { Unsolicited } from '../../at/request.ts';
import { toPalmError } from '../../error.ts';
import type { Slot } from '../../sms/message.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';
import { withCentre } from './entries.ts';
import { isPlainRefusal, usePduMode } from './mode.ts';

export type Indication =
  /** The slot is a hint: some modems name the wrong store for a report. */
  | { readonly kind: 'stored'; readonly isReport: boolean; readonly slot: Slot }
  /** The phone keeps no copy. Call `acknowledge` once it is safe. */
  | { readonly kind: 'direct'; readonly isReport: boolean; readonly pdu: string };

/** <mode>, <mt>, <bm>, <ds> and <bfr>. */
type Routing = readonly number[];

const [MODE, MT, BM, DS, BFR] = [0, 1, 2, 3, 4];
const STORE_MESSAGES = 1;
const STORE_REPORTS = 2;
const DIRECT_REPORTS = 1;

const setCommand = (routing: Routing): string => `AT+CNMI=${routing.join()}`;

export function readIndication({ line, body }: Unsolicited): Indication | null {
  const [, code, stored] = /^\+(CMT|CDS)(I)?:/.exec(line) ?? [];
  if (!code) return null;
  const fields = parseFields(line);
  const [isReport, last] = [code === 'CDS', fields.int(-1)];
  if (!stored)
    return body && /^[\dA-F]+$/i.test(body)
      ? { kind: 'direct', isReport, pdu: withCentre(body, last) }
      : null;
  const storage = decodeIfUcs2Hex(fields.text(0) ?? '').toUpperCase();
  const index = fields.int(1);
  return index === null || !/^\w+$/.test(storage)
    ? null
    : { kind: 'stored', isReport, slot: { storage, index } };
}

async function readRouting(phone: Phone): Promise<Routing | null> {
  const values = (await phone.attempt('AT+CNMI?'))?.rows.at(-1)?.texts().map(Number) ?? [];
  return values.length > MT && values.every(Number.isInteger) ? values : null;
}

/** The settings to try, the best first: storing beats direct routing, which loses what nobody takes. */
async function choices(phone: Phone): Promise<Routing[]> {
  const offer = (await phone.attempt('AT+CNMI=?'))?.rows.at(-1);
  const allowed = (field: number, wanted: number[]): number[] => {
    const listed = wanted.filter((value) => offer?.allows(field, value));
    return listed.length > 0 ? listed : wanted;
  };
  const [bm = 0] = allowed(BM, [0]);
  const full = allowed(DS, [STORE_REPORTS, DIRECT_REPORTS, 0]).flatMap((ds) =>
    allowed(MODE, [2, 1, 3]).flatMap((mode) =>
      allowed(BFR, [0, 1]).map((bfr) => [mode, STORE_MESSAGES, bm, ds, bfr]),
    ),
  );
  return [...full, ...allowed(MODE, [2, 1]).map((mode) => [mode, STORE_MESSAGES])];
}

/**
 * Has the phone store what arrives and announce it, until the session ends; `readIndication` reads the codes.
 * Says what will be announced. Poll the stores as well, since some modems announce on another port.
 */
export function enableIndications(phone: Phone): Promise<{ messages: boolean; reports: boolean }> {
  return phone.remember('indications', async () => {
    await usePduMode(phone);
    const before = await readRouting(phone);
    for (const routing of await choices(phone)) {
      // Where the earlier setting is unknown, direct routing at least must end.
      const afterwards = before ?? (routing[DS] === DIRECT_REPORTS ? routing.with(DS, 0) : routing);
      try {
        await phone.change('the announcements of messages', {
          apply: () => phone.send(setCommand(routing)),
          restore: () => phone.send(setCommand(afterwards)),
        });
      } catch (error) {
        if (isPlainRefusal(error)) continue;
        throw error;
      }
      phone.known.set('routing', routing);
      return { messages: true, reports: Boolean(routing[DS]) };
    }
    return { messages: false, reports: false };
  });
}

/** Has the phone store delivery reports from now on, since they come after the command has ended. */
export async function storeReports(phone: Phone): Promise<void> {
  if (phone.known.has('indications')) return;
  await phone.remember('reports stored', async () => {
    const routing = await readRouting(phone);
    if (routing && (routing[DS] ?? STORE_REPORTS) !== STORE_REPORTS)
      await phone.attempt(setCommand(routing.with(DS, STORE_REPORTS)));
  });
}

/** Ends direct routing for good, as it loses what comes while no program listens. False if the phone refuses. */
export async function storeMessages(phone: Phone): Promise<boolean> {
  await usePduMode(phone);
  const routing = await readRouting(phone);
  if (!routing || (routing[MT] ?? 0) <= STORE_MESSAGES) return true;
  return (await phone.attempt(setCommand(routing.with(MT, STORE_MESSAGES)))) !== null;
}

/** Acknowledges a direct message or report, where the phone expects that. False when that failed. */
export async function acknowledge(phone: Phone): Promise<boolean> {
  const service = await phone.remember('message service', async () =>
    (await phone.attempt('AT+CSMS?'))?.rows.at(-1)?.int(0),
  );
  if (service !== 1) return true;
  try {
    if ((await phone.attempt('AT+CNMA=0')) ?? (await phone.attempt('AT+CNMA'))) return true;
  } catch (error) {
    if (toPalmError(error).code !== 'timeout') throw error;
  }
  // A missed acknowledgement makes the phone stop announcing.
  const routing = phone.known.get('routing') as Routing | undefined;
  if (routing) await phone.attempt(setCommand(routing));
  return false;
}
