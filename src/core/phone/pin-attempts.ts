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
  /** It counts whichever code the SIM is asking for, or whichever of the PIN and its PUK. */
  readonly ofCurrentCode?: 'any' | 'pin-or-puk';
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
  // The standard lets the selection be left out; some modems insist on it.
  ...['AT+CPINR', 'AT+CPINR="SIM*"'].map((command) => ({
    command,
    read: ({ rows }: Reply) => ({
      PIN: named(rows, 'SIM PIN', 1),
      PUK: named(rows, 'SIM PUK', 1),
      PIN2: named(rows, 'SIM PIN2', 1),
      PUK2: named(rows, 'SIM PUK2', 1),
    }),
  })),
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
  { command: 'AT#PCT', read: inOrder('PIN'), ofCurrentCode: 'any' },
  // Bare ^SPIC would count PIN2 once the SIM is unlocked.
  { command: 'AT^SPIC="SC"', read: inOrder('PIN'), ofCurrentCode: 'pin-or-puk' },
];

/** VERIFY and UNBLOCK with no data ask without trying (ETSI TS 102 221, 11.1.9 and 11.1.13). */
const CARD_QUERIES = { PIN: '0020000100', PIN2: '0020008100', PUK: '002C000100', PUK2: '002C008100' };

/** Null for each code that is not counted. For a `wanted` one that the modem leaves out, the card is asked. */
export async function readAttempts(phone: Phone, wanted: readonly CodeKind[] = ['PIN']): Promise<Attempts> {
  const attempts = { PIN: null, PUK: null, PIN2: null, PUK2: null, ...(await askModem(phone)) };
  for (const kind of wanted) {
    if (attempts[kind] !== null) continue;
    const status = (await ask(phone, `AT+CSIM=10,"${CARD_QUERIES[kind]}"`))?.row.text(1) ?? '';
    const left = /^63C([\dA-F])$/i.exec(status)?.[1];
    attempts[kind] = left === undefined ? null : parseInt(left, 16);
  }
  return attempts;
}

async function askModem(phone: Phone): Promise<Partial<Attempts>> {
  const working = phone.known.get('pin counter') as Counter | undefined;
  for (const counter of working ? [working] : COUNTERS) {
    const reply = await ask(phone, counter.command);
    const found = reply ? counter.read(reply) : {};
    if (Object.values(found).every((left) => left === null)) continue;
    phone.known.set('pin counter', counter);
    if (!counter.ofCurrentCode) return found;
    const asked = /^(\w+)-required$/.exec((await readSimState(phone)) ?? '')?.[1];
    const counted = counter.ofCurrentCode === 'any' || asked === 'puk' ? asked : undefined;
    return { [counted?.toUpperCase() ?? 'PIN']: found.PIN };
  }
  return {};
}

/** Null unless the modem answers with a value. */
async function ask(phone: Phone, command: string): Promise<Reply | null> {
  const reply = await phone.attempt(command, { timeout: QUERY_TIMEOUT, once: true }).catch((error) => {
    if (hasCode(error, 'timeout')) return null;
    throw error;
  });
  return reply && reply.rows.length > 0 ? reply : null;
}
