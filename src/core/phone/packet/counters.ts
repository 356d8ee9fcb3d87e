// Bytes sent and received. The standard has no command for it, so each vendor's is tried.
import type { Fields } from '../../at/fields.ts';
import { PalmError } from '../../error.ts';
import { isEmptyPromise } from '../optional.ts';
import type { Phone } from '../phone.ts';

export interface Counter {
  /** Null for a count of all contexts together. */
  readonly cid: number | null;
  readonly sent: number | null;
  readonly received: number | null;
  /** Of the present or the last session. */
  readonly sessionSent: number | null;
  readonly sessionReceived: number | null;
}

interface Family {
  readonly query: string;
  parse(row: Fields): Counter;
  reset(counter: Counter): string;
}

const FAMILIES: Readonly<Record<string, Family>> = {
  // Quectel.
  '+QGDCNT': {
    query: 'AT+QGDCNT?',
    parse: (row) => ({
      cid: null,
      sent: row.int(0),
      received: row.int(1),
      sessionSent: null,
      sessionReceived: null,
    }),
    reset: () => 'AT+QGDCNT=0',
  },
  // u-blox.
  '+UGCNTRD': {
    query: 'AT+UGCNTRD',
    parse: (row) => ({
      cid: row.int(0),
      sent: row.int(3),
      received: row.int(4),
      sessionSent: row.int(1),
      sessionReceived: row.int(2),
    }),
    reset: ({ cid }) => `AT+UGCNTSET=${cid},0,0`,
  },
  // Huawei.
  '^DSFLOWQRY': {
    query: 'AT^DSFLOWQRY',
    parse: (row) => ({
      cid: null,
      sent: row.hex(4),
      received: row.hex(5),
      sessionSent: row.hex(1),
      sessionReceived: row.hex(2),
    }),
    reset: () => 'AT^DSFLOWCLR',
  },
};

export const COUNTER_COMMANDS = Object.keys(FAMILIES);

/** With `reset`, gives the counts as they stood just before they were zeroed. */
export async function readCounters(phone: Phone, reset = false): Promise<Counter[]> {
  for (const family of Object.values(FAMILIES)) {
    const reply = await phone.attempt(family.query);
    if (!reply || (await isEmptyPromise(phone, reply))) continue;
    const counters = reply.rows.map((row) => family.parse(row));
    if (reset) for (const counter of counters) await phone.send(family.reset(counter));
    return counters;
  }
  throw new PalmError('unsupported', 'the phone has no data counters');
}
