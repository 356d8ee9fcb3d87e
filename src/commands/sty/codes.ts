// Where the security commands get their codes: a file, the environment or a hidden prompt.
import { option } from '../../cli/command.ts';
import { withPhone } from '../../cli/connection.ts';
import type { Context } from '../../cli/context.ts';
import { connectionOf } from '../../cli/profile.ts';
import { askSecret, readSecretFile, secretsOf } from '../../cli/secrets.ts';
import { PalmError } from '../../core/error.ts';
import type { Phone } from '../../core/phone/phone.ts';
import { isSimCode, type SecretKind } from '../../core/phone/pin-entry.ts';
import type { CodeSource } from '../../core/phone/security/codes.ts';

export const CODE_FILE = option('--code-file <file>', 'read the code from this file, or from stdin with -', {
  complete: 'file',
});
export const NEW_CODE_FILE = option('--new-code-file <file>', 'read the new code from this file', {
  complete: 'file',
});

export interface CodeFiles {
  readonly codeFile?: string;
  readonly newCodeFile?: string;
  /** What `codeFile` holds, where that is known before the phone is asked. */
  readonly kind?: SecretKind;
}

const variable = (name: string): string | null => process.env[name]?.trim() || null;

export function withCodes<T>(
  context: Context,
  title: string,
  { codeFile, newCodeFile, kind: filed }: CodeFiles,
  work: (phone: Phone, codes: CodeSource) => Promise<T>,
): Promise<T> {
  if (codeFile === '-' && newCodeFile === '-')
    throw new PalmError('usage', 'only one of the codes can come from stdin');
  const [given = null, givenNew = null] = [codeFile, newCodeFile].map((file) =>
    file === undefined ? null : readSecretFile(file),
  );
  const usual = secretsOf(context, connectionOf(context).pinFile);
  const secrets = {
    ...usual,
    stored: (kind: 'PIN' | 'PIN2') => (kind === filed ? given : null) ?? usual.stored(kind),
  };
  const stored = (kind: SecretKind): string | null =>
    kind === 'PIN' || kind === 'PIN2'
      ? usual.stored(kind)
      : variable(isSimCode(kind) ? `PALM_${kind}` : 'PALM_PASSWORD');
  const codes: CodeSource = {
    current: (kind) => ({
      // A job's file holds the PIN, which must not cost a PIN2 attempt when the SIM happens to ask for that.
      code: (kind === 'PIN2' && filed === undefined ? null : given) ?? stored(kind),
      ask: context.interactive ? (left) => askSecret(context, kind, left) : null,
    }),
    fresh: async (kind) => givenNew ?? variable(newVariable(kind)) ?? askNew(context, kind),
  };
  return withPhone(context, title, (phone) => work(phone, codes), { secrets });
}

function newVariable(kind: SecretKind): string {
  return isSimCode(kind) ? `PALM_NEW_${kind}` : 'PALM_NEW_PASSWORD';
}

async function askNew(context: Context, kind: SecretKind): Promise<string> {
  if (!context.interactive) {
    const hint = `Set ${newVariable(kind)}, give --new-code-file, or run the command on a terminal.`;
    throw new PalmError('usage', `the new ${kind} is needed`, { hint });
  }
  const code = await askSecret(context, `New ${kind}`, null);
  if (code === (await askSecret(context, `New ${kind} again`, null))) return code;
  throw new PalmError('bad-input', 'the two differ; nothing was sent');
}
