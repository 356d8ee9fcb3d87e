// What the commands that carry a code share.
import { isRefusal, PalmError, toPalmError } from '../../error.ts';
import { currentCharset, useCharset } from '../charset-selection.ts';
import type { Phone } from '../phone.ts';
import { checkCode, enterCode, trustCode, type CodeEntry, type SecretKind } from '../pin-entry.ts';

/** Where a command gets its codes from. */
export interface CodeSource {
  current(kind: SecretKind): Pick<CodeEntry, 'code' | 'ask'>;
  /** The code that is to replace one. */
  fresh(kind: SecretKind): Promise<string>;
}

/** Under UCS2 a modem might read the digits as hex, and spend an attempt on the wrong code. */
export async function leaveUcs2(phone: Phone): Promise<void> {
  try {
    if ((await currentCharset(phone)).name === 'UCS2')
      await useCharset(phone, ['IRA', 'GSM', '8859-1', 'UTF-8']);
  } catch (error) {
    // Some modems keep their character set until the SIM is unlocked.
    if (!isRefusal(error)) throw error;
  }
}

/** Sends one code that sets another: a PIN its successor, or a PUK the PIN. */
export async function replaceCode(
  phone: Phone,
  codes: CodeSource,
  { proof, replaced }: { readonly proof: SecretKind; readonly replaced: SecretKind },
  command: (code: string, fresh: string) => string,
): Promise<void> {
  let sent = null as string | null;
  try {
    await enterCode(phone, {
      kind: proof,
      ...codes.current(proof),
      async command(code) {
        const fresh = await codes.fresh(replaced);
        checkCode(replaced, fresh, `new ${replaced}`);
        sent = fresh;
        return command(code, fresh);
      },
    });
  } catch (error) {
    const cause = toPalmError(error);
    if (sent === null || cause.exit !== 3) throw error;
    throw new PalmError('outcome-unknown', `the ${replaced} may have been changed: ${cause.message}`, {
      hint: 'Keep the old code and the new one, and find out on a terminal which of them holds.',
    });
  }
  if (sent !== null) await trustCode(phone, replaced, sent);
}
