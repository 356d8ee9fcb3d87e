// Attachment and PDP contexts: 3GPP TS 27.007, 10.1.1, 10.1.9, 10.1.10 and 10.1.14.
import { isIPv6 } from 'node:net';
import type { Fields } from '../../at/fields.ts';
import { PalmError } from '../../error.ts';
import { sendWithWords } from '../charset-selection.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import { notTaken } from '../choice.ts';
import type { Phone } from '../phone.ts';
import { dottedIpv6, formatAddresses, sameApn } from './address.ts';

export const NETWORK_ACCESS = { timeout: 150_000 };
/** Motorola modules, for one, end a deactivation with NO CARRIER in place of OK. */
export const NETWORK_RELEASE = { ...NETWORK_ACCESS, mayEndOn: /^NO CARRIER$/ };

export interface Definition {
  readonly cid: number;
  readonly type: string;
  /** Null leaves the choice to the network, for the APN and the address alike. */
  readonly apn: string | null;
  readonly address: string | null;
  readonly dataCompression: boolean | null;
  readonly headerCompression: boolean | null;
}

export interface PdpContext extends Definition {
  readonly active: boolean | null;
}

const word = (row: Fields, index: number): string => decodeIfUcs2Hex(row.text(index) ?? '');
const flag = (value: number | null): boolean | null => (value === null ? null : value !== 0);

export async function listContexts(phone: Phone): Promise<PdpContext[]> {
  const { rows } = await phone.send('AT+CGDCONT?');
  const states = (await phone.attempt('AT+CGACT?'))?.rows;
  return rows.flatMap((row) => {
    const cid = row.int(0);
    if (cid === null) return [];
    return {
      cid,
      type: word(row, 1),
      apn: word(row, 2) || null,
      address: formatAddresses(word(row, 3))[0] ?? null,
      dataCompression: flag(row.int(4)),
      headerCompression: flag(row.int(5)),
      active: states ? states.some((state) => state.int(0) === cid && state.int(1) === 1) : null,
    };
  });
}

/** The context with this id, or else the first. Context 0 is the modem's own. */
export function pickContext(contexts: readonly PdpContext[], cid?: number): PdpContext {
  const found =
    cid === undefined
      ? (contexts.find((each) => each.cid > 0) ?? contexts[0])
      : contexts.find((each) => each.cid === cid);
  if (found) return found;
  throw new PalmError(
    'not-found',
    cid === undefined ? 'no context is defined' : `context ${cid} is not defined`,
    {
      hint: 'Define one with `palm gprs define --apn NAME`.',
    },
  );
}

export async function freeContextId(phone: Phone, contexts: readonly PdpContext[]): Promise<number> {
  const reply = await phone.send('AT+CGDCONT=?');
  const ids = reply.rows[0];
  const range = ids?.range(0);
  if (!ids || !range) throw reply.unreadable();
  for (let cid = Math.max(range[0], 1); cid <= range[1]; cid++) {
    if (ids.allows(0, cid) && !contexts.some((each) => each.cid === cid)) return cid;
  }
  throw new PalmError('memory-full', 'every context id is in use', {
    hint: 'Free one with `palm gprs delete CID`.',
  });
}

function isSame(a: Definition, b: Definition): boolean {
  const settings = (each: Definition): string =>
    [
      each.type.toUpperCase(),
      each.address,
      Boolean(each.dataCompression),
      Boolean(each.headerCompression),
    ].join();
  return sameApn(a.apn, b.apn) && settings(a) === settings(b);
}

/**
 * Changes what is given and keeps the rest. With no id it takes the context that has the APN, or else a
 * free one, so that running it again adds nothing.
 */
