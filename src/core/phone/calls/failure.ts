// Why a call did not connect. Many modems say NO CARRIER for everything, and keep the cause for +CEER.
import type { ErrorCode } from '../../error-table.ts';
import { PalmError } from '../../error.ts';
import type { Phone } from '../phone.ts';

type Failure = readonly [causes: readonly number[], words: RegExp, code: ErrorCode, message: string];

/** The causes of 3GPP TS 24.008, table 10.5.123, by number and by the words that modems use. */
const FAILURES: readonly Failure[] = [
  [[17], /user busy/i, 'line-busy', 'the line is busy'],
  [[21], /call rejected/i, 'line-busy', 'the call was declined'],
  [[18, 19], /no answer|no user respond/i, 'no-answer', 'nobody answered'],
  [[1, 3, 22, 28], /unassigned|unallocated|invalid number/i, 'invalid-number', 'the number is not in use'],
  [[8, 50, 57, 68], /barr(ed|ing)|not (authori|subscribed)/i, 'network-refused', 'the call is barred'],
  [
    [34, 38, 41, 42, 44, 47],
    /congestion|no circuit/i,
    'network-busy',
    'the network cannot take the call now',
  ],
  [[], /no service|no dial ?tone/i, 'no-network', 'there is no network service'],
];

/** `line` is what the modem said when the call ended, and `cause` the number that it gave, if any. */
export async function explainFailure(
  phone: Phone,
  line: string | null,
  cause: number | null,
): Promise<PalmError> {
  let failure = match(line ?? '', cause);
  if (!failure) {
    const [row] = (await phone.attempt('AT+CEER'))?.rows ?? [];
    // A lone number, "Error 17" or "CC setup error",17,"User busy"; other vendors' numbers are their own.
    const report = row?.texts().join(' ') ?? '';
    const number = /^(?:error |cause:? ?|CC [a-z ]+)?(\d+)(?: \D*)?$/i.exec(report)?.[1];
    failure = match(report, null) ?? match('', number === undefined ? null : Number(number));
  }
  const [, , code = 'no-carrier', message = 'the call did not connect'] = failure ?? [];
  return new PalmError(code, message, { device: line });
}

function match(text: string, cause: number | null): Failure | undefined {
  if (text === 'BUSY') return FAILURES[0];
  return FAILURES.find(([causes, words]) => (cause !== null && causes.includes(cause)) || words.test(text));
}
