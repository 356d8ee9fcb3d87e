// The operator in use, those in range, and the choice among them: 3GPP TS 27.007, 7.3 and 7.21.
import { parseFields, type Fields } from '../../at/fields.ts';
import { hasCode, isRefusal, PalmError } from '../../error.ts';
import { Backoff } from '../../timing.ts';
import { currentCharset, sendWithWords } from '../charset-selection.ts';
import { CHARSETS, decodeIfUcs2Hex, type Charset } from '../charset.ts';
import { notTaken } from '../choice.ts';
import { isEmptyPromise } from '../optional.ts';
import type { Phone } from '../phone.ts';
import { TECHNOLOGIES, technologyOf, type Technology } from './technology.ts';

/** With the numbers of +COPS. `manual-auto` falls back on any network. */
export const SEARCH_MODES = { auto: 0, manual: 1, off: 2, 'manual-auto': 4 } as const;
export type SearchMode = keyof typeof SEARCH_MODES;

export interface OperatorName {
  /** The country and network codes, such as `26201`. */
  readonly id: string | null;
  readonly name: string | null;
}

export interface Selection extends OperatorName {
  readonly mode: SearchMode | null;
  readonly technology: Technology | null;
}

export interface ScannedOperator extends OperatorName {
  readonly shortName: string | null;
  readonly status: (typeof AVAILABILITY)[number];
  readonly technology: Technology | null;
}

export const [LONG_NAME, NUMERIC] = [0, 2];
const AVAILABILITY = ['unknown', 'available', 'current', 'forbidden'] as const;
const SCAN_TIMEOUT = 315_000;
const SELECT_TIMEOUT = 120_000;
const NAMES_TIMEOUT = 30_000;
/** A name that is not hex, and that reads the same in each character set. */
const SAME_IN_ANY_SET = /^(?![\dA-F]+$)[A-Z\d .,&+-]+$/i;
const NAME = /\s*("[^"]*"|[^,"()]*)\s*/.source;
/** Some close the bracket before the technology as well as after it. */
const SCAN_ENTRY = new RegExp(`\\(\\s*(\\d+)\\s*,${NAME},${NAME},${NAME}\\)?(?:,\\s*(\\d+))?`, 'g');

export function operatorId(text: string | null): string | null {
  const digits = decodeIfUcs2Hex(text ?? '').replace(/^(\d{3})[- ,]/, '$1');
  return /^\d{5,6}$/.test(digits) ? digits : null;
}

export function operatorName(text: string | null, charset: Charset): string | null {
  const plain = decodeIfUcs2Hex(text ?? '');
  const name = (plain === text ? charset.decode(plain) : plain).trim();
  return name === '' || /^unknown$/i.test(name) ? null : name;
}

async function selectionOf(phone: Phone, row: Fields): Promise<Selection> {
  const id = operatorId(row.text(2));
  const text = id === null ? row.text(2) : null;
  const name = text
    ? operatorName(text, SAME_IN_ANY_SET.test(text) ? CHARSETS.IRA : await currentCharset(phone))
    : null;
  const modes = Object.keys(SEARCH_MODES) as SearchMode[];
  return {
    mode: modes.find((mode) => SEARCH_MODES[mode] === row.int(0)) ?? null,
    id,
    name,
    technology: (id ?? name) ? technologyOf(row.int(3)) : null,
  };
}

/** Null where the phone does not say. It gives the name or the number, so it is asked for each in turn. */
export async function readOperator(phone: Phone): Promise<Selection | null> {
  const ask = async (): Promise<Fields | undefined> => (await phone.attempt('AT+COPS?'))?.rows.at(-1);
  const row = await ask();
  if (!row) return null;
  const first = await selectionOf(phone, row);
  const format = row.int(1);
  if (format === null || (first.id ?? first.name) === null) return first;
  await phone.change('the operator format', {
    apply: () => phone.attempt(`AT+COPS=3,${format === NUMERIC ? LONG_NAME : NUMERIC}`),
    restore: () => phone.attempt(`AT+COPS=3,${format}`),
  });
  const second = await selectionOf(phone, (await ask()) ?? row);
  return { ...first, id: first.id ?? second.id, name: first.name ?? second.name };
}

