// One command to the card through the modem: 3GPP TS 27.007, 8.18.
import type { ErrorCode } from '../../error-table.ts';
import { PalmError } from '../../error.ts';
import { parseHex } from '../../sms/octets.ts';
import { hexByte } from '../../toolkit/names.ts';
import { decodeIfUcs2Hex } from '../charset.ts';
import type { Phone } from '../phone.ts';

export const [READ_BINARY, READ_RECORD, GET_RESPONSE] = [176, 178, 192];
const CARD_TIMEOUT = 20_000;

/** How the modem is told which file is meant. */
export interface Address {
  readonly id: string;
  /** Null leaves it to the modem. */
  readonly path: string | null;
}

/** ETSI TS 102 221, 10.2.1, and 3GPP TS 51.011, 9.4. */
const SUCCESS = /^(90|91|9F|61|6282|920)/;
const WRONG_LENGTH = /^(6C|67)(?!00)/;
const FAILURES: readonly (readonly [RegExp, ErrorCode, string])[] = [
  [/^(6A82|9404|9400)/, 'not-found', 'the SIM has no such file'],
  [/^(6982|6985|9804)/, 'not-allowed', 'the SIM does not let it be read'],
  [/^(6283|6984|9810)/, 'not-allowed', 'the SIM has deactivated it'],
  [/^(6A83|6B00|9402)/, 'invalid-index', 'the file has no such part'],
  [/^9300/, 'sim-busy', 'the SIM is busy with its toolkit'],
  // Not 6F00, which modems also give for a form of the command that they do not take.
  [/^(6581|9240)/, 'sim-failure', 'the SIM reports a fault'],
];

/** The card's data. A status word that is no success is thrown, as a refusal. */
export async function askCard(
  phone: Phone,
  command: number,
  { id, path }: Address,
  parameters: readonly number[],
  mayCorrect = true,
): Promise<Buffer> {
  const values = [command, parseInt(id, 16), ...parameters, ...(path === null ? [] : ['', `"${path}"`])];
  const reply = await phone.send(`AT+CRSM=${values.join(',')}`, { timeout: CARD_TIMEOUT });
  const [first, second] = [reply.row.int(0), reply.row.int(1)];
  if (first === null || second === null) throw reply.unreadable();
  const status = hexByte(first) + hexByte(second);
  if (WRONG_LENGTH.test(status) && mayCorrect) {
    const [p1 = 0, p2 = 0] = parameters;
    return askCard(phone, command, { id, path }, [p1, p2, second], false);
  }
  if (!SUCCESS.test(status)) {
    const [, code, words] = FAILURES.find(([pattern]) => pattern.test(status)) ?? [];
    const message = words ?? `the SIM answered with the status ${status}`;
    throw new PalmError(code ?? 'refused', message, { device: reply.lines.at(-1) });
  }
  const field = reply.row.text(2) ?? '';
  // Under +CSCS="UCS2" some modems code even this field, which makes it four times the size asked for.
  const isCoded = command === GET_RESPONSE || field.length === (parameters[2] ?? 0) * 8;
  const data = parseHex(isCoded ? decodeIfUcs2Hex(field) : field);
  if (!data) throw reply.unreadable();
  return data;
}