export async function defineContext(phone: Phone, wanted: Partial<Definition>): Promise<PdpContext> {
  const contexts = await listContexts(phone);
  const withApn = contexts.find(({ apn }) => wanted.apn !== undefined && sameApn(apn, wanted.apn));
  const cid = wanted.cid ?? withApn?.cid ?? (await freeContextId(phone, contexts));
  const before = contexts.find((each) => each.cid === cid);
  const definition: Definition = {
    cid,
    type: wanted.type ?? before?.type ?? 'IP',
    apn: wanted.apn === undefined ? (before?.apn ?? null) : wanted.apn,
    // An active context shows the address that it was lent, which is not one to ask for.
    address: wanted.address ?? (before?.active ? null : (before?.address ?? null)),
    dataCompression: wanted.dataCompression ?? (before?.dataCompression || null),
    headerCompression: wanted.headerCompression ?? (before?.headerCompression || null),
  };
  if (before && isSame(before, { ...definition, address: wanted.address ?? before.address })) return before;
  await whileInactive(before, () => writeDefinition(phone, definition));
  const after = (await listContexts(phone)).find((each) => each.cid === cid);
  const hasType = after?.type.toUpperCase() === (wanted.type ?? after?.type)?.toUpperCase();
  if (!after || !hasType || !sameApn(after.apn, definition.apn)) throw notTaken(`context ${cid}`);
  return after;
}

/** Leaves out what is not set, since many modules refuse even a zero for compression. */
async function writeDefinition(phone: Phone, definition: Definition): Promise<void> {
  const { cid, type, apn, dataCompression, headerCompression } = definition;
  const address = definition.address && (await inPhoneNotation(phone, definition.address));
  const flags = [dataCompression, headerCompression].map((each) => (each === null ? '' : Number(each)));
  await sendWithWords(phone, (quoted) => {
    const values = [cid, quoted(type), quoted(apn ?? ''), address ? quoted(address) : '', ...flags];
    return `AT+CGDCONT=${values.join().replace(/,+$/, '')}`;
  });
}

/** 8.62: IPv6 goes as sixteen numbers, unless the phone has been set to colons. */
async function inPhoneNotation(phone: Phone, address: string): Promise<string> {
  if (!isIPv6(address)) return address;
  const usesColons = (await phone.attempt('AT+CGPIAF?'))?.rows.at(-1)?.int(0) === 1;
  return usesColons ? address : dottedIpv6(address);
}

/** Some modems change an active context and some refuse; the latter get an error that says why. */
async function whileInactive(context: PdpContext | undefined, change: () => Promise<unknown>): Promise<void> {
  try {
    await change();
  } catch (error) {
    if (!context?.active || !(error instanceof PalmError) || error.exit !== 1) throw error;
    throw new PalmError('not-allowed', `context ${context.cid} cannot be changed while it is active`, {
      hint: `Run \`palm gprs deactivate ${context.cid}\` first.`,
      device: error.device,
    });
  }
}

export async function deleteContext(phone: Phone, context: PdpContext): Promise<void> {
  await whileInactive(context, () => phone.send(`AT+CGDCONT=${context.cid}`));
  // The context for attaching to LTE cannot go; it falls back to its defaults.
  const left = (await listContexts(phone)).find(({ cid }) => cid === context.cid);
  if (left?.apn && sameApn(left.apn, context.apn)) throw notTaken(`the delete of context ${context.cid}`);
}

export async function setActive(phone: Phone, context: PdpContext, active: boolean): Promise<PdpContext> {
  // Many modules refuse to activate what is active.
  if (context.active === active) return context;
  const command = `AT+CGACT=${Number(active)},${context.cid}`;
  await phone.send(command, active ? NETWORK_ACCESS : NETWORK_RELEASE);
  const after = pickContext(await listContexts(phone), context.cid);
  if (after.active === !active) throw notTaken(command);
  return after;
}

export async function readAddresses(phone: Phone, cid: number): Promise<string[]> {
  const row = (await phone.send(`AT+CGPADDR=${cid}`)).rows.at(-1);
  return row ? [1, 2].flatMap((index) => formatAddresses(word(row, index))) : [];
}
