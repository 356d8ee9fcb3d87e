// The SIM's list of preferred operators: 3GPP TS 27.007, 7.19.
import type { Fields } from '../../at/fields.ts';
import { PalmError } from '../../error.ts';
import { currentCharset, sendWithWords } from '../charset-selection.ts';
import { notTaken } from '../choice.ts';
import type { Phone } from '../phone.ts';
import { NUMERIC, operatorId, operatorName, type OperatorName } from './operators.ts';

/** The flags of +CPOL, in their order. */
export const PREFERRED_TECHNOLOGIES = ['gsm', 'gsm-compact', 'umts', 'lte', '5g'] as const;
export type PreferredTechnology = (typeof PREFERRED_TECHNOLOGIES)[number];

export interface PreferredOperator extends OperatorName {
  readonly index: number;
  /** Null where the SIM keeps none. */
  readonly technologies: readonly PreferredTechnology[] | null;
}

const SIM_ACCESS = { timeout: 40_000 };
const FIRST_FLAG = 3;
const FEWEST_FLAGS = 3;

async function readRows(phone: Phone): Promise<Fields[]> {
  const ask = async (): Promise<Fields[]> => {
    try {
      return (await phone.send('AT+CPOL?', SIM_ACCESS)).rows;
    } catch (error) {
      if (error instanceof PalmError && error.code === 'not-found') return [];
      throw error;
    }
  };
  const rows = await ask();
  const format = rows.map((row) => row.int(1)).find((each) => each !== NUMERIC) ?? null;
  if (format === null) return rows;
  await phone.change('the format of preferred operators', {
    apply: () => phone.attempt(`AT+CPOL=,${NUMERIC}`),
    restore: () => phone.attempt(`AT+CPOL=,${format}`),
  });
  return ask();
}

export async function listPreferred(phone: Phone): Promise<PreferredOperator[]> {
  const entries: PreferredOperator[] = [];
  for (const row of await readRows(phone)) {
    const [index, text] = [row.int(0), row.text(2)];
    // A SIM fills its empty slots with F.
    if (index === null || !text || /^F+$/i.test(text)) continue;
    const id = operatorId(text);
    const flagged = PREFERRED_TECHNOLOGIES.filter((_, flag) => row.int(FIRST_FLAG + flag) === 1);
    const name = id === null ? operatorName(text, await currentCharset(phone)) : null;
    entries.push({ index, id, name, technologies: row.length > FIRST_FLAG ? flagged : null });
  }
  return entries;
}

export interface Addition {
  readonly id: string;
  readonly index?: number;
  readonly technologies?: readonly PreferredTechnology[];
}

/** Never writes over another operator, and adds none twice. */
export async function addPreferred(
  phone: Phone,
  { id, index, technologies }: Addition,
): Promise<PreferredOperator> {
  const before = await listPreferred(phone);
  const present = before.find((entry) => entry.id === id && (index ?? entry.index) === entry.index);
  if (present && !technologies) return present;
  let slot = index ?? present?.index ?? 1;
  const holder = (): PreferredOperator | undefined =>
    before.find((entry) => entry.index === slot && entry.id !== id);
  if (index !== undefined && holder()) {
    throw new PalmError('not-allowed', `place ${index} holds ${holder()?.id ?? holder()?.name}`, {
      hint: `Free it with \`palm nwk preferred delete ${index}\`.`,
    });
  }
  while (holder()) slot++;
  const last = (await phone.attempt('AT+CPOL=?'))?.rows.at(-1)?.range(0)?.[1] ?? Infinity;
  if (slot > last) {
    const code = index === undefined ? 'memory-full' : 'invalid-index';
    throw new PalmError(code, `the SIM has room for ${last} preferred operators`);
  }
  await write(phone, slot, id, technologies);
  const added = (await listPreferred(phone)).findLast((entry) => entry.id === id && entry.index <= slot);
  if (!added) throw notTaken(`the operator ${id}`);
  return added;
}

/** A modem wants as many flags as it has technologies, or none; only a refusal tells. */
async function write(
  phone: Phone,
  slot: number,
  id: string,
  wanted?: readonly PreferredTechnology[],
): Promise<void> {
  const flags = PREFERRED_TECHNOLOGIES.map((each) =>
    Number(wanted?.includes(each) ?? each !== 'gsm-compact'),
  );
  const fewest = Math.max(FEWEST_FLAGS, wanted ? flags.lastIndexOf(1) + 1 : 0);
  const counts = [...(wanted ? [] : [0]), ...[5, 4, 3].filter((count) => count >= fewest)];
  for (const count of counts) {
    const values = (word: string): string => [slot, NUMERIC, word, ...flags.slice(0, count)].join();
    try {
      return void (await sendWithWords(phone, (word) => `AT+CPOL=${values(word(id))}`, SIM_ACCESS));
    } catch (error) {
      const isSyntax = error instanceof PalmError && /^(refused|not-allowed|unsupported)$/.test(error.code);
      if (!isSyntax || count === counts.at(-1)) throw error;
    }
  }
}

/** The entries that the given places or operator numbers name. Each must match. */
export function findPreferred(
  list: readonly PreferredOperator[],
  keys: readonly string[],
): PreferredOperator[] {
  const names = (key: string, { index, id }: PreferredOperator): boolean =>
    key === id || key === String(index);
  const missing = keys.find((key) => !list.some((entry) => names(key, entry)));
  if (missing !== undefined) throw new PalmError('not-found', `the preferred operators have no ${missing}`);
  return list.filter((entry) => keys.some((key) => names(key, entry)));
}

/** Some modems close the list up after a delete, so the last place goes first. */
export async function deletePreferred(
  phone: Phone,
  list: readonly PreferredOperator[],
  doomed: readonly PreferredOperator[],
): Promise<void> {
  for (const [done, { index }] of doomed.toSorted((a, b) => b.index - a.index).entries()) {
    await phone.send(`AT+CPOL=${index}`, SIM_ACCESS).catch((error: unknown) => {
      if (done === 0 || !(error instanceof PalmError) || error.exit > 6) throw error;
      throw new PalmError('partial', `only the places above ${index} were deleted: ${error.message}`);
    });
  }
  if ((await listPreferred(phone)).length !== list.length - doomed.length) throw notTaken('the delete');
}
