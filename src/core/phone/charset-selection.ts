// Choosing the phone's character set for a session, and putting its own back afterwards.
import type { Reply } from '../at/request.ts';
import { isRefusal } from '../error.ts';
import { toHex, toUcs2 } from '../text/ucs2.ts';
import {
  CHARSET_NAMES,
  charsetNamed,
  CHARSETS,
  decodeIfUcs2Hex,
  type Charset,
  type CharsetName,
} from './charset.ts';
import type { Phone, SendOptions } from './phone.ts';

/** The set now selected, as the phone spells it; null where it does not say. */
function selected(phone: Phone): Promise<string | null> {
  return phone.remember('charset', async () => {
    const spelling = (await phone.attempt('AT+CSCS?'))?.rows.at(-1)?.text(0);
    return spelling && /^[\w-]+$/.test(spelling) ? decodeIfUcs2Hex(spelling) : null;
  });
}

/** The set in which the phone speaks at present. Changes nothing. */
export async function currentCharset(phone: Phone): Promise<Charset> {
  return CHARSETS[phone.options.charset ?? charsetNamed((await selected(phone)) ?? '') ?? 'IRA'];
}

/** Selects the first of the wanted sets that the phone takes; failing all, keeps the present one. */
export async function useCharset(
  phone: Phone,
  wanted: readonly CharsetName[] = CHARSET_NAMES,
): Promise<Charset> {
  const before = await selected(phone);
  for (const name of phone.options.charset ? [phone.options.charset] : wanted) {
    if (before !== null && charsetNamed(before) === name) {
      phone.record('the character set', { apply: () => select(phone, before), restore: null });
      break;
    }
    if (await trySelecting(phone, name, before)) break;
  }
  return currentCharset(phone);
}

/**
 * Sends a command whose quoted arguments are ASCII, such as a number or a storage name. Under UCS2 some
 * modems want those as hex and some refuse that, so `build` is called for each form that has to be tried.
 */
export async function sendWithWords(
  phone: Phone,
  build: (word: (text: string) => string) => string,
  options: SendOptions = {},
): Promise<Reply> {
  const forms = {
    plain: (text: string) => CHARSETS.IRA.literal(text) ?? CHARSETS['UTF-8'].literal(text) ?? '""',
    hex: (text: string) => `"${toHex(toUcs2(text))}"`,
  };
  const underUcs2 = async (): Promise<boolean> => charsetNamed((await selected(phone)) ?? '') === 'UCS2';
  const first = phone.known.get('hex words') === true && (await underUcs2()) ? 'hex' : 'plain';
  try {
    return await phone.send(build(forms[first]), options);
  } catch (error) {
    if (!isRefusal(error) || error.exit === 5 || options.once || !(await underUcs2())) throw error;
    const reply = await phone.attempt(build(first === 'hex' ? forms.plain : forms.hex), options);
    if (!reply) throw error;
    phone.known.set('hex words', first === 'plain');
    return reply;
  }
}

async function trySelecting(phone: Phone, name: CharsetName, before: string | null): Promise<boolean> {
  // Nearly every phone takes UCS2, so the list is asked for only when that is not enough.
  const spelling =
    name === 'UCS2' ? name : (await offered(phone)).find((each) => charsetNamed(each) === name);
  if (spelling === undefined) return false;
  try {
    await phone.change('the character set', {
      apply: () => select(phone, spelling),
      restore: before === null ? null : () => select(phone, before),
    });
    return true;
  } catch (error) {
    if (isRefusal(error) && error.exit !== 5) return false;
    throw error;
  }
}

/** A phone that lists nothing is tried with every set. */
function offered(phone: Phone): Promise<readonly string[]> {
  return phone.remember('charsets', async () => {
    const listed = (await phone.attempt('AT+CSCS=?'))?.rows.flatMap((row) => row.texts()) ?? [];
    return listed.length > 0
      ? listed.map(decodeIfUcs2Hex).filter((name) => /^[\w-]+$/.test(name))
      : CHARSET_NAMES;
  });
}

async function select(phone: Phone, spelling: string): Promise<void> {
  try {
    await sendWithWords(phone, (word) => `AT+CSCS=${word(spelling)}`);
  } catch (error) {
    if (!isRefusal(error) || !(await phone.attempt(`AT+CSCS=${spelling}`))) throw error;
  }
  phone.known.set('charset', spelling);
}