export async function scanOperators(phone: Phone): Promise<ScannedOperator[]> {
  const charset = await currentCharset(phone);
  const reply = await phone.send('AT+COPS=?', { timeout: SCAN_TIMEOUT });
  if (await isEmptyPromise(phone, reply)) throw reply.unreadable();
  return [...reply.lines.join('').matchAll(SCAN_ENTRY)].flatMap((match) => {
    const fields = parseFields(match.slice(1).join());
    const id = operatorId(fields.text(3));
    // The lists of modes and formats at the end have the same shape.
    if (id === null) return [];
    return {
      id,
      name: operatorName(fields.text(1), charset),
      shortName: operatorName(fields.text(2), charset),
      status: AVAILABILITY[fields.int(0) ?? 0] ?? 'unknown',
      technology: technologyOf(fields.int(4)),
    };
  });
}

/** The names that the phone has in its memory. */
export async function listOperatorNames(phone: Phone): Promise<OperatorName[]> {
  const charset = await currentCharset(phone);
  const { rows } = await phone.send('AT+COPN', { timeout: NAMES_TIMEOUT, onLine: () => undefined });
  return rows.map((row) => ({ id: operatorId(row.text(0)), name: operatorName(row.text(1), charset) }));
}

export interface SelectionRequest {
  readonly mode: SearchMode;
  /** A number or a long name, for the manual modes. Left out, it is the operator in use. */
  readonly operator?: string;
  readonly technology?: Technology;
}

async function sendSelection(phone: Phone, { mode, operator, technology }: SelectionRequest): Promise<void> {
  const [head, options] = [`AT+COPS=${SEARCH_MODES[mode]}`, { timeout: SELECT_TIMEOUT }];
  const tail = technology ? `,${TECHNOLOGIES.indexOf(technology)}` : '';
  if (operator === undefined) return void (await phone.send(head + (tail && `,,${tail}`), options));
  const id = operatorId(operator);
  if (id)
    return void (await sendWithWords(phone, (word) => `${head},${NUMERIC},${word(id)}${tail}`, options));
  const name = (await currentCharset(phone)).literal(operator);
  if (name === null) {
    throw new PalmError('invalid-text', `the phone's character set cannot write "${operator}"`, {
      hint: "Give the operator's number, which `palm nwk scan` shows.",
    });
  }
  await phone.send(`${head},${LONG_NAME},${name}${tail}`, options);
}

export async function selectOperator(phone: Phone, request: SelectionRequest): Promise<Selection | null> {
  const before = await readOperator(phone);
  const isManual = request.mode.startsWith('manual');
  const operator = isManual ? (request.operator ?? before?.id ?? before?.name ?? undefined) : undefined;
  if (isManual && operator === undefined) {
    throw new PalmError('no-network', 'the phone is on no network to stay with', {
      hint: 'Name one with `palm nwk select OPERATOR`.',
    });
  }
  // A failed choice leaves many modems on no network at all, where nobody can reach them.
  const earlier = isManual ? requestFor(before) : null;
  const goBack = async (): Promise<void> => void (earlier && (await sendSelection(phone, earlier)));
  const settled = phone.onClose('the choice of network', goBack);
  try {
    await sendSelection(phone, { ...request, operator });
    const after = await awaitSelection(phone, { ...request, operator });
    settled();
    return after;
  } catch (error) {
    // After a cancel or a silence, the end of the session goes back.
    if (!isRefusal(error) && !hasCode(error, 'no-network', 'verify-failed')) throw error;
    settled();
    await goBack().catch(() => phone.warn('the earlier network could not be chosen again'));
    throw error;
  }
}

/** What would bring a selection about again; null where that is not known. */
function requestFor(selection: Selection | null): SelectionRequest | null {
  if (!selection?.mode) return null;
  if (!selection.mode.startsWith('manual')) return { mode: selection.mode };
  const operator = selection.id ?? selection.name;
  return operator === null ? null : { mode: selection.mode, operator };
}

/** Some modules say OK at once, and search afterwards. */
async function awaitSelection(phone: Phone, { mode, operator }: SelectionRequest): Promise<Selection | null> {
  const wanted = operatorId(operator ?? null);
  const patience = new Backoff(phone.options.timeout ?? SELECT_TIMEOUT, phone.signal);
  for (;;) {
    const now = await readOperator(phone);
    // Mode 4 reads back as whichever mode it ended in.
    if (now === null || mode === 'manual-auto') return now;
    const isRightMode = (now.mode ?? mode) === mode;
    const isOnIt = (now.id ?? now.name) !== null && (wanted === null || (now.id ?? wanted) === wanted);
    if (isRightMode && (mode !== 'manual' || isOnIt)) return now;
    phone.progress({ stage: 'Waiting for the network' });
    if (await patience.next()) continue;
    if (!isRightMode) throw notTaken('the choice of network');
    throw new PalmError('no-network', `the phone did not get onto the network ${operator}`);
  }
}
