// How many tries each code has left. The standard's query is young, so every vendor has its own.
import type { Fields } from '../at/fields.ts';
import type { Reply } from '../at/request.ts';
import { hasCode } from '../error.ts';
import type { Phone } from './phone.ts';
import { readSimState, type CodeKind } from './sim.ts';

export type Attempts = Readonly<Record<CodeKind, number | null>>;

interface Counter {
  readonly command: string;
  read(reply: Reply): Partial<Attempts>;
  /** It counts whichever code the SIM is asking for. */
  readonly ofCurrentCode?: true;
}

const QUERY_TIMEOUT = 3000;

function inOrder(...kinds: readonly (CodeKind | null)[]): Counter['read'] {
  return ({ row }) =>
    Object.fromEntries(kinds.flatMap((kind, index) => (kind ? [[kind, row.int(index)]] : [])));
}

function named(rows: readonly Fields[], name: string, index: number): number | null {
  return rows.find((row) => row.text(0) === name)?.int(index) ?? null;
}

const COUNTERS: readonly Counter[] = [
  {
    command: 'AT+CPINR',
    read: ({ rows }) => ({
      PIN: named(rows, 'SIM PIN', 1),
      PUK: named(rows, 'SIM PUK', 1),
      PIN2: named(rows, 'SIM PIN2', 1),
      PUK2: named(rows, 'SIM PUK2', 1),
    }),
  },
  { command: 'AT^CPIN?', read: inOrder(null, null, 'PUK', 'PIN', 'PUK2', 'PIN2') },
  {
    command: 'AT+QPINC?',
    read: ({ rows }) => ({
      PIN: named(rows, 'SC', 1),
      PUK: named(rows, 'SC', 2),
      PIN2: named(rows, 'P2', 1),
      PUK2: named(rows, 'P2', 2),
    }),
  },
  ...['AT+UPINCNT', 'AT+XPINCNT', 'AT+CPINC?', 'AT+EPINC?'].map((command) => ({
    command,
    read: inOrder('PIN', 'PIN2', 'PUK', 'PUK2'),
  })),
  ...['AT*EPIN?', 'AT%PINNUM?', 'AT+SPIC'].map((command) => ({
    command,
    read: inOrder('PIN', 'PUK', 'PIN2', 'PUK2'),
  })),
  ...['AT+ZPINPUK=?', 'AT_OERCN?'].map((command) => ({ command, read: inOrder('PIN', 'PUK') })),
  { command: 'AT#PCT', read: inOrder('PIN'), ofCurrentCode: true },
  { command: 'AT^SPIC="SC"', read: inOrder('PIN') },
  {
    // VERIFY with no data asks without trying (ETSI TS 102 221, 11.1.9).
    command: 'AT+CSIM=10,"0020000100"',
    read({ row }) {
      const left = /^63C([\dA-F])$/i.exec(row.text(1) ?? '')?.[1];
      return { PIN: left === undefined ? null : parseInt(left, 16) };
    },
  },
];

/** Null for each code that the modem does not count. */
export async function readAttempts(phone: Phone): Promise<Attempts> {
  const unknown: Attempts = { PIN: null, PUK: null, PIN2: null, PUK2: null };
  const working = phone.known.get('pin counter') as Counter | undefined;
  for (const counter of working ? [working] : COUNTERS) {
    const reply = await phone
      .attempt(counter.command, { timeout: QUERY_TIMEOUT, once: true })
      .catch((error) => {
        if (hasCode(error, 'timeout')) return null;
        throw error;
      });
    const found = reply && reply.rows.length > 0 ? counter.read(reply) : {};
    if (Object.values(found).every((left) => left === null)) continue;
    phone.known.set('pin counter', counter);
    if (!counter.ofCurrentCode) return { ...unknown, ...found };
    const asked = /^(\w+)-required$/.exec((await readSimState(phone)) ?? '')?.[1];
    return { ...unknown, [asked?.toUpperCase() ?? 'PIN']: found.PIN };
  }
  return unknown;
}
